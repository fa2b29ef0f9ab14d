import {
  costOfGas,
  interest,
  inventoryOf,
  renumbering,
  revaluation,
  rider,
  variance,
} from '#pgva/rules/month-close';
import { type Price, annualPercentIn, benchmarkIn, priceIn } from '#pgva/rules/terms';
import type { Fault } from '#tables/schema';
import type { Book } from './book';
import { type Decimal, fixed } from './decimal';
import type { MonthClosed } from './events';
import type { Entry } from './journal';
import type { Month } from './month';
import { Refusal } from './refusal';
import type { Settings } from './settings';
import type { Totals } from './totals';

/** What a rule of the close works from. */
export interface Closing {
  readonly book: Book;
  readonly month: Month;
  readonly settings: Settings;
  readonly price: Price;
  readonly annualPercent: Decimal;
  /** Restated balances at the previous close. */
  readonly opening: Totals;
  /** The month's inputs, and what the earlier rules of this close have booked. */
  readonly figures: Totals;
}

export type CloseStep = (closing: Closing) => {
  readonly entries: readonly Entry[];
  /** The workings worth keeping beside the entries. */
  readonly quantities?: Readonly<Record<string, Decimal>>;
};

/** Works out a close. Real closes, restatements, verification and forecasts all come through here. */
export function closeMonth(
  book: Book,
  month = book.firstOpenMonth,
  opening = book.balances,
): MonthClosed {
  const lacking = lacksToClose(book, month, opening);
  const price = priceIn(book, month);
  const annualPercent = annualPercentIn(book, month);
  if (lacking.length || !price || !annualPercent) {
    throw new Refusal('cannot-close', `${month} cannot be closed.`, lacking);
  }
  const figures = book.inputs(month).copy();
  const closing = {
    book,
    month,
    settings: book.settingsAt(month),
    price,
    annualPercent,
    opening,
    figures,
  };
  const entries: Entry[] = [];
  const quantities: Record<string, string> = {};
  for (const step of [
    renumbering,
    revaluation,
    variance,
    rider,
    interest,
    ...book.rulebook.steps,
    costOfGas,
  ]) {
    const outcome = step(closing);
    figures.addEntries(outcome.entries).addQuantities(outcome.quantities);
    entries.push(...outcome.entries);
    for (const [name, value] of Object.entries(outcome.quantities ?? {}))
      quantities[name] = value.toFixed();
  }
  return { type: 'MonthClosed', month, quantities, entries };
}

export function lacksToClose(book: Book, month: Month, opening: Totals): Fault[] {
  const inputs = book.inputs(month);
  const price = priceIn(book, month);
  const lacking: Fault[] = [];
  const lack = (problem: string, remedy: string) => lacking.push({ problem, remedy });
  if (!price)
    lack(`No utility price is in effect in ${month}.`, 'Import a prices row effective by then.');
  if (!annualPercentIn(book, month)) {
    lack(
      `No interest rate is in effect in ${month}.`,
      'Import an interest-rates row effective by then.',
    );
  }
  if (inputs.quantity('delivery_rows').isZero()) {
    lack(`${month} has no deliveries.`, 'Import them; a row of zero will do.');
  }
  if (price?.parts && inputs.quantity('balancing_rows').gt(0) && !benchmarkIn(book, month)) {
    lack(
      `${month} has balancing purchases but no benchmark.`,
      'Import a benchmarks row for the month.',
    );
  }
  const { closingM3 } = inventoryOf(book, month, opening);
  if (closingM3.lt(0)) {
    lack(
      `${month} would end with a negative inventory of ${fixed(closingM3, 3)} m³.`,
      'Import the missing purchases or the measured storage, or check the units of the deliveries.',
    );
  }
  return lacking;
}

/** With `through`, months that are already closed are passed over, so it is harmless to repeat. */
export function checkCloseOrder(book: Book, month: Month, through: boolean): void {
  const next = book.firstOpenMonth;
  if (month < book.firstMonth) {
    throw new Refusal(
      'cannot-close',
      `The book starts in ${book.firstMonth}. The next month to close is ${next}.`,
    );
  }
  if (month < next && !through) {
    throw new Refusal(
      'month-closed',
      `${month} is already closed. The next month to close is ${next}.`,
    );
  }
  if (month > next && !through) {
    throw new Refusal(
      'cannot-close',
      `Months close in order, and ${next} is still open. Close it first, or add --through.`,
    );
  }
}
