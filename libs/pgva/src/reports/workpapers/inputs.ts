import { fixed } from '#accounting/decimal';
import { type Month, addMonths, daysIn } from '#accounting/month';
import { type Reading, cubicMetres, dollars, titled } from '#projections/report';
import type { Cells } from '#tables/schema';
import { ADJUSTMENT_TYPES } from '../../kinds/adjustments';
import { deliveredName } from '../../kinds/deliveries';
import { COMPONENTS, SERVICES } from '../../rules/components';
import { riderRateName } from '../../rules/month-close';
import { COMPONENT, DAY_COUNT, MONTH, RATE_CLASS, capitalised, price } from './columns';
import type { Period } from './period';
import { Schedule } from './schedule';

// The sheets that hold only what was posted. Purchases have a file of their own.

/** Gas in storage at the end of a month, which may be the one before the book began. */
export function storageAt({ book, view }: Reading, month: Month) {
  if (month < book.firstMonth)
    return {
      volumeM3: book.opening.quantity('inventory_m3'),
      value: book.opening.amount({ role: 'storage' }),
    };
  const figures = book.totals(month, view);
  return { volumeM3: figures.quantity('closing_m3'), value: figures.quantity('closing_value') };
}

export function openingInputs(reading: Reading, first: Month): Schedule {
  const before = addMonths(first, -1);
  const balances = reading.book.balancesAt(before, reading.view);
  const { volumeM3, value } = storageAt(reading, before);
  return new Schedule('Opening', `Input: the balances at the end of ${before}.`, {
    title: titled('Opening balances', reading),
    columns: [
      { name: 'balance' },
      dollars('principal', 'none'),
      dollars('interest', 'none'),
      { name: 'volume_m3', places: 3, unit: 'm³' },
      dollars('value', 'none'),
    ],
    rows: [
      ...COMPONENTS.map((component) => ({
        balance: component,
        principal: fixed(balances.amount({ role: 'pgva_principal', component })),
        interest: fixed(balances.amount({ role: 'pgva_interest', component })),
      })),
      { balance: 'storage', volume_m3: fixed(volumeM3, 3), value: fixed(value) },
    ],
  });
}

export function termsOf({ book, month }: Period): Cells {
  const daily = book.settingsAt(month).interest === 'daily';
  return {
    ...book.inEffect('prices', month)[0],
    ...book.inEffect('interest-rates', month)[0],
    ...book.factsIn('benchmarks', month)[0],
    ...book.factsIn('storage', month)[0],
    month,
    period: daily ? String(daysIn(month)) : '1',
    year: daily ? '365' : '12',
  };
}

export function monthlyInputs(reading: Reading, periods: readonly Period[]): Schedule {
  const purpose = 'Input: prices, benchmarks, the interest rate and measured storage, by month.';
  return new Schedule('Months', purpose, {
    title: titled('Prices, rates and readings', reading),
    columns: [
      MONTH,
      { name: 'order' },
      price('utility_price'),
      price('transportation', 'Transportation part'),
      price('load_balancing', 'Load balancing part'),
      price('index_price'),
      price('nova_toll', 'NOVA toll'),
      price('fuel_cost'),
      ...DAY_COUNT,
      { name: 'closing_m3', label: 'Measured storage', places: 3, unit: 'm³' },
    ],
    rows: periods.map(termsOf),
    notes: ['A price with no parts is unsplit: all of its variance is commodity.'],
  });
}

/** The classes with a volume in the month. */
export function classesIn({ book, figures }: Period): string[] {
  return book.rateClasses.filter((rateClass) =>
    SERVICES.some((service) => !figures.quantity(deliveredName(rateClass, service)).isZero()),
  );
}

export function deliveryInputs(reading: Reading, periods: readonly Period[]): Schedule {
  const purpose = 'Input: volumes by service and the Rider C rates, by month and rate class.';
  return new Schedule('Deliveries', purpose, {
    title: titled('Deliveries and rider rates', reading),
    columns: [
      MONTH,
      RATE_CLASS,
      ...SERVICES.map((service) => cubicMetres(service, capitalised(service))),
      ...COMPONENTS.map((name) => ({
        name,
        label: `${capitalised(name)} rate`,
        places: 4,
        unit: '¢/m³' as const,
      })),
    ],
    rows: periods.flatMap((period) =>
      classesIn(period).map((rate_class) => {
        const { month, figures } = period;
        const row: Record<string, string> = { month, rate_class };
        for (const service of SERVICES)
          row[service] = fixed(figures.quantity(deliveredName(rate_class, service)), 3);
        for (const component of COMPONENTS)
          row[component] = fixed(figures.quantity(riderRateName(rate_class, component)), 4);
        return row;
      }),
    ),
  });
}

const POSTED = [
  ...ADJUSTMENT_TYPES.map((entry) => ({ entry, movement: 'adjustments' })),
  { entry: 'true-up', movement: 'true_up' },
  { entry: 'prior-period', movement: 'prior_period' },
];

export function entryInputs(reading: Reading, periods: readonly Period[]): Schedule {
  const purpose = 'Input: adjustments, posted true-ups and prior-period adjustments to the PGVA.';
  const rows = periods.flatMap(({ month, figures }) =>
    COMPONENTS.flatMap((component) =>
      POSTED.flatMap(({ entry, movement }) => {
        const principal = figures.amount({ entry, component, role: 'pgva_principal' });
        const interest = figures.amount({ entry, component, role: 'pgva_interest' });
        if (principal.isZero() && interest.isZero()) return [];
        const amounts = { principal: fixed(principal), interest: fixed(interest) };
        return { month, component, entry, movement, ...amounts };
      }),
    ),
  );
  return new Schedule('Entries', purpose, {
    title: titled('Other entries', reading),
    columns: [MONTH, COMPONENT, { name: 'entry' }, dollars('principal'), dollars('interest')],
    rows,
    notes: [rows.length ? 'A debit to the PGVA is positive.' : 'There are none in these months.'],
  });
}
