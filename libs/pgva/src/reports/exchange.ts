import { type Report, titled, within } from '#projections/report';
import { dollars, schedule, texts } from '#projections/schedule';
import type { SheetColumn } from '#tables/schema';
import { paymentsIn } from '../rules/payments';

export const EXCHANGE_COLUMNS: readonly SheetColumn[] = [
  ...texts('month', 'reference', 'line'),
  { name: 'commodity_cost', label: 'Gas invoiced', places: 2 },
  { name: 'transportation_cost', label: 'Transportation invoiced', places: 2 },
  { name: 'unutilized_demand', places: 2 },
  { name: 'booked_rate', places: 4 },
  { name: 'paid_rate', places: 4 },
  ...['commodity', 'transportation', 'gas_costs', 'total'].map((name) => dollars(name)),
];

export const EXCHANGE_NOTE =
  'Costs are in the currency of the invoice. A positive difference was paid beyond what was booked.';

export const exchange: Report = {
  name: 'exchange',
  needs: ['payments'],
  job: 'month end',
  note: 'Each payment in another currency, and its exchange difference, as now known.',
  explain: true,
  columns: EXCHANGE_COLUMNS,
  run(reading) {
    const { book } = reading;
    const months = book.monthsWith('payments').filter((month) => within(reading, month));
    const rows = months.flatMap((month) => paymentsIn(book, month));
    return schedule({
      title: titled('Exchange differences as now known', { book, view: 'booked' }),
      columns: EXCHANGE_COLUMNS,
      key: ['reference', 'line'],
      rows,
      notes: [rows.length ? EXCHANGE_NOTE : 'No payment is posted in these months.'],
    });
  },
};
