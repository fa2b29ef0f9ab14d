import type { Book } from '#accounting/book';
import { decimal, sum, valueAt } from '#accounting/decimal';
import type { BookAmended, BookOpened } from '#accounting/events';
import { type Posting, entry } from '#accounting/journal';
import type { Month } from '#accounting/month';
import { Refusal } from '#accounting/refusal';
import type { Charter, Settings } from '#accounting/settings';
import { COMPONENTS } from './components';

export function openBook(charter: Charter, settings: Settings): BookOpened {
  const { inventory_m3, utility_price, pgva } = charter.opening;
  const balances: Posting[] = [
    [{ role: 'storage' }, valueAt(decimal(inventory_m3), decimal(utility_price))],
    ...COMPONENTS.flatMap((component): Posting[] => [
      [{ role: 'pgva_principal', component }, decimal(pgva[component].principal)],
      [{ role: 'pgva_interest', component }, decimal(pgva[component].interest)],
    ]),
  ];
  const total = sum(balances.map(([, amount]) => amount));
  const entries = entry('opening', settings, [...balances, [{ role: 'opening' }, total.neg()]]);
  return { type: 'BookOpened', month: charter.first_month, charter, settings, entries };
}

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
