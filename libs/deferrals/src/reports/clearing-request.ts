import type { Book } from '#accounting/book';
import { type Decimal, ZERO, decimal, fixed, round, sum } from '#accounting/decimal';
import type { Fact } from '#accounting/events';
import { cell } from '#accounting/fact-kind';
import { type Month, addMonths, monthsBetween } from '#accounting/month';
import { Refusal, refuseFaults } from '#accounting/refusal';
import { Totals } from '#accounting/totals';
import { deliveredName, deliveries } from '#pgva/kinds/deliveries';
import { type ByClass, weightsIn } from '#pgva/rules/allocators';
import { SERVICES } from '#pgva/rules/components';
import type { Reading } from '#projections/report';
import type { Column, Fault } from '#tables/schema';
import { REBATE_ACCOUNT } from '../kinds/clearings';
import { PERCENT, figure } from '../kinds/rules';
import { type Part, accountsOf, factsThrough, held, requireAccount } from '../rules/accounts';
import { billingAfter, clearedInto } from '../rules/cleared-once';
import { deliveredM3 } from '../rules/clearing';
import { ALLOCATORS, type Allocator, type Payer } from '../rules/proposal';

const MOST_MONTHS = 120;

export const CLEARING_OPTIONS: readonly Column[] = [
  {
    name: 'accounts',
    type: 'text',
    optional: true,
    note: 'The accounts to clear, each with its allocator if it differs: TSDA:transportation,OHCVA. By default all but a rebate account that is still being billed.',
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
    `Bill a rider over this many months, up to ${MOST_MONTHS}, instead of a one-time adjustment.`,
  ),
  figure(
    'percent',
    { ...PERCENT, limits: undefined },
    'The part of each balance to clear, up to 100; by default all.',
  ),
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
export async function readRequest(reading: Reading): Promise<ClearingRequest> {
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
  const accounts = chosen ?? settled(reading, at).map((name) => [name]);
  const seen = new Set<Fact>();
  const balances: ClearingRequest['balances'][number][] = [];
  for (const [written = '', own = allocator] of accounts) {
    const name = written.trim();
    const account = requireAccount(book, { accounts: name }, 'accounts', reject);
    if (!account) continue;
    if (seen.has(account)) reject('accounts', `${name} is named twice.`, 'Name it once.');
    seen.add(account);
    const left = (part: Part, toBill = ZERO) => {
      const amount = held(closing, account, part).plus(clearedInto(approved, name, part));
      return round(amount.minus(toBill).times(percent).div(100));
    };
    const [principal, interest] = [
      left('principal', await stillToBill(reading, name, at)),
      left('interest'),
    ];
    if (!principal.isZero() || !interest.isZero())
      balances.push({ account: name, allocator: own.trim(), principal, interest });
  }
  refuseFaults(faults, 'No clearing can be proposed', 'cannot-propose');
  const last = addMonths(starts, Number(months) - 1);
  return { order, rebate_account, at, from: starts, to: last, balances };
}

/** The accounts that no approved clearing is still to bill, or to fill. */
function settled(reading: Reading, at: Month): string[] {
  const { book } = reading;
  const coming = factsThrough(book, 'clearing-balances').filter((row) => cell(row, 'month') > at);
  return accountsOf(book).flatMap(({ account = '' }) => {
    const billing = billingAfter(book, account, at).length > 0;
    if (!billing && !coming.some((row) => row.rebate_account === account)) return account;
    reading.warn(
      `${account} is left out, because a clearing is still to be billed to it. Name it in --accounts to clear what that will leave.`,
    );
    return [];
  });
}

/** What the approved rates will bill to an account after a month, as each close will round it. */
async function stillToBill(reading: Reading, name: string, at: Month): Promise<Decimal> {
  const { book, log } = reading;
  const rates = billingAfter(book, name, at);
  if (rates.length === 0) return ZERO;
  const forecast = new Map<Month, Totals>();
  for await (const { month, fact } of log.facts('volume-forecast', { from: book.firstOpenMonth })) {
    const volumes = forecast.get(month) ?? new Totals();
    forecast.set(month, volumes.addQuantities(deliveries.quantities?.(fact)));
  }
  const expectedIn = (month: Month): Totals => {
    const known = book.isClosed(month) ? book.inputs(month) : forecast.get(month);
    if (known) return known;
    reading.warn(
      `The volume forecast does not cover what is still to be billed to ${name}, so past deliveries stand in.`,
    );
    return book.inputs(lastAlike(book, month) ?? book.closedThrough ?? month);
  };
  const amounts = rates.flatMap((rate) => {
    const { from = '', to = '', rate_class = '', service = '', unit_rate = '' } = rate;
    return monthsBetween(from, to)
      .filter((month) => month > at)
      .map((month) => {
        const months = monthsBetween(rate.volumes_from ?? month, rate.volumes_to ?? month);
        const volumes = months.map((each) =>
          expectedIn(each).quantity(deliveredName(rate_class, service)),
        );
        return round(sum(volumes).times(unit_rate).div(100));
      });
  });
  const total = sum(amounts);
  reading.warn(`${name} is taken less the ${fixed(total)} that is still to be billed to it.`);
  return total;
}

function lastAlike(book: Book, month: Month): Month | undefined {
  return book.closedMonths().findLast((each) => each.slice(5) === month.slice(5));
}

export async function allocatorNamed(
  reading: Reading,
  name: string,
  at: Month,
): Promise<Allocator> {
  const warnOfOmitted = (m3: ByClass, listed: readonly string[], table: string) => {
    const omitted = [...m3.keys()].filter((each) => !listed.includes(each)).join(', ');
    if (omitted)
      reading.warn(
        `The ${table} leave out class ${omitted}, which has a volume and gets no share by ${name}. Import its row; a weight of zero says that this is meant.`,
      );
  };
  const builtIn = ALLOCATORS.get(name);
  if (builtIn) {
    const { services, column } = builtIn;
    if (column && reading.book.inEffect('allocators', at).length === 0)
      reading.warn(`No allocators are in effect in ${at}, so ${name} is shared by volume.`);
    const listed = reading.book.inEffect('allocators', at).map((row) => cell(row, 'rate_class'));
    const weigh = (m3: ByClass) => {
      if (!column) return m3;
      if (listed.length) warnOfOmitted(m3, listed, 'allocators');
      return weightsIn(reading.book, at, column, m3);
    };
    return { services, weigh };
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
    weigh(m3) {
      warnOfOmitted(m3, [...weights.keys()], 'clearing-allocators');
      return new Map([...m3.keys()].map((each) => [each, weights.get(each) ?? ZERO]));
    },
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
    const same = lastAlike(book, month);
    if (same) return same;
    const message = `There is no volume for ${month}. Import a volume-forecast for ${request.from} to ${request.to}.`;
    throw new Refusal('cannot-propose', message);
  });
  const note = 'The volume forecast does not cover the rider, so it is set on past deliveries.';
  reading.warn(note);
  return { payers: delivered(past), note: 'A rider, on the same months as last delivered.' };
}
