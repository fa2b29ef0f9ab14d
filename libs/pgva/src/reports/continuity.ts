import type { Book, View } from '#accounting/book';
import { type Decimal, fixed, sum } from '#accounting/decimal';
import { type Month, addMonths } from '#accounting/month';
import type { Totals } from '#accounting/totals';
import { type Report, closedMonths, dollars, titled } from '#projections/report';
import type { Cells, Sheet } from '#tables/schema';
import { ADJUSTMENT_TYPES } from '../kinds/adjustments';
import { COMPONENTS, type Component } from '../rules/components';

/** The entry types behind each column that moves the balance. */
export const MOVEMENTS = {
  variance: ['variance'],
  revaluation: ['revaluation'],
  adjustments: ADJUSTMENT_TYPES,
  rider: ['rider'],
  true_up: ['true-up'],
  prior_period: ['prior-period'],
  interest: ['interest'],
} as const;

export const continuity: Report = {
  name: 'continuity',
  note: 'The PGVA from opening to closing balance, by month and component.',
  run: (reading) => continuitySheet(reading.book, closedMonths(reading), reading.view),
};

/** The months must be closed and consecutive. */
export function continuitySheet(
  book: Book,
  months: readonly Month[],
  view: View,
): Sheet & { rows: Cells[] } {
  const balances = book.balancesAt(addMonths(months[0] ?? book.firstMonth, -1), view);
  const rows = months.flatMap((month) => {
    const opening = balances.copy();
    const figures = book.totals(month, view);
    balances.carry(figures);
    return COMPONENTS.map((component) => {
      return {
        month,
        component,
        opening: fixed(pgva(opening, component)),
        ...Object.fromEntries(
          Object.entries(MOVEMENTS).map(([column, entries]) => [
            column,
            fixed(pgva(figures, component, entries)),
          ]),
        ),
        closing: fixed(pgva(balances, component)),
        closing_principal: fixed(balances.amount({ role: 'pgva_principal', component })),
        closing_interest: fixed(balances.amount({ role: 'pgva_interest', component })),
      };
    });
  });
  return {
    title: titled('PGVA continuity', { book, view }),
    sections: 'component',
    columns: [
      { name: 'month' },
      { name: 'component' },
      dollars('opening', 'first'),
      ...Object.keys(MOVEMENTS).map((name) => dollars(name)),
      ...['closing', 'closing_principal', 'closing_interest'].map((name) => dollars(name, 'last')),
    ],
    rows,
    notes: months.length
      ? [whoOwes(balances, months.at(-1) ?? '')]
      : ['No closed month is in this range.'],
  };
}

/** Principal and interest together, of some types of entry or, by default, of running balances. */
export function pgva(
  figures: Totals,
  component: Component,
  entries: readonly string[] = [''],
): Decimal {
  return sum(
    entries.flatMap((entry) =>
      ['pgva_principal', 'pgva_interest'].map((role) => figures.amount({ entry, role, component })),
    ),
  );
}

function whoOwes(balances: Totals, month: Month): string {
  const total = sum(COMPONENTS.map((component) => pgva(balances, component)));
  if (total.isZero()) return `At the end of ${month} the components add up to nothing.`;
  const amount = `$${fixed(total.abs()).replace(/\B(?=(\d{3})+\.)/g, ',')}`;
  return `At the end of ${month} ${total.gt(0) ? 'customers owe the utility' : 'the utility owes customers'} ${amount}.`;
}
