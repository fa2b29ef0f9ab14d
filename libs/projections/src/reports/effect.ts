import { type Book, labelled } from '#accounting/book';
import { fixed } from '#accounting/decimal';
import type { BookRestated } from '#accounting/events';
import { Totals } from '#accounting/totals';
import type { Cells, Sheet } from '#tables/schema';
import { dollars } from '../schedule';

export const EFFECT_COLUMNS = [
  { name: 'month' },
  { name: 'component' },
  dollars('principal'),
  dollars('interest'),
  dollars('total'),
];

/** What a restatement does to the regulatory accounts, by the month in which it arose. */
export function effectSheet(
  { month: bookedIn, differences }: BookRestated,
  book: Book,
): Sheet & { rows: Cells[] } {
  const rows = differences.flatMap((stored) =>
    effectOf(Totals.from(stored), book).map((row) => ({ month: stored.month, ...row })),
  );
  return {
    title: 'Effect on closed months',
    sections: 'component',
    columns: labelled(book.rulebook, EFFECT_COLUMNS),
    rows,
    notes: [
      rows.length
        ? `The total goes to ${bookedIn} as a prior-period adjustment.`
        : 'No regulatory balance changes.',
      ...(rows.some(({ month }) => month < book.firstMonth)
        ? [`${book.openingMonth} stands for the opening balances.`]
        : []),
    ],
  };
}

/** One row for each regulatory balance that the totals move. */
export function effectOf(totals: Totals, book: Book): Cells[] {
  return book.rulebook.rules
    .flatMap(({ balances }) => balances?.(totals, book) ?? [])
    .flatMap(({ name, principal, interest }) => {
      if (principal.isZero() && interest.isZero()) return [];
      return {
        component: name,
        principal: fixed(principal),
        interest: fixed(interest),
        total: fixed(principal.plus(interest)),
      };
    });
}
