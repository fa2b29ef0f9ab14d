import type { Book } from '#accounting/book';
import { bookedAs } from '#accounting/close';
import { given, greatest, least, named } from '#accounting/figures/figure';
import { DOLLARS } from '#accounting/figures/formats';

export const SUB_ACCOUNT_COLUMNS = [
  'opening',
  'entry_10',
  'offset',
  'rolled_up',
  'closing',
  'entry_11',
  'not_offset',
] as const;

/**
 * The part of the PGVA that entry 10 credits and entry 11 draws on, for each closed month. It lies
 * within the PGVA's principal, so neither an offset nor the year-end roll-up needs an entry.
 */
export function subAccount(book: Book) {
  const none = given(0, DOLLARS);
  let closing = none;
  return book.closedMonths().map((month) => {
    const [totals, account] = [
      book.totals(month, 'restated'),
      book.settingsAt(month).accounts.pgva_principal,
    ];
    const booked = (entry: string) =>
      bookedAs(book, month, 'restated', {
        entry,
        account,
        amount: totals.amount({ entry, role: 'pgva_principal' }),
      });
    const [opening, entry_10, entry_11] = [
      closing,
      booked('banked-gas-purchase'),
      booked('unforecast-udc'),
    ];
    const credit = greatest(0, opening.plus(entry_10).neg());
    const offset = named(`offset in ${month}`, least(greatest(0, entry_11), credit));
    const left = opening.plus(entry_10).plus(offset);
    const rolled_up = month === book.yearEnd(book.fiscalYearOf(month)) ? left.neg() : none;
    const row = {
      month,
      opening,
      entry_10,
      offset,
      rolled_up,
      closing: left.plus(rolled_up),
      entry_11,
    };
    const see = { pointer: `banked-gas-sub-account ${month} closing`, view: 'restated' } as const;
    closing = given(row.closing.value, DOLLARS, { name: `closing of ${month}`, see });
    return { ...row, not_offset: entry_11.minus(offset) };
  });
}
