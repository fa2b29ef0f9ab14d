import { type Decimal, ONE, sum } from '#accounting/decimal';
import { type FactKind, RATE_CLASS, SERVICE, VOLUME, cell } from '#accounting/fact-kind';
import type { Totals } from '#accounting/totals';
import { type Component, PAID_BY } from '../rules/components';

export const deliveries: FactKind = {
  name: 'deliveries',
  note: 'Gas delivered to customers, by rate class and service.',
  key: ['month', 'rate_class', 'service', 'reference'],
  dated: 'month',
  reach: 'month',
  columns: [
    { name: 'month', type: 'month', note: 'The month of delivery.' },
    RATE_CLASS,
    SERVICE,
    {
      name: 'reference',
      type: 'text',
      optional: true,
      note: 'Tells apart several rows of one month, class and service.',
    },
    {
      name: 'volume_m3',
      ...VOLUME,
      note: 'The volume delivered; negative only on a row with a reference.',
    },
  ],

  settle(row, reject, { rate_classes }) {
    if (!rate_classes.includes(cell(row, 'rate_class'))) {
      reject(
        'rate_class',
        `The book has no such class in ${cell(row, 'month')}.`,
        `Use one of: ${rate_classes.join(', ')}.`,
      );
    }
    if (cell(row, 'volume_m3').startsWith('-') && row.reference === undefined) {
      reject(
        'volume_m3',
        'A month cannot deliver less than nothing.',
        'Mend the sign, or give a rebill its own reference.',
      );
    }
    return row;
  },

  quantities: (fact) => ({
    delivery_rows: ONE,
    [deliveredName(cell(fact, 'rate_class'), cell(fact, 'service'))]: cell(fact, 'volume_m3'),
  }),
};

export function deliveredName(rateClass: string, service: string): string {
  return `delivered_m3/${rateClass}/${service}`;
}

/** A class's deliveries under the services that pay a component. */
export function payingM3(figures: Totals, rateClass: string, component: Component): Decimal {
  return sum(
    PAID_BY[component].map((service) => figures.quantity(deliveredName(rateClass, service))),
  );
}
