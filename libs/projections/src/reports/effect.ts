import type { Book } from '#accounting/book';
import { fixed, sum } from '#accounting/decimal';
import type { BookRestated } from '#accounting/events';
import { Totals } from '#accounting/totals';
import { COMPONENTS } from '#pgva/rules/components';
import type { Cells, Sheet } from '#tables/schema';
import { dollars } from '../report';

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
    columns: [
      { name: 'month' },
      { name: 'component' },
      dollars('principal'),
      dollars('interest'),
      dollars('total'),
    ],
    rows,
    notes: [
      rows.length
        ? `The total goes to ${bookedIn} as a prior-period adjustment.`
        : 'No regulatory balance changes.',
    ],
  };
}

/**
 * One row for each PGVA component, or other regulatory account, that the figures move. Only the
 * book can say whose number takes the lines of another account, as the TSDA's takes PGVA entry 4.
 */
export function effectOf(figures: Totals, book: Book): Cells[] {
  const accounts = book.factsIn('deferral-accounts', book.firstMonth);
  const deferrals = new Set([
    ...figures.lines().flatMap(({ deferral }) => deferral ?? []),
    ...accounts.flatMap(({ account }) => account ?? []),
  ]);
  const bookedTo = (account?: string) =>
    sum(
      ['transactional_services', 'deferral_against'].map((role) =>
        figures.amount({ role, account }),
      ),
    );
  return [
    ...COMPONENTS.map((component) => ({
      name: component,
      principal: figures.amount({ role: 'pgva_principal', component }),
      interest: figures.amount({ role: 'pgva_interest', component }),
    })),
    ...[...deferrals].map((deferral) => {
      const { number, interest_number } =
        accounts.find(({ account }) => account === deferral) ?? {};
      return {
        name: deferral,
        principal: figures.amount({ role: 'deferral_principal', deferral }).plus(bookedTo(number)),
        interest: figures
          .amount({ role: 'deferral_interest', deferral })
          .plus(bookedTo(interest_number)),
      };
    }),
  ].flatMap(({ name, principal, interest }) => {
    if (principal.isZero() && interest.isZero()) return [];
    return {
      component: name,
      principal: fixed(principal),
      interest: fixed(interest),
      total: fixed(principal.plus(interest)),
    };
  });
}
