import { ZERO, fixed, valueAt } from '#accounting/decimal';
import { cell } from '#accounting/fact-kind';
import { addMonths } from '#accounting/month';
import { type Reading, cubicMetres, dollars, titled } from '#projections/report';
import { payingM3 } from '../../kinds/deliveries';
import { COMPONENTS, PAID_BY } from '../../rules/components';
import { benchmarkIn, priceIn } from '../../rules/terms';
import { MONTH, RATE_CLASS, capitalised, price } from './columns';
import { classesIn, storageAt } from './inputs';
import type { Period } from './period';
import { Schedule } from './schedule';
import { constant, ifGiven, net, product, valued } from './term';

// The schedules that follow the gas: bought, stored and billed.

export function varianceSchedule(
  reading: Reading,
  periods: readonly Period[],
  { months, purchases }: Record<'months' | 'purchases', Schedule>,
): Schedule {
  const schedule = new Schedule('Variance', 'What gas cost, less its value at the utility price.', {
    title: titled('Purchase variance', reading),
    columns: [
      MONTH,
      cubicMetres('volume_m3', 'Volume'),
      dollars('commodity_cost'),
      { ...dollars('tolls'), label: 'Net tolls' },
      { ...dollars('at_price'), label: 'At the utility price' },
      dollars('variance'),
      { ...dollars('premium'), label: 'Balancing premium' },
      ...COMPONENTS.map((component) => dollars(component)),
    ],
    rows: periods.map(({ book, month, figures }) => {
      const booked = { entry: 'variance', role: 'pgva_principal' };
      const volumeM3 = figures.quantity('purchased_m3');
      const premium = figures
        .quantity('balancing_cost')
        .minus(valueAt(figures.quantity('balancing_m3'), benchmarkIn(book, month) ?? ZERO));
      return {
        month,
        volume_m3: fixed(volumeM3, 3),
        commodity_cost: fixed(figures.quantity('commodity_cost')),
        tolls: fixed(figures.quantity('tolls')),
        at_price: fixed(valueAt(volumeM3, figures.quantity('utility_price'))),
        variance: fixed(figures.amount(booked)),
        premium: fixed(priceIn(book, month)?.parts ? premium : ZERO),
        ...Object.fromEntries(
          COMPONENTS.map((component) => [
            component,
            fixed(figures.amount({ ...booked, component })),
          ]),
        ),
      };
    }),
    notes: [
      'The premium is what balancing gas cost above the benchmark. Transportation is net tolls, and load balancing the premium, less the volume at that part of the price. Commodity is the rest.',
    ],
  });
  schedule.derive((own, row) => {
    const month = cell(row, 'month');
    const term = (column: string) => months.cell(column, { month });
    const balancing = (column: string) => purchases.sum(column, { month, purpose: 'balancing' });
    const benchmark = net(['index_price', 'nova_toll', 'fuel_cost'].map(term), [], 3);
    const part = (cost: string, name: string) =>
      ifGiven(term(name), net([own(cost)], [valued(own('volume_m3'), term(name))]));
    return {
      volume_m3: net([purchases.sum('volume_m3', { month })], [], 3),
      commodity_cost: net([purchases.sum('commodity', { month })]),
      tolls: net([purchases.sum('tolls', { month })]),
      at_price: valued(own('volume_m3'), term('utility_price')),
      variance: net([own('commodity_cost'), own('tolls')], [own('at_price')]),
      premium: ifGiven(
        term('load_balancing'),
        net([balancing('commodity')], [valued(net([balancing('volume_m3')], [], 3), benchmark)]),
      ),
      transportation: part('tolls', 'transportation'),
      load_balancing: part('premium', 'load_balancing'),
      commodity: net([own('variance')], [own('transportation'), own('load_balancing')]),
    };
  });
  return schedule;
}

export function inventorySchedule(
  reading: Reading,
  periods: readonly Period[],
  sheets: Record<'opening' | 'months' | 'deliveries' | 'variance', Schedule>,
): Schedule {
  const rows = periods.map(({ month, figures }) => {
    const before = storageAt(reading, addMonths(month, -1));
    const volumes = ['opening_m3', 'purchased_m3', 'sold_m3', 'other_m3', 'closing_m3'];
    return {
      month,
      ...Object.fromEntries(volumes.map((name) => [name, fixed(figures.quantity(name), 3)])),
      prior_m3: fixed(figures.quantity('opening_m3').minus(before.volumeM3), 3),
      prior_value: fixed(figures.quantity('opening_value').minus(before.value)),
      utility_price: fixed(figures.quantity('utility_price'), 3),
      opening_value: fixed(figures.quantity('opening_value')),
      revaluation: fixed(figures.amount({ entry: 'revaluation', role: 'pgva_principal' })),
      closing_value: fixed(figures.quantity('closing_value')),
    };
  });
  const corrected = rows.some((row) => row.prior_m3 !== '0.000' || row.prior_value !== '0.00');
  const purpose = 'Gas in storage, and its revaluation when the price changes.';
  const schedule = new Schedule('Inventory', purpose, {
    title: titled('Gas in storage and revaluation', reading),
    columns: [
      MONTH,
      ...(corrected ? [cubicMetres('prior_m3', 'Prior period')] : []),
      cubicMetres('opening_m3', 'Opening', 'first'),
      cubicMetres('purchased_m3', 'Purchased'),
      cubicMetres('sold_m3', 'Sold'),
      cubicMetres('other_m3', 'Other'),
      cubicMetres('closing_m3', 'Closing', 'last'),
      price('utility_price'),
      ...(corrected ? [{ ...dollars('prior_value'), label: 'Prior period' }] : []),
      dollars('opening_value', 'first'),
      dollars('revaluation'),
      dollars('closing_value', 'last'),
    ],
    rows,
    notes: [
      'Revaluation is the opening value less the opening volume at this month’s price. Other is what a measurement adds.',
      ...(corrected ? ['A month opens at the last closing figure plus its prior period.'] : []),
    ],
  });
  schedule.derive((own, row) => {
    const month = cell(row, 'month');
    const brought = (opening: string, closing: string, prior: string) => [
      month === periods[0]?.month
        ? sheets.opening.cell(opening, { balance: 'storage' })
        : schedule.cell(closing, { month: addMonths(month, -1) }),
      ...(corrected ? [own(prior)] : []),
    ];
    const measured = sheets.months.cell('closing_m3', { month });
    const available = [own('opening_m3'), own('purchased_m3')];
    return {
      opening_m3: net(brought('volume_m3', 'closing_m3', 'prior_m3'), [], 3),
      purchased_m3: sheets.variance.cell('volume_m3', { month }),
      sold_m3: net([sheets.deliveries.sum('sales', { month })], [], 3),
      other_m3: ifGiven(measured, net([measured, own('sold_m3')], available, 3)),
      closing_m3: net([...available, own('other_m3')], [own('sold_m3')], 3),
      utility_price: sheets.months.cell('utility_price', { month }),
      opening_value: net(brought('value', 'closing_value', 'prior_value')),
      revaluation: net([own('opening_value')], [valued(own('opening_m3'), own('utility_price'))]),
      closing_value: valued(own('closing_m3'), own('utility_price')),
    };
  });
  return schedule;
}

export function riderSchedule(
  reading: Reading,
  periods: readonly Period[],
  deliveries: Schedule,
): Schedule {
  const schedule = new Schedule('Rider', 'The volume that pays each component, times its rate.', {
    title: titled('Rider C billed', reading),
    columns: [
      MONTH,
      RATE_CLASS,
      ...COMPONENTS.flatMap((component) => [
        cubicMetres(`${component}_m3`, `${capitalised(component)} volume`),
        { ...dollars(component), label: `${capitalised(component)} billed` },
      ]),
    ],
    rows: periods.flatMap((period) =>
      classesIn(period).map((rate_class) => {
        const { month, figures } = period;
        const row: Record<string, string> = { month, rate_class };
        for (const component of COMPONENTS) {
          const billed = { entry: 'rider', role: 'receivables', component, rate_class };
          row[`${component}_m3`] = fixed(payingM3(figures, rate_class, component), 3);
          row[component] = fixed(figures.amount(billed));
        }
        return row;
      }),
    ),
    notes: ['A positive amount was collected from customers, and credits the PGVA.'],
  });
  schedule.derive((own, row) => {
    const match = { month: cell(row, 'month'), rate_class: cell(row, 'rate_class') };
    const input = (column: string) => deliveries.cell(column, match);
    return Object.fromEntries(
      COMPONENTS.flatMap((component) => [
        [`${component}_m3`, net(PAID_BY[component].map(input), [], 3)],
        [component, product([own(`${component}_m3`), input(component)], [constant(100)])],
      ]),
    );
  });
  return schedule;
}
