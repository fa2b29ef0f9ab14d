import type { Book } from './book';
import type { BookAmended } from './events';
import type { Month } from './month';
import { Refusal } from './refusal';
import type { Settings } from './settings';

export function amendBook(
  book: Book,
  from: Month,
  settings: Settings,
  reason?: string,
): BookAmended {
  if (from < book.firstOpenMonth) {
    throw new Refusal(
      'month-closed',
      `Settings cannot change from ${from}. Amend from ${book.firstOpenMonth}, the first open month, or later.`,
    );
  }
  return { type: 'BookAmended', month: from, settings, reason };
}
