import { fixed } from '#accounting/decimal';
import { type Report, closedMonths, cubicMetres, dollars, titled } from '#projections/report';

const VOLUMES = [
  cubicMetres('opening_m3', 'Opening', 'first'),
  cubicMetres('purchased_m3', 'Purchased'),
  cubicMetres('sold_m3', 'Sold'),
  cubicMetres('other_m3', 'Other'),
  cubicMetres('closing_m3', 'Closing', 'last'),
];

export const inventory: Report = {
  name: 'inventory',
  note: 'Gas in storage and its revaluations, by month.',
  run: (reading) => ({
    title: titled('Gas in storage', reading),
    columns: [
      { name: 'month' },
      ...VOLUMES,
      { name: 'utility_price', places: 3, unit: '$/10³m³' },
      dollars('revaluation'),
      dollars('closing_value', 'last'),
    ],
    rows: closedMonths(reading).map((month) => {
      const figures = reading.book.totals(month, reading.view);
      return {
        month,
        ...Object.fromEntries(VOLUMES.map(({ name }) => [name, fixed(figures.quantity(name), 3)])),
        utility_price: fixed(figures.quantity('utility_price'), 3),
        revaluation: fixed(figures.amount({ entry: 'revaluation', role: 'pgva_principal' })),
        closing_value: fixed(figures.quantity('closing_value')),
      };
    }),
  }),
};
