import type { FactKind } from '#accounting/book';
import type { Fact, FactEvent, Source } from '#accounting/events';
import { keyOf } from '#accounting/fact-kind';
import {
  changedColumns,
  monthOfFact,
  postFact,
  reachesBack,
  settleFact,
  undoFact,
} from '#accounting/facts';
import type { Recorded } from '#event-store/format';
import { describePlace } from '#tables/findings';
import type { Listing, Place, Row, Table } from '#tables/schema';
import { CORRECTION, type Sentence, say } from '#tables/sentence';
import { Changes } from '../changes';
import type { Work } from '../work';

const LONGEST_KEY = 200;

export type Status = 'new' | 'unchanged' | 'changed';

export interface Candidate {
  readonly key: string;
  readonly fact: Fact;
  readonly source: Source;
}

/** Takes an import's rows a batch at a time: settles each, compares it with the book, and posts it. */
export class Importer {
  private readonly changes: Changes;
  /** Where each key was seen, as one number to keep a million of them small. */
  private readonly seen = new Map<FactKind, Map<string, number>>();
  private screen?: (fact: Fact) => string | undefined;

  /** With a reason, the import is a correction. */
  constructor(
    private readonly work: Work,
    private readonly tables: readonly Table[],
    private readonly reason: string | undefined,
    private readonly onRow: (
      kind: FactKind,
      status: Status,
      candidate: Candidate,
      before?: Fact,
    ) => void,
  ) {
    this.changes = new Changes(work);
  }

  async run(): Promise<Listing | undefined> {
    const { book, log, findings } = this.work;
    for (const kind of book.rulebook.kinds) {
      this.screen = kind.screen?.(book);
      for (const table of this.tables.filter((each) => each.kind === kind.name)) {
        const anyPosted = await log.hasAny(kind.name);
        for await (const rows of table.rows()) {
          const candidates = rows
            .map((row) => this.settle(kind, table, row))
            .filter((each) => each !== undefined);
          if (table.twin) this.warnOfTwin(kind, table, candidates);
          const posted = anyPosted
            ? await log.latest(
                kind.name,
                candidates.map(({ key }) => key),
              )
            : undefined;
          for (const candidate of candidates) {
            this.post(kind, candidate, posted?.get(candidate.key));
            if (this.work.flushDue) await this.work.flush();
          }
          if (findings.full) break;
        }
      }
    }
    return this.changes.conclude(this.reason, (kind, key) => this.placeOf(kind, key));
  }

  private settle(kind: FactKind, table: Table, { number, cells }: Row): Candidate | undefined {
    const { book, findings } = this.work;
    const { file, sha256, sheet } = table.origin;
    const faultsBefore = findings.faults.length;
    const reject = (column: string, problem: string, remedy: Sentence) => {
      findings.fault({ file, sheet, row: number, column, value: cells[column], problem, remedy });
    };
    const fact = settleFact(book, kind, cells, reject);
    const key = keyOf(kind, fact);
    const column = kind.key.at(-1) ?? '';
    const first = this.placeOf(kind, key);
    if (first)
      reject(
        column,
        `The key ${key} is also in ${describePlace(first)}.`,
        'Keep one of the two rows, or give each its own key.',
      );
    else if (key.length > LONGEST_KEY)
      reject(column, `The key is longer than ${LONGEST_KEY} characters.`, 'Shorten it.');
    else {
      const keys = this.seen.get(kind) ?? new Map<string, number>();
      this.seen.set(kind, keys.set(key, number * this.tables.length + this.tables.indexOf(table)));
    }
    return findings.faults.length === faultsBefore
      ? { key, fact, source: { file, sha256, sheet, row: number } }
      : undefined;
  }

  private placeOf(kind: FactKind, key: string): Place | undefined {
    const packed = this.seen.get(kind)?.get(key);
    if (packed === undefined) return undefined;
    const { file, sheet } = this.tables[packed % this.tables.length]?.origin ?? {};
    return { file, sheet, row: Math.floor(packed / this.tables.length) };
  }

  private post(kind: FactKind, candidate: Candidate, latest?: Recorded<FactEvent>): void {
    const { book } = this.work;
    const { fact, source } = candidate;
    const live = latest?.type === 'FactPosted' ? latest : undefined;
    if (live && changedColumns(live.fact, fact).length === 0) {
      this.onRow(kind, 'unchanged', candidate);
      return;
    }
    if (this.reason === undefined && !this.isRoutine(kind, candidate, latest)) return;
    const { reason } = this;
    if (live) this.changes.append(kind, undoFact(book, 'FactReversed', live, { reason }));
    this.changes.append(kind, postFact(book, kind, fact, { reason, source }));
    const warning = this.screen?.(fact);
    if (warning) this.work.findings.warn(warning, source);
    this.onRow(kind, live ? 'changed' : 'new', candidate, live?.fact);
  }

  /** Whether the row can be posted without being a correction. If not, the findings say why. */
  private isRoutine(
    kind: FactKind,
    { key, fact, source }: Candidate,
    latest?: Recorded<FactEvent>,
  ): boolean {
    const { book, findings } = this.work;
    const month = monthOfFact(book, kind, fact);
    const { file, sheet, row } = source;
    const fault = (column: string | undefined, problem: string, remedy: Sentence) => {
      findings.fault({ file, sheet, row, column, value: column && fact[column], problem, remedy });
      return false;
    };
    if (latest?.type === 'FactVoided') {
      return fault(
        kind.key.at(-1),
        `${key} was voided at position ${latest.position}.`,
        say`Remove the row or, to bring it back, import it with ${CORRECTION}.`,
      );
    }
    if (latest && !kind.replaceable) {
      const columns = changedColumns(latest.fact, fact);
      const both = columns.map(
        (name) => `${name} ${latest.fact[name] ?? 'empty'} there and ${fact[name] ?? 'empty'} here`,
      );
      return fault(
        columns[0],
        `${key} is already posted with other values: ${both.join('; ')}.`,
        say`If this row is the right one, import it with ${CORRECTION}.`,
      );
    }
    if (kind.dated && reachesBack(book, kind, month)) {
      return fault(
        kind.dated,
        `The book is closed through ${book.closedThrough ?? ''}.`,
        say`To restate the closed months, import it with ${CORRECTION}.`,
      );
    }
    return true;
  }

  /** Actuals seldom run past the next close, but a forecast under the same header always does. */
  private warnOfTwin(
    kind: FactKind,
    { twin = '', origin }: Table,
    candidates: readonly Candidate[],
  ): void {
    const { book, findings } = this.work;
    if (!candidates.some(({ fact }) => monthOfFact(book, kind, fact) > book.firstOpenMonth)) return;
    findings.warn(
      say`This is read as ${kind.name}, but its header also fits ${twin}. To be sure, name it after its kind or ${{ set: ['kind'], verb: 'add' }}.`,
      origin,
    );
  }
}
