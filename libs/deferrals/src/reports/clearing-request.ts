import { SERVICES } from '#accounting/components';
import { type Decimal, ZERO, decimal, round, sum } from '#accounting/decimal';
import type { Fact } from '#accounting/events';
import { cell } from '#accounting/kinds/fact-kind';
import { type Month, addMonths, monthsBetween } from '#accounting/month';
import { Refusal, refuseFaults } from '#accounting/refusal';
import { weightsIn } from '#accounting/share';
import type { Reading } from '#projections/report';
import type { Column, Fault } from '#tables/schema';
import { type Part, accountsOf, factsThrough, held, requireAccount } from '../rules/accounts';
import { deliveredM3 } from '../rules/clearing';
import { REBATE_ACCOUNT } from '../rules/clearing-kinds';
import { ALLOCATORS, type Allocator, type Payer } from '../rules/proposal';
import { PERCENT, figure } from '../rules/rule-kinds';

const MOST_MONTHS = 120;

export const CLEARING_OPTIONS: readonly Column[] = [
  {
    name: 'accounts',
    type: 'text',
    optional: true,
    note: 'The accounts to clear, each with its allocator if it differs: TSDA:transportation,OHCVA. By default all.',
  },
  {
    name: 'allocator',
    type: 'text',
    optional: true,
    note: `${[...ALLOCATORS.keys()].join(', ')}, or one from clearing-allocators. By default deliveries.`,
  },
  {
    name: 'starts',
    type: 'month',
    optional: true,
    note: 'The month to clear and first bill in; by default the first open one.',
  },
  figure(
    'months',
    { type: 'decimal', places: 0, range: 'positive' },
    'Bill a rider over this many months, instead of a one-time adjustment.',
  ),
  figure('percent', PERCENT, 'The part of each balance to clear; by default 100.'),
  { name: 'order', type: 'text', optional: true, note: 'The docket to put on the rows.' },
  REBATE_ACCOUNT,
];

export interface ClearingRequest {
  readonly order: string;
  readonly rebate_account: string;
  /** The month at whose end the balances are taken. */
  readonly at: Month;
  /** The first and last months billed. */
  readonly from: Month;
  readonly to: Month;
  readonly balances: readonly (Record<Part, Decimal> & Record<'account' | 'allocator', string>)[];
}

/** Balances are restated ones, less the clearings already approved for later months. */
export function readRequest(reading: Reading): ClearingRequest {
  const { book, options, to } = reading;
  const lastClosed = addMonths(book.firstOpenMonth, -1);
  const at = to ?? lastClosed;
  const { starts = book.firstOpenMonth, months = '1', percent = '100' } = options;
  const { order = 'PROPOSED', rebate_account = 'DRA', allocator = 'deliveries' } = options;
  if (!accountsOf(book).some(({ account }) => account === rebate_account)) {
    reading.warn(
      `These rows cannot be imported until the rebate account ${rebate_account} is declared in deferral-accounts.`,
    );
  }
  const faults: Fault[] = [];
  const reject = (column: string, problem: string, remedy: string) => {
    faults.push({ column, problem, remedy });
  };
  if (at > lastClosed)
    reject('to', `${at} is not closed.`, 'Close it, or clear an earlier balance.');
  if (starts <= at) reject('starts', `The balances are those of ${at}.`, 'Start after that.');
  if (decimal(percent).gt(100))
    reject('percent', 'This is more than the whole.', 'Give up to 100.');
  if (Number(months) > MOST_MONTHS) reject('months', 'Too many.', `Give up to ${MOST_MONTHS}.`);

  const chosen = options.accounts?.split(',').map((each) => each.split(/:(?=[^:]*$)/));
  const closing = book.balancesAt(at, 'restated');
  const approved = factsThrough(book, 'clearing-balances').filter((row) => cell(row, 'month') > at);
  const left = (account: Fact, part: Part) => {
    const rows = approved.filter((row) => row.account === account.account);
    const amount = held(closing, account, part).minus(sum(rows.map((row) => decimal(row[part]))));
    return round(amount.times(percent).div(100));
  };
  const seen = new Set<Fact>();
  const balances = (chosen ?? accountsOf(book).map((each) => [cell(each, 'account')])).flatMap(
    ([name = '', own = allocator]) => {
      const account = requireAccount(book, { accounts: name.trim() }, 'accounts', reject);
      if (!account) return [];
      if (seen.has(account)) reject('accounts', `${name} is named twice.`, 'Name it once.');
      seen.add(account);
      const [principal, interest] = [left(account, 'principal'), left(account, 'interest')];
      if (principal.isZero() && interest.isZero()) return [];
      return { account: name.trim(), allocator: own.trim(), principal, interest };
    },
  );
  refuseFaults(faults, 'No clearing can be proposed', 'cannot-propose');
  const last = addMonths(starts, Number(months) - 1);
  return { order, rebate_account, at, from: starts, to: last, balances };
}

export async function allocatorNamed(
  reading: Reading,
  name: string,
  at: Month,
): Promise<Allocator> {
  const builtIn = ALLOCATORS.get(name);
  if (builtIn) {
    const { services, column } = builtIn;
    if (column && reading.book.inEffect('allocators', at).length === 0)
      reading.warn(`No allocators are in effect in ${at}, so ${name} is shared by volume.`);
    return { services, weigh: (m3) => (column ? weightsIn(reading.book, at, column, m3) : m3) };
  }
  const names = new Set(ALLOCATORS.keys());
  const weights = new Map<string, Decimal>();
  for await (const { fact } of reading.log.facts('clearing-allocators')) {
    names.add(cell(fact, 'allocator'));
    if (fact.allocator === name) weights.set(cell(fact, 'rate_class'), decimal(fact.weight));
  }
  if (weights.size === 0) {
    const message = `There is no allocator ${JSON.stringify(name)}. Use one of: ${[...names].join(', ')}.`;
    throw new Refusal('cannot-propose', message);
  }
  return {
    services: SERVICES,
    weigh: (m3) => new Map([...m3.keys()].map((each) => [each, weights.get(each) ?? ZERO])),
  };
}

export interface Basis {
  readonly payers: readonly Payer[];
  readonly note: string;
  /** For a one-time adjustment, the past deliveries that it bills. */
  readonly period?: { readonly volumes_from: Month; readonly volumes_to: Month };
}

/** The volumes on which the rates are set. */
export async function basisOf(reading: Reading, request: ClearingRequest): Promise<Basis> {
  const { book, options } = reading;
  const payers = (volumeM3: (rateClass: string, service: string) => Decimal) =>
    book.rateClasses
      .flatMap((rate_class) =>
        SERVICES.map((service) => ({
          rate_class,
          service,
          volumeM3: volumeM3(rate_class, service),
        })),
      )
      .filter((payer) => payer.volumeM3.gt(0));
  const delivered = (months: Month[]) => payers((...key) => deliveredM3(book, months, ...key));

  if (options.months === undefined) {
    const months = monthsBetween(reading.from ?? addMonths(request.at, -11), request.at);
    const volumes_from = months.find((month) => month >= book.firstMonth) ?? book.firstMonth;
    return {
      payers: delivered(months),
      note: `A one-time adjustment, on the deliveries of ${volumes_from} to ${request.at}.`,
      period: { volumes_from, volumes_to: request.at },
    };
  }

  const months = monthsBetween(request.from, request.to);
  const forecast: Fact[] = [];
  for await (const { fact } of reading.log.facts('volume-forecast', request)) forecast.push(fact);
  if (months.every((month) => forecast.some((row) => row.month === month))) {
    const volumeM3 = (rateClass: string, service: string) =>
      sum(
        forecast
          .filter((row) => row.rate_class === rateClass && row.service === service)
          .map((row) => decimal(row.volume_m3)),
      );
    return { payers: payers(volumeM3), note: 'A rider, on the volume forecast.' };
  }
  const past = months.map((month) => {
    const same = book.closedMonths().findLast((each) => each.slice(5) === month.slice(5));
    if (same) return same;
    const message = `There is no volume for ${month}. Import a volume-forecast for ${request.from} to ${request.to}.`;
    throw new Refusal('cannot-propose', message);
  });
  const note = 'The volume forecast does not cover the rider, so it is set on past deliveries.';
  reading.warn(note);
  return { payers: delivered(past), note: 'A rider, on the same months as last delivered.' };
}
