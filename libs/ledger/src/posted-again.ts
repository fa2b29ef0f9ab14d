import type { Book, FactKind } from '#accounting/book';
import type { FactPosted } from '#accounting/events';
import type { Reject } from '#accounting/fact-kind';
import { changedColumns, postFact, settleFact } from '#accounting/facts';

export const isPostedAgain = ({ affectsCloses, derives }: FactKind): boolean =>
  derives ?? affectsCloses === 'month';

/** A row in force as an amended book would post it, if that is not as it was posted. */
export function postedAgain(
  book: Book,
  posted: FactPosted,
  reject: Reject,
): FactPosted | undefined {
  const kind = book.kind(posted.kind);
  const fact = settleFact(book, kind, posted.fact, reject);
  const again = postFact(book, kind, fact, { source: posted.source });
  const isSame =
    changedColumns(posted.fact, fact).length === 0 &&
    JSON.stringify(again.entries) === JSON.stringify(posted.entries);
  return isSame ? undefined : again;
}
