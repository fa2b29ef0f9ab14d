import type { Book } from '#accounting/book';
import { decimal, sum } from '#accounting/decimal';
import type { Fact } from '#accounting/events';
import { cell } from '#accounting/fact-kind';
import { type Month, addMonths } from '#accounting/month';
import { takenBackIn } from '#pgva/rules/estimates';
import { inPrice } from '#pgva/rules/metering';
import type { ApprovedPrice } from '#pgva/rules/prices-in-force';
import { purchasesPosted, sumOfKept } from '#pgva/rules/purchases';
import { threshold } from '#review/rules/settings';
import { type Raised, type Survey, howFar, inDollars, isOffByPercent } from '#review/rules/survey';
import { deferralOf, poolsFor, poolsOf } from './accounts';
import { movesIn } from './month';
import { type Position, positionAt } from './position';
import { RATES, rateRow } from './rates';

/** Invoices for gas are held against the rate of the pool that takes them. */
export const COST_RATE: ApprovedPrice = {
  name: 'cost rate',
  of(book, month) {
    const rate = decimal(rateRow(book, month, poolsFor(poolsOf(book)).commodity)?.cost_rate);
    return rate.gt(0) ? rate.times(1000) : undefined;
  },
  lacksTolls: (book) => poolsOf(book).length > 1,
};

export const clauseFindings = (survey: Survey): Raised[] => [
  ...rateChange(survey),
  ...tollChange(survey),
  ...skewedInjection(survey),
  ...oddTransfers(survey),
];

const wholeRate = (book: Book, month: Month) =>
  sum(book.inEffect('gas-rates', month).flatMap((row) => RATES.map((rate) => decimal(row[rate]))));

function rateChange({ book, month, settings }: Survey): Raised[] {
  const now = wholeRate(book, month).times(1000);
  const before = wholeRate(book, addMonths(month, -1)).times(1000);
  const limit = threshold(settings, 'review_price_percent');
  if (!before.gt(0) || !isOffByPercent(now.minus(before), before, limit)) return [];
  const message = `The rates come to ${inPrice(book, now)}, which is ${howFar(now, before)} the last, ${inPrice(book, before)}. Check them against the order.`;
  const keys = book.factsIn('gas-rates', month).map((row) => `${month}/${cell(row, 'pool')}`);
  return [{ check: 'rate', subject: month, message, kind: 'gas-rates', keys }];
}

/** Pipelines charge much the same each month, whatever is sold, so no rate says what to expect. */
function tollChange({ book, month, settings }: Survey): Raised[] {
  if (!COST_RATE.lacksTolls?.(book) || month === book.firstMonth) return [];
  const { commodity, tolls } = purchasesPosted(book, month);
  const [now, before] = [tolls.value, purchasesPosted(book, addMonths(month, -1)).tolls.value];
  const gap = now.minus(before);
  const isOff =
    isOffByPercent(gap, before, threshold(settings, 'review_cost_percent')) &&
    isOffByPercent(gap, commodity.value.plus(now), threshold(settings, 'review_material_percent'));
  if (!isOff || commodity.value.plus(now).isZero()) return [];
  const subject = poolsFor(poolsOf(book)).transportation;
  const message = `Purchases bring ${inDollars(now)} to the pool ${subject}, against ${inDollars(before)} last month. Check for a pipeline's invoice that is missing or doubled.`;
  return [{ check: 'pool', subject, message, kind: 'purchases' }];
}

/** The month's average takes in what invoices add to earlier estimates, which may dwarf its own gas. */
function skewedInjection({ book, month, settings }: Survey): Raised[] {
  const estimates = takenBackIn(book, month).filter((each) => cell(each, 'month') < month);
  if (!estimates.length || movesIn(book, month).injected.value.isZero()) return [];
  const invoices = book
    .factsIn('purchases', month)
    .filter(({ replaces }) => estimates.some(({ reference }) => reference === replaces));
  const all = purchasesPosted(book, month);
  const added = (column: 'commodity' | 'volume_m3') =>
    sumOfKept(book, invoices, column).value.minus(sumOfKept(book, estimates, column).value);
  const ownGas = all.volume_m3.value.minus(added('volume_m3'));
  if (!all.volume_m3.value.gt(0)) return [];
  const average = all.commodity.value.times(1000).div(all.volume_m3.value);
  const own = ownGas.gt(0) && all.commodity.value.minus(added('commodity')).times(1000).div(ownGas);
  if (own && !isOffByPercent(average.minus(own), own, threshold(settings, 'review_cost_percent')))
    return [];
  const message = `Gas is injected at ${inPrice(book, average)}, since the month's average takes in the ${inDollars(added('commodity'))} by which invoices differ from earlier estimates. ${own ? `Its own gas cost ${inPrice(book, own)}.` : 'It bought no gas of its own.'} To keep the difference out of storage, post those invoices to the months of their estimates, as corrections.`;
  return [{ check: 'storage', subject: month, message, kind: 'storage-moves', keys: [month] }];
}

/** Of a transfer whose amount the deferral does not bear out. */
export function transferDoubt(book: Book, row: Fact, opening: Position): string | undefined {
  const [month, pool] = [cell(row, 'month'), cell(row, 'pool')];
  const { principal, interest } = opening.of(deferralOf(pool));
  const [amount, held] = [decimal(row.amount), principal.value.plus(interest.value)];
  const isBeyond =
    amount.abs().gt(held.abs()) &&
    isOffByPercent(
      amount.minus(held),
      held,
      threshold(book.settingsAt(month), 'review_cost_percent'),
    );
  if (!isBeyond && !amount.times(held).lt(0)) return undefined;
  return `The transfer of ${inDollars(amount)} is from a ${pool} deferral of ${inDollars(held)}. Check the amount and its sign against the order.`;
}

/** A later month's deferral is not known until those before it have closed. */
export function transferCaution(row: Fact, book: Book): string | undefined {
  const month = cell(row, 'month');
  if (month > book.firstOpenMonth) return undefined;
  return transferDoubt(book, row, positionAt(book, addMonths(month, -1)));
}

function oddTransfers({ book, month }: Survey): Raised[] {
  return book.factsIn('transfers', month).flatMap((row) => {
    const [subject, message] = [cell(row, 'pool'), transferCaution(row, book)];
    const keys = [`${month}/${subject}`];
    return message ? { check: 'pool', subject, message, kind: 'transfers', keys } : [];
  });
}
