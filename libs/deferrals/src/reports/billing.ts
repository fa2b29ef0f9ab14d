import { fixed } from '#accounting/decimal';
import { type Reading, type Report, cubicMetres, dollars, titled } from '#projections/report';
import type { Cells } from '#tables/schema';
import { billingsIn } from '../rules/clearing';
import { monthsInView } from './months';

export const UNIT_RATE = { name: 'unit_rate', places: 4, unit: '¢/m³' } as const;

export const clearingBilling: Report = {
  name: 'clearing-billing',
  note: 'What each approved clearing has billed, by month, class and service.',
  run: (reading) => ({
    title: titled('Clearing billed', reading),
    sections: 'order',
    columns: [
      ...['month', 'order', 'rate_class', 'service'].map((name) => ({ name })),
      cubicMetres('volume_m3', 'Volume'),
      UNIT_RATE,
      dollars('billed'),
    ],
    rows: billingRows(reading),
    notes: ['A refund is negative. What was cleared but not billed stays in the rebate account.'],
  }),
};

async function* billingRows(reading: Reading): AsyncGenerator<Cells> {
  for await (const [month, book] of monthsInView(reading, 'clearing-rates')) {
    for (const { rate, volumeM3, amount } of billingsIn(book, month)) {
      const { order = '', rate_class = '', service = '', unit_rate = '' } = rate;
      const [volume_m3, billed] = [fixed(volumeM3, 3), fixed(amount)];
      yield { month, order, rate_class, service, volume_m3, unit_rate, billed };
    }
  }
}
