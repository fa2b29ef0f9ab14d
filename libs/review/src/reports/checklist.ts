import type { Book } from '#accounting/book';
import { type Decimal, fixed, sum } from '#accounting/decimal';
import { isOfMonthEnd } from '#accounting/fact-kind';
import { kindsOf } from '#accounting/facts';
import { given } from '#accounting/figures/figure';
import { type Month, addMonths } from '#accounting/month';
import type { Totals } from '#accounting/totals';
import { capabilitiesOf } from '#commands/capability';
import { deliveredM3 } from '#pgva/rules/deliveries';
import { hasActuals } from '#pgva/rules/past';
import { costsOf, purchasesPosted } from '#pgva/rules/purchases';
import { annualPercentIn } from '#pgva/rules/interest-terms';
import { meteringOf } from '#pgva/rules/metering';
import { approvedPriceIn, riderIn } from '#pgva/rules/prices-in-force';
import { buysGas, hasPgva } from '#pgva/rules/without-pgva';
import type { Report } from '#projections/report';
import { texts } from '#projections/schedule';
import { usageOf, usedFirst } from '#projections/usage';
import { capitalised } from '#tables/sentence';
import { grouped } from '#tables/thousands';
import { MONTH, monthOf, monthTitle } from './review';
import { closedUpTo } from './reviewer';

declare module '#commands/capability' {
  interface Capability {
    /** By kind, what its approved rows set for a month. Nothing if they are missing. */
    readonly inEffect?: (book: Book, month: Month) => Record<string, string | undefined>;
  }
}

const RIDER = 'Rider billed to customers, or (refunded)';

const ARRIVAL_COLUMNS = texts('kind', 'status', 'detail', 'usage');

export const arrivals: Report = {
  name: 'arrivals',
  job: 'month end',
  note: 'What has been posted for a month, and what has not.',
  example: '--month 2014-01',
  options: [MONTH],
  columns: ARRIVAL_COLUMNS,
  async run(reading) {
    const { book, log } = reading;
    const month = monthOf(reading);
    const [now, before] = [await log.countsIn(month), await log.countsIn(addMonths(month, -1))];
    const usages = await usageOf(reading, month);
    const terms = termsIn(book, month).filter(({ kind }) => usages.has(kind));
    const kinds = kindsOf(book).filter(
      (kind) =>
        isOfMonthEnd(kind, book) ||
        (usages.get(kind.name) === 'needed' && !terms.some((term) => term.kind === kind.name)),
    );
    const tables = kinds.map((kind) => {
      const [count = 0, last = 0] = [now.get(kind.name), before.get(kind.name)];
      const isDue = !!kind.needed?.(book, month) || (last > 0 && !kind.occasional);
      const rows = (number: number) => `${grouped(number)} ${number === 1 ? 'row' : 'rows'}`;
      const detail = [count && rows(count), last && `${rows(last)} last month`]
        .filter(Boolean)
        .join('; ');
      return { kind: kind.name, status: count ? 'posted' : isDue ? 'missing' : 'none', detail };
    });
    const rows = [...tables, ...terms].map((row) => ({
      ...row,
      usage: usages.get(row.kind) ?? 'not used',
    }));
    return {
      title: monthTitle('Tables for', reading),
      columns: ARRIVAL_COLUMNS,
      ...usedFirst(rows, 'kind'),
    };
  },
};

function termsIn(book: Book, month: Month) {
  const [price] = book.inEffect('prices', month);
  const rates = book
    .inEffect('interest-rates', month)
    .map(
      ({ annual_percent = '', effective = '', account }) =>
        `${annual_percent}% from ${effective}${account ? ` on ${account}` : ''}`,
    );
  const rider = riderIn(book, month);
  const term = (kind: string, detail?: string) => ({
    kind,
    status: detail ? 'in effect' : 'missing',
    detail: detail ?? '',
  });
  return [
    term(
      'prices',
      price &&
        `${price.utility_price ?? ''} $/10³m³ from ${price.effective ?? ''}, ${price.order ?? ''}`,
    ),
    term('interest-rates', annualPercentIn(book, month) && rates.join('; ')),
    {
      kind: 'riders',
      status: rider && rider.to >= month ? 'in effect' : 'none',
      detail: rider ? `${rider.from} to ${rider.to}, ${rider.order}` : '',
    },
    ...capabilitiesOf(book)
      .flatMap(({ inEffect }) => Object.entries(inEffect?.(book, month) ?? {}))
      .map(([kind, detail]) => term(kind, detail)),
  ];
}

type Line = readonly [item: string, unit: string, value: Decimal | undefined];

/** In place of the gas, for a book without a PGVA. */
function accountLines(book: Book, month: Month): Line[] {
  const balancesIn = (totals: Totals) =>
    book.rulebook.rules.flatMap(({ balances }) => balances?.(totals, book) ?? []);
  const moved = balancesIn(book.totals(month, 'restated'));
  return balancesIn(book.balancesAt(month, 'restated')).flatMap(
    ({ name, principal, interest }): Line[] => {
      const ifClosed = (amount?: Decimal) => (book.isClosed(month) ? amount : undefined);
      return [
        [`${name} interest`, '$', ifClosed(moved.find((each) => each.name === name)?.interest)],
        [`${name} balance`, '$', ifClosed(principal.plus(interest))],
      ];
    },
  );
}

function linesOf(book: Book, month: Month): Line[] {
  if (!buysGas(book)) return accountLines(book, month);
  const { services, price, unit } = meteringOf(book);
  const approved = approvedPriceIn(book, month);
  const priced = (perThousand?: Decimal) => perThousand?.times(price.per).div(1000);
  const purchases = purchasesPosted(book, month);
  const { cost } = costsOf(purchases);
  const { unit_cost } = costsOf(
    approved.lacksTolls ? { ...purchases, tolls: given(0) } : purchases,
  );
  const delivered = (classes: readonly string[], services: readonly string[]) =>
    sum(
      classes.flatMap((name) => services.map((service) => deliveredM3(book, month, name, service))),
    );
  const booked = (entry: string) =>
    book.isClosed(month)
      ? book.totals(month, 'restated').amount({ entry, role: 'pgva_principal' })
      : undefined;
  return [
    ['Gas purchased', unit.symbol, purchases.volume_m3.value],
    ['Cost of purchases', '$', cost.value],
    [
      approved.lacksTolls ? 'Unit cost, without transportation' : 'Unit cost',
      price.unit,
      priced(unit_cost?.value),
    ],
    [capitalised(approved.name), price.unit, priced(approved.value)],
    ...(hasPgva(book)
      ? ([
          ['Variance', '$', booked('variance')],
          [RIDER, '$', booked('rider')?.neg()],
        ] as const)
      : []),
    ['Sales', unit.symbol, delivered(book.rateClasses, ['sales'])],
    ['All deliveries', unit.symbol, delivered(book.rateClasses, services)],
    ...book.rateClasses.map((name): Line => [
      `Deliveries to class ${name}`,
      unit.symbol,
      delivered([name], services),
    ]),
  ];
}

/** Of a month before the book, only the volumes delivered are known. */
function pastLines(book: Book, month: Month): Line[] {
  if (!hasPgva(book) || !hasActuals(book, month)) return [];
  return linesOf(book, month).map(([item, unit, value]) => [
    item,
    unit,
    /^Sales$|eliveries/.test(item) ? value : undefined,
  ]);
}

const CHANGE = { label: 'Change', places: 1, unit: '%' };

const comparedColumns = (months: readonly Month[]) => [
  ...texts('item', 'unit'),
  { name: 'this_month', label: months[0], places: 0 },
  { name: 'last_month', label: months[1], places: 0 },
  { name: 'month_change', ...CHANGE },
  { name: 'last_year', label: months[2], places: 0 },
  { name: 'year_change', ...CHANGE },
];

export const comparison: Report = {
  name: 'comparison',
  job: 'month end',
  note: 'A month beside the one before it and the same month last year, in round figures, as now known.',
  example: '--month 2014-01',
  options: [MONTH],
  columns: comparedColumns([]),
  run(reading) {
    const month = monthOf(reading);
    const book = closedUpTo(reading.book, addMonths(month, 1));
    const months = [0, -1, -12].map((back) => addMonths(month, back));
    const [now = [], lastMonth = [], lastYear = []] = months.map((each) =>
      each < book.firstMonth ? pastLines(book, each) : linesOf(book, each),
    );
    const rows = now.flatMap(([item, unit, value], at) => {
      const [before, yearAgo] = [lastMonth[at]?.[2], lastYear[at]?.[2]];
      if (
        item.startsWith('Deliveries') &&
        [value, before, yearAgo].every((each) => !each || each.isZero())
      )
        return [];
      const shown = (figure?: Decimal) =>
        figure ? fixed(figure, unit.includes('/') ? meteringOf(book).price.places : 0) : '';
      // A percentage says nothing of a figure that can change its sign.
      const change = (other?: Decimal) =>
        value && other?.gt(0) && buysGas(book) && !['Variance', RIDER].includes(item)
          ? fixed(value.minus(other).div(other).times(100), 1)
          : '';
      return {
        item,
        unit,
        this_month: shown(value),
        last_month: shown(before),
        month_change: change(before),
        last_year: shown(yearAgo),
        year_change: change(yearAgo),
      };
    });
    return {
      title: monthTitle('Comparison for', reading),
      columns: comparedColumns(months),
      rows,
    };
  },
};
