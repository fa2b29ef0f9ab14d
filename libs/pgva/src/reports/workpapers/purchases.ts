import { fixed } from '#accounting/decimal';
import { type Reading, cubicMetres, dollars, titled } from '#projections/report';
import type { Cells, SheetColumn } from '#tables/schema';
import { costsOf } from '../../kinds/purchases';
import { MONTH } from './columns';
import { MOST_PURCHASES, type Period } from './period';
import { Schedule } from './schedule';
import { constant, net, product } from './term';

const COLUMNS: readonly SheetColumn[] = [
  MONTH,
  { name: 'reference' },
  { name: 'supplier' },
  { name: 'purpose' },
  { name: 'energy_gj', label: 'Energy', places: 3, unit: 'GJ' },
  { name: 'heat_value', places: 4, unit: 'MJ/m³' },
  cubicMetres('volume_m3', 'Volume'),
  { name: 'commodity_cost', label: 'Commodity invoiced', places: 2 },
  { name: 'transportation_cost', label: 'Transportation invoiced', places: 2 },
  { name: 'unutilized_demand', places: 2 },
  { name: 'fx_rate', label: 'Exchange rate', places: 6 },
  dollars('commodity'),
  { ...dollars('tolls'), label: 'Net tolls' },
];

export function purchaseInputs(reading: Reading, periods: readonly Period[]): Schedule {
  const listed = periods.every(({ purchases }) => purchases);
  const rows = periods.flatMap(listed ? invoices : totals);
  const schedule = new Schedule(
    'Purchases',
    'Input: purchases, in m³ and the dollars of the book.',
    {
      title: titled('Purchases', reading),
      columns: COLUMNS.filter(
        ({ name, total }) => total ?? (name === 'month' || rows.some((row) => name in row)),
      ),
      rows,
      notes: [
        'Net tolls leave out unutilized demand, which stays out of the PGVA.',
        ...(listed
          ? []
          : [
              `There are more than ${MOST_PURCHASES.toLocaleString('en-CA')} purchases, so they are added up by month. Narrow the months with --from and --to to list them.`,
            ]),
      ],
    },
  );
  if (!listed) return schedule;
  schedule.derive((own, row) => {
    const converted = (cost: string) => product([own(cost), own('fx_rate')]);
    return {
      volume_m3: row.energy_gj
        ? product([own('energy_gj'), constant(1000)], [own('heat_value')], 3)
        : undefined,
      commodity: converted('commodity_cost'),
      tolls: net([converted('transportation_cost')], [converted('unutilized_demand')]),
    };
  });
  return schedule;
}

/** Base supply comes first, so that each purpose is one range. */
function invoices({ book, month, purchases = [] }: Period): Cells[] {
  const { heat_value } = book.settingsAt(month);
  return ['base', 'balancing']
    .flatMap((purpose) => purchases.filter((fact) => fact.purpose === purpose))
    .map((fact) => {
      const { commodity, tolls } = costsOf(fact);
      return {
        fx_rate: '1',
        ...(fact.energy_gj && { heat_value }),
        ...fact,
        commodity: fixed(commodity),
        tolls: fixed(tolls),
      };
    });
}

function totals({ month, figures }: Period): Cells[] {
  const balancingM3 = figures.quantity('balancing_m3');
  const balancingCost = figures.quantity('balancing_cost');
  return [
    {
      month,
      purpose: 'base',
      volume_m3: fixed(figures.quantity('purchased_m3').minus(balancingM3), 3),
      commodity: fixed(figures.quantity('commodity_cost').minus(balancingCost)),
    },
    {
      month,
      purpose: 'balancing',
      volume_m3: fixed(balancingM3, 3),
      commodity: fixed(balancingCost),
    },
    { month, purpose: 'both', tolls: fixed(figures.quantity('tolls')) },
  ];
}
