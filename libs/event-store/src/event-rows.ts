import type { Sql, Transaction } from '#database/database';
import type { EventIndex, StoredEvent } from './format';

const ESCAPES: Record<string, string> = { '\\': '\\\\', '\t': '\\t', '\n': '\\n', '\r': '\\r' };

/** Writes events by COPY. One batch travels while the caller prepares the next. */
export class EventRows implements Sql {
  private lines: string[] = [];
  private sending: Promise<void> = Promise.resolve();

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
    await this.sending;
    if (this.lines.length === 0) return;
    this.sending = this.tx.copy('COPY events FROM STDIN', this.lines.join(''));
    // The failure is thrown to whoever next waits.
    this.sending.catch(() => undefined);
    this.lines = [];
  }

  /** The connection does one thing at a time, so a query waits for the batch on its way. */
  async query<Row>(text: string, values?: unknown[]): Promise<Row[]> {
    await this.sending;
    return this.tx.query<Row>(text, values);
  }

  /** Before a rollback, whose own cause is the error worth reporting. */
  async abandon(): Promise<void> {
    await this.sending.catch(() => undefined);
  }
}

function field(text: string | null): string {
  return text === null
    ? '\\N'
    : text.replace(/[\\\t\n\r]/g, (character) => ESCAPES[character] ?? character);
}
