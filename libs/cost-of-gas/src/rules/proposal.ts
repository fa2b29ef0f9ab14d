import type { Book } from '#accounting/book';
import { postedIn } from '#accounting/close';
import {
  type Figure,
  given,
  greatest,
  ifAbove,
  least,
  named,
  size,
  total,
} from '#accounting/figures/figure';
import { DOLLARS, RATIO } from '#accounting/figures/formats';
import { type Month, addMonths, inRuns, monthsBetween } from '#accounting/month';
import { Refusal, refuseFaults } from '#accounting/refusal';
import type { Draft } from '#accounting/rules';
import { PARTS } from '#pgva/rules/position';
import type { Cells } from '#tables/schema';
import { type Held, accountsOf, amortizationOf, deferralOf, lineOf, poolsOf } from './accounts';
import { transferDoubt } from './checks';
import { missingTerms } from './close';
import { type Forecasts, forecastGaps, forecastOf, missingForecasts } from './forecasts';
import { poolDrafts, poolsIn } from './month';
import { type Position, positionAt } from './position';
import { type Rates, rateFormat, rateRow, ratesIn } from './rates';
import { ownTypesIn, rollForward } from './roll-forward';

// One function for each rule under "The next rate" in docs/cost-of-gas.md.

export const BOUNDS = ['deadband_percent', 'deadband_minimum', 'cap'] as const;
type Bound = (typeof BOUNDS)[number];

declare module '#accounting/settings' {
  // eslint-disable-next-line @typescript-eslint/no-empty-object-type -- it merges with the original
  interface Settings extends Partial<Readonly<Record<Bound, string>>> {}
}

/** Ohio returns these apart from the rest. */
const REFUNDS = ['supplier-refund', 'disallowance'];

/** The open months before the rate, and then its own. */
export const monthsOf = (book: Book, from: Month, count: number) => ({
  open: monthsBetween(book.firstOpenMonth, addMonths(from, -1)),
  period: monthsBetween(from, addMonths(from, count - 1)),
});

export type Proposal = ReturnType<typeof propose>;

/** `options` may give the bounds, in place of the book's settings. */
export function propose(
  book: Book,
  forecasts: Forecasts,
  from: Month,
  count: number,
  options: Cells,
) {
  const { open, period } = monthsOf(book, from, count);
  refuseFaults(
    [
      ...missingForecasts(book, forecasts, [...open, ...period]),
      ...open.slice(0, 1).flatMap((month) => missingTerms(book, month)),
    ],
    `The rate from ${from} cannot be proposed`,
    'cannot-propose',
  );
  const months = period.map((month) => forecastOf(book, forecasts, month));
  const sales = named('forecast sales', total(months.map((each) => each.sales)));
  if (!sales.value.gt(0))
    throw new Refusal(
      'cannot-propose',
      `No sales are forecast for ${inRuns(period)}, so there is nothing to set a rate against.`,
    );
  const { projected, position } = project(book, forecasts, open, from);
  const format = rateFormat(book, from);
  const bounds = boundsOf(book, from, options);
  const pools = poolsOf(book).map((pool) => {
    const cost = named(`expected ${pool} cost`, total(months.map(({ costOf }) => costOf(pool))));
    const parts = partsOf(book, from, pool, position);
    const indicated = {
      cost_rate: named('indicated cost rate', cost.over(sales).rounded(format)),
      adjustment_rate: named(
        'indicated adjustment rate',
        parts.balance.over(sales).rounded(format),
      ),
    };
    const last = addMonths(from, -1);
    const today = rateRow(book, last, pool) && ratesIn(book, last, pool);
    const needed = named('cost and balance', cost.plus(parts.balance));
    return {
      pool,
      cost,
      ...parts,
      needed,
      indicated,
      ...bounded(indicated, today, sales, needed, bounds),
    };
  });
  const unused = open.filter((month) => !book.inputs(month).quantity('delivery_rows').isZero());
  const warnings = [
    ...forecastGaps(forecasts, [...open, ...period]),
    ...projected.flatMap(({ doubts }) => doubts),
    ...(unused.length
      ? [
          `Deliveries are posted for ${inRuns(unused)}, but an open month is projected from its forecasts. Close it to use its actuals.`,
        ]
      : []),
  ];
  return { from, period, months, sales, projected, pools, bounds, warnings };
}

/** Each open month is closed on its forecasts, with the transfers and adjustments posted for it. */
function project(book: Book, forecasts: Forecasts, open: readonly Month[], from: Month) {
  let position = positionAt(book, addMonths(open[0] ?? from, -1));
  const projected = open.map((month) => {
    const [before, gas] = [position, forecastOf(book, forecasts, month)];
    const drafts = [...ownEntries(book, month), ...poolDrafts(poolsIn(book, month, gas, before))];
    const { rows, closing } = rollForward(book, month, { before }, drafts, before.storage);
    position = closing;
    const doubts = book
      .factsIn('transfers', month)
      .flatMap((row) => transferDoubt(book, row, before) ?? []);
    return { ...gas, rows, doubts: doubts.map((doubt) => `In ${month}: ${doubt}`) };
  });
  return { projected, position };
}

function ownEntries(book: Book, month: Month): Draft[] {
  const inputs = book.inputs(month);
  const lines = accountsOf(book).flatMap((held) => PARTS.map((part) => lineOf(held, part)));
  return ownTypesIn(inputs).map((entry) => ({
    type: entry,
    postings: lines.flatMap((line) =>
      postedIn(inputs.lines(), month, { ...line, entry }, book).map(
        (amount) => [line, amount] as const,
      ),
    ),
  }));
}

/** A transfer takes the refunds that the deferral held†, so only later ones count as such. */
function partsOf(book: Book, from: Month, pool: string, position: Position) {
  const whole = (held: Held) => total(Object.values(position.of(held)));
  const [deferral, amortization] = [deferralOf(pool), amortizationOf(pool)];
  const moves = (row: Cells) => row.pool === pool && Number(row.amount) !== 0;
  const transferred = book
    .monthsWith('transfers')
    .findLast((month) => month < from && book.factsIn('transfers', month).some(moves));
  const roles: string[] = PARTS.map((part) => lineOf(deferral, part).role);
  const received = monthsBetween(transferred ?? book.firstMonth, addMonths(from, -1)).flatMap(
    (month) =>
      postedIn(
        book.inputs(month).lines(),
        month,
        ({ entry, role, component }) =>
          REFUNDS.includes(entry) && roles.includes(role) && component === pool,
      ),
  );
  const refunds = named('refunds', total(received, DOLLARS), {
    note: received.length ? undefined : 'None is posted since the last transfer',
  });
  const actual = named(
    'actual adjustment',
    named(`${pool} deferral at the start of ${from}`, whole(deferral)).minus(refunds),
  );
  const remainder = named('balance adjustment', whole(amortization));
  return {
    refunds,
    actual,
    remainder,
    balance: named('projected balance', total([refunds, actual, remainder])),
  };
}

function boundsOf(book: Book, from: Month, options: Cells): Partial<Record<Bound, Figure>> {
  return Object.fromEntries(
    BOUNDS.flatMap((bound) => {
      const [asked, name] = [options[bound], bound.replace('_', ' ')];
      const value = asked ?? book.settingsAt(from)[bound];
      const about = asked ? { name, note: 'As asked' } : { name, settingOf: from };
      return value === undefined ? [] : [[bound, given(value, RATIO, about)]];
    }),
  );
}

/** The cap is taken out of the adjustment rate†. With no rate today, nothing is bounded. */
function bounded(
  indicated: Rates,
  today: Rates | undefined,
  sales: Figure,
  needed: Figure,
  { deadband_percent, deadband_minimum, cap }: Partial<Record<Bound, Figure>>,
) {
  if (!today) return { rates: indicated, outcome: 'set' } as const;
  const { format } = indicated.cost_rate.about;
  const present = named("today's rate", today.cost_rate.plus(today.adjustment_rate));
  const change = named(
    'indicated change',
    indicated.cost_rate.plus(indicated.adjustment_rate).minus(present),
  );
  const revenue = named("revenue at today's rate", sales.times(present).cents());
  const tests = [
    deadband_percent &&
      ([size(revenue.minus(needed)), size(needed).times(deadband_percent.percent())] as const),
    deadband_minimum && ([size(change), deadband_minimum] as const),
  ].filter((test) => test !== undefined);
  const allowed =
    cap && named('capped change', greatest(least(change, cap), cap.neg()), { format });
  const moved = {
    cost_rate: indicated.cost_rate,
    adjustment_rate: allowed
      ? present.plus(allowed).minus(indicated.cost_rate)
      : indicated.adjustment_rate,
  };
  const rate = (name: keyof Rates) =>
    tests.reduce((figure, [gap, limit]) => ifAbove(gap, limit, figure, today[name]), moved[name]);
  const stays = tests.some(([gap, limit]) => !gap.value.gt(limit.value));
  return {
    rates: { cost_rate: rate('cost_rate'), adjustment_rate: rate('adjustment_rate') },
    outcome: stays ? 'stays' : allowed && !allowed.value.eq(change.value) ? 'capped' : 'set',
    present,
    change,
    revenue,
  } as const;
}
