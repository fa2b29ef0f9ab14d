import { type Hash, createHash } from 'node:crypto';
import { isDeepStrictEqual } from 'node:util';
import type { Book } from '#accounting/book';
import type { FactEvent, FactPosted } from '#accounting/events';
import type { Month } from '#accounting/month';
import type { Settings } from '#accounting/settings';
import type { Recorded } from '#event-store/format';
import { isPostedAgain, postedAgain } from '../posted-again';

/** All that a row's `settle` and `entries` read of the settings. */
const READ_BY_ROWS = ['accounts', 'heat_value', 'rate_classes'] as const;

export const bearsOnRows = (one: Settings, other: Settings): boolean =>
  READ_BY_ROWS.some((key) => !isDeepStrictEqual(one[key], other[key]));

/** The rows that an amendment reverses and posts again. There may be a million, so it keeps hashes. */
export class Reposting {
  /** The amendment's first month. */
  from?: Month;
  bearsOnRows = false;
  private readonly hashes = new Map<string, Hash>();

  get isEmpty(): boolean {
    return this.hashes.size === 0;
  }

  /** Those of one type and kind are in the order of their first posting. */
  note(event: Pick<FactEvent, 'type' | 'kind' | 'fact' | 'source'>): void {
    const name = `${event.type} ${event.kind}`;
    const hash = this.hashes.get(name) ?? createHash('sha256');
    this.hashes.set(name, hash.update(JSON.stringify([event.fact, event.source])));
  }

  /** Against the rows that were in force before it, in the book as amended. */
  async check(book: Book, rows: AsyncIterable<Recorded<FactPosted>>): Promise<void> {
    const due = new Reposting();
    for await (const posted of rows) {
      if (!isPostedAgain(book.kind(posted.kind))) continue;
      const again = postedAgain(book, posted, (_, problem) => {
        throw new Error(`its amendment does not suit ${posted.kind} ${posted.key}. ${problem}`);
      });
      if (!again) continue;
      due.note({ type: 'FactReversed', kind: posted.kind, fact: posted.fact });
      due.note(again);
    }
    if (!isDeepStrictEqual(this.digests(), due.digests()))
      throw new Error(
        'its amendment does not post again just the rows that the new settings change.',
      );
  }

  private digests(): Map<string, string> {
    return new Map([...this.hashes].map(([name, hash]) => [name, hash.digest('hex')]));
  }
}
