import fc from 'fast-check';
import { addMonths } from '#accounting/month';
import { ADJUSTMENT_TYPES } from '#pgva/rules/adjustments';
import { COMPONENTS, SERVICES } from '#pgva/rules/components';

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

const { constant, constantFrom } = fc;
const dollars = figure(-90_000, 90_000, 2);
const account = constantFrom('DRA', 'TSDA', 'OLD', 'NEW');
const declaration = (name, number, against) => ({
  account: constant(name),
  name: constant(name),
  number,
  interest_number: constantFrom(`${name}.1`, `${name}.2`),
  against,
  opening_principal: maybe(dollars),
});
const ruleRow = (name, item, rule, cells) => ({
  account: constant(name),
  year: constant('2011'),
  item: constant(item),
  rule: constant(rule),
  ...cells,
});
// The fiscal year 2012 has started by January 2012 in every book.
const resultRow = (name, item, cells) => ({
  month: constantFrom(...MONTHS.slice(3)),
  account: constant(name),
  year: constant('2012'),
  item: constant(item),
  ...cells,
});

const DEFERRAL_KEYS = {
  'deferral-accounts': ['account'],
  'deferral-entries': ['reference'],
  'deferral-rules': ['account', 'year', 'item'],
  'deferral-results': ['month', 'account', 'year', 'item'],
  'deferral-rollovers': ['month', 'account'],
  'clearing-balances': ['month', 'account', 'order'],
  'clearing-rates': ['from', 'rate_class', 'service', 'order'],
  'banked-gas-contracts': ['contract'],
  'banked-gas-volumes': ['month', 'contract'],
  'banked-gas-year-ends': ['month', 'contract'],
};

/** Rows that others name. They are corrected, but never voided. */
const DECLARATIONS = [
  ['deferral-accounts', declaration('DRA', constant('179.001'), constant('140.010'))],
  ['deferral-accounts', declaration('OLD', constant('179.100'), constant('152.000'))],
  ['deferral-accounts', declaration('NEW', constant('179.101'), constant('179.100'))],
  // It has no typed entries, so its numbers can be corrected, to and from that of PGVA entry 4.
  [
    'deferral-accounts',
    declaration('TSDA', constantFrom('179.801', '179.802'), constantFrom('319.010', '300.000')),
  ],
  ['deferral-rules', ruleRow('TSDA', 'a', 'sharing', { share_percent: figure(50, 90, 1) })],
  ['deferral-rules', ruleRow('TSDA', 'b', 'guarantee', { in_rates: figure(0, 20_000, 2) })],
  ['deferral-rules', ruleRow('OLD', 'a', 'cost-variance', { in_rates: figure(0, 9000, 2) })],
  [
    'banked-gas-contracts',
    {
      contract: constant('C-1'),
      service: constantFrom('western-t', 'ontario-t'),
      first_year_end: constant(MONTHS[1]),
      mean_daily_m3: figure(100, 900, 3),
      opening_m3: figure(-40_000, 40_000, 3),
      settle_days: constantFrom('60', '120'),
    },
  ],
  [
    'banked-gas-year-ends',
    {
      month: constant(MONTHS[1]),
      contract: constant('C-1'),
      elected_m3: figure(0, 20_000, 3),
      gas_supply_charge: figure(10, 20, 4),
      average_price: figure(100, 200, 3),
      average_transportation: figure(30, 50, 3),
    },
  ],
];

const DEFERRAL_ROWS = [
  [
    'deferral-entries',
    { reference, month, account: constantFrom('DRA', 'OLD', 'NEW'), amount: dollars },
  ],
  ['deferral-results', resultRow('TSDA', 'a', { actual_amount: dollars })],
  ['deferral-results', resultRow('OLD', 'a', { actual_amount: dollars })],
  [
    'deferral-rollovers',
    { month, account: constantFrom('OLD', 'TSDA'), successor: constant('NEW') },
  ],
  [
    'clearing-balances',
    { order: constant('EB-2'), month, account, principal: dollars, interest: figure(-90, 90, 2) },
  ],
  [
    'clearing-rates',
    {
      order: constant('EB-2'),
      from: month,
      to: constant('2012-04'),
      rate_class: rateClass,
      service: constant('sales'),
      unit_rate: figure(-3, 3, 4),
    },
  ],
  [
    'banked-gas-volumes',
    {
      month,
      contract: constant('C-1'),
      delivered_m3: figure(0, 30_000, 3),
      taken_m3: figure(0, 30_000, 3),
      in_kind_m3: maybe(figure(0, 5000, 3)),
    },
  ],
];

const deferralRow = ([kind, cells]) =>
  fc.record(cells).map((row) => ({
    kind,
    key: DEFERRAL_KEYS[kind].map((column) => row[column]).join('/'),
    row,
  }));
const anyDeferralRow = fc.oneof(
  { arbitrary: fc.oneof(...DECLARATIONS.map(deferralRow)), weight: 1 },
  { arbitrary: fc.oneof(...DEFERRAL_ROWS.map(deferralRow)), weight: 2 },
);

const rowOf = (kind, fixed = {}) =>
  fc.record(KINDS[kind][1]).map((cells) => {
    const row = { ...cells, ...fixed };
    return { kind, key: KINDS[kind][0].map((column) => row[column]).join('/'), row };
  });

const riderBilled = fc
  .tuple(rateClass, fc.constantFrom(...COMPONENTS))
  .chain(([rate_class, component]) =>
    rowOf('adjustments', { type: 'rider-billed', rate_class, component }),
  );

const anyPgvaRow = fc.oneof(...Object.keys(KINDS).map((kind) => rowOf(kind)), riderBilled);
export const anyRow = fc.oneof(anyPgvaRow, anyDeferralRow);

/** How many of the first rows every close depends on. */
export const NEEDED = 2 + 2 * MONTHS.length + DECLARATIONS.length;

/** Rows with distinct keys that are enough to close every month. */
export const rows = fc
  .tuple(
    rowOf('prices', { effective: MONTHS[0] }),
    rowOf('interest-rates', { effective: MONTHS[0] }),
    ...MONTHS.flatMap((each) => [
      rowOf('deliveries', { month: each, service: 'sales' }),
      rowOf('benchmarks', { month: each }),
    ]),
    ...DECLARATIONS.map(deferralRow),
    fc.array(anyPgvaRow, { minLength: 15, maxLength: 45 }),
    fc.array(anyDeferralRow, { minLength: 10, maxLength: 20 }),
  )
  .map((parts) => [
    ...new Map(parts.flat().map((each) => [`${each.kind}/${each.key}`, each])).values(),
  ]);
