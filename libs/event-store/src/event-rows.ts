import type { Copy, Sql, Transaction } from '#database/database';
import type { EventIndex, StoredEvent } from './format';

const ESCAPES: Record<string, string> = { '\\': '\\\\', '\t': '\\t', '\n': '\\n', '\r': '\\r' };

/** Writes events by COPY. The server stores one batch while the caller prepares the next. */
export class EventRows implements Sql {
  private lines: string[] = [];
  private copying?: Copy;

  constructor(
    private readonly tx: Transaction,
    private readonly book: string,
  ) {}

  add({ position, hash, body }: StoredEvent, index: EventIndex): void {
    const { type, month, subject, has_reason, command_ended } = index;
    this.lines.push(
      `${this.book}\t${position}\t${hash}\t${field(body)}\t${type}\t${field(month)}\t${field(subject)}\t${has_reason ? 't' : 'f'}\t${field(command_ended)}\n`,
    );
  }

  async flush(): Promise<void> {
    if (this.lines.length === 0) return;
    const text = this.lines.join('');
    this.lines = [];
    await (this.copying ??= this.tx.copy('COPY events FROM STDIN')).write(text);
  }

  /** The connection does one thing at a time, so a query first ends the COPY. */
  async query<Row>(text: string, values?: unknown[]): Promise<Row[]> {
    await this.endCopy();
    return this.tx.query<Row>(text, values);
  }

  /** Before a rollback, whose own cause is the error worth reporting. */
  async abandon(): Promise<void> {
    await this.endCopy().catch(() => undefined);
  }

  private async endCopy(): Promise<void> {
    const { copying } = this;
    this.copying = undefined;
    await copying?.end();
  }
}

function field(text: string | null): string {
  return text === null
    ? '\\N'
    : text.replace(/[\\\t\n\r]/g, (character) => ESCAPES[character] ?? character);
}
