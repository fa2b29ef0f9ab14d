import type { Book } from '#accounting/book';
import { Decimal, ZERO } from '#accounting/decimal';
import type { Month } from '#accounting/month';

export const SUB_ACCOUNT_COLUMNS = [
  'opening',
  'entry_10',
  'offset',
  'rolled_up',
  'closing',
  'entry_11',
  'not_offset',
] as const;

type SubAccountMonth = Record<(typeof SUB_ACCOUNT_COLUMNS)[number], Decimal>;

/**
 * The part of the PGVA that entry 10 credits and entry 11 draws on, for each closed month. It lies
 * within the PGVA's principal, so neither an offset nor the year-end roll-up needs an entry.
 */
export function subAccount(book: Book): (readonly [Month, SubAccountMonth])[] {
  let closing = ZERO;
  return book.closedMonths().map((month) => {
    const figures = book.totals(month, 'restated');
    const opening = closing;
    const entry_10 = figures.amount({ entry: 'banked-gas-purchase', role: 'pgva_principal' });
    const entry_11 = figures.amount({ entry: 'unforecast-udc', role: 'pgva_principal' });
    const credit = Decimal.max(opening.plus(entry_10).neg(), 0);
    const offset = entry_11.clamp(0, credit);
    const left = opening.plus(entry_10).plus(offset);
    const rolled_up = month === book.yearEnd(book.fiscalYearOf(month)) ? left.neg() : ZERO;
    closing = left.plus(rolled_up);
    const not_offset = entry_11.minus(offset);
    return [month, { opening, entry_10, offset, rolled_up, closing, entry_11, not_offset }];
  });
}
