import fc from 'fast-check';
import { COMPONENTS, SERVICES } from '#accounting/components';
import { ADJUSTMENT_TYPES } from '#accounting/kinds/adjustments';
import { addMonths } from '#accounting/month';

export const CLASSES = ['1', '6', 'M2'];
export const MONTHS = Array.from({ length: 7 }, (_, index) => addMonths('2011-10', index));

export const figure = (min, max, places) =>
  fc
    .integer({ min: min * 10 ** places, max: max * 10 ** places })
    .map((units) => (units / 10 ** places).toFixed(places));
export const month = fc.constantFrom(...MONTHS);
export const reference = fc.integer({ min: 1, max: 8 }).map((number) => `R-${number}`);
const rateClass = fc.constantFrom(...CLASSES);
const maybe = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 2 });
const balance = fc.record({
  principal: figure(-90_000, 90_000, 2),
  interest: figure(-900, 900, 2),
});

export const settings = fc.record({
  first_month: fc.constant(MONTHS[0]),
  // Each of these ends a fiscal year inside MONTHS.
  fiscal_year_starts: fc.constantFrom('11', '1', '3'),
  heat_value: figure(37, 40, 2),
  interest: fc.constantFrom('monthly', 'daily'),
  rate_classes: fc.constant(CLASSES),
  opening: fc.record({
    inventory_m3: figure(50_000_000, 60_000_000, 3),
    utility_price: figure(100, 400, 3),
    pgva: fc.record(Object.fromEntries(COMPONENTS.map((component) => [component, balance]))),
  }),
});

/** For each kind, its key columns and a random row. Keys are few, so that rows often meet. */
export const KINDS = {
  prices: [
    ['effective'],
    {
      effective: month,
      order: fc.constant('EB-1'),
      utility_price: figure(100, 400, 3),
      transportation: maybe(figure(30, 50, 3)),
      load_balancing: maybe(figure(0, 9, 3)),
    },
  ],
  'interest-rates': [['effective'], { effective: month, annual_percent: figure(0, 6, 2) }],
  riders: [
    ['from', 'rate_class'],
    {
      order: fc.constant('EB-1'),
      from: month,
      to: fc.constant('2012-04'),
      rate_class: rateClass,
      commodity: figure(-3, 3, 4),
      transportation: figure(-1, 1, 4),
      load_balancing: figure(-1, 1, 4),
    },
  ],
  allocators: [
    ['effective', 'rate_class'],
    {
      effective: month,
      rate_class: rateClass,
      inventory: figure(0, 9, 1),
      load_balancing: figure(0, 9, 0),
    },
  ],
  benchmarks: [
    ['month'],
    {
      month,
      index_price: figure(80, 300, 3),
      nova_toll: figure(0, 9, 3),
      fuel_cost: figure(0, 2, 3),
    },
  ],
  purchases: [
    ['reference'],
    {
      reference,
      month,
      supplier: fc.constant('Illustrative Gas'),
      purpose: fc.constantFrom('base', 'balancing'),
      energy_gj: figure(0, 40_000, 1),
      commodity_cost: figure(-1000, 200_000, 2),
      transportation_cost: figure(1000, 50_000, 2),
      unutilized_demand: maybe(figure(0, 1000, 2)),
      fx_rate: maybe(figure(1, 2, 4)),
    },
  ],
  deliveries: [
    ['month', 'rate_class', 'service'],
    {
      month,
      rate_class: rateClass,
      service: fc.constantFrom(...SERVICES),
      volume_m3: figure(1, 900_000, 3),
    },
  ],
  adjustments: [
    ['reference'],
    {
      reference,
      month,
      type: fc.constantFrom(...ADJUSTMENT_TYPES),
      amount: figure(-9000, 9000, 2),
      component: maybe(fc.constantFrom(...COMPONENTS)),
    },
  ],
  storage: [['month'], { month, closing_m3: figure(50_000_000, 60_000_000, 3) }],
};

const rowOf = (kind, fixed = {}) =>
  fc.record(KINDS[kind][1]).map((cells) => {
    const row = { ...cells, ...fixed };
    return { kind, key: KINDS[kind][0].map((column) => row[column]).join('/'), row };
  });

export const anyRow = fc.oneof(...Object.keys(KINDS).map((kind) => rowOf(kind)));

/** How many of the first rows every close depends on. */
export const NEEDED = 2 + 2 * MONTHS.length;

/** Rows with distinct keys that are enough to close every month. */
export const rows = fc
  .tuple(
    rowOf('prices', { effective: MONTHS[0] }),
    rowOf('interest-rates', { effective: MONTHS[0] }),
    ...MONTHS.flatMap((each) => [
      rowOf('deliveries', { month: each, service: 'sales' }),
      rowOf('benchmarks', { month: each }),
    ]),
    fc.array(anyRow, { minLength: 15, maxLength: 45 }),
  )
  .map((parts) => [
    ...new Map(parts.flat().map((each) => [`${each.kind}/${each.key}`, each])).values(),
  ]);
