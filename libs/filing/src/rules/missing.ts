import type { Book } from '#accounting/book';
import type { Fact } from '#accounting/events';
import { cell } from '#accounting/fact-kind';
import type { Month } from '#accounting/month';
import { annualPercentIn, priceIn } from '#pgva/rules/terms';
import type { Fault } from '#tables/schema';
import { groupBy } from './forecasts';
import { balancesLoad, buysGas } from './priced-plan';
import type { FilingRequest } from './request';
import { STRIP_DAYS, type Strip, stripPrice, unquotedDays } from './strip';

// What a proposal lacks. Each function names only what its rule would have read.

export function missingMonths(
  kind: string,
  present: readonly Month[],
  months: readonly Month[],
): Fault[] {
  const lacking = distinct(months).filter((month) => !present.includes(month));
  if (lacking.length === 0) return [];
  return [
    {
      problem: `There is no ${kind} row for ${lacking.join(', ')}.`,
      remedy: `Import ${kind} rows; a month with nothing takes a row of zero.`,
    },
  ];
}

export function missingDays({ window }: Strip, { stripEnd }: FilingRequest): Fault[] {
  if (window.length === STRIP_DAYS) return [];
  return [
    {
      problem: `The strip needs quotes on ${STRIP_DAYS} trade dates up to ${stripEnd}, and has ${window.length}.`,
      remedy: 'Import more quotes, or end the strip later.',
    },
  ];
}

export function missingQuotes(
  book: Book,
  quarter: Month,
  strip: Strip,
  plan: readonly Fact[],
): Fault[] {
  const benchmarked = plan
    .filter(balancesLoad)
    .map((row) => cell(row, 'month'))
    .filter((month) => month >= quarter || priceIn(book, month)?.parts);
  const needed = [
    ...plan.filter(buysGas).map((row) => [cell(row, 'index'), cell(row, 'month')] as const),
    ...benchmarked.map((month) => [book.settingsAt(month).benchmark_index, month] as const),
  ];
  const gaps = needed.flatMap(([index, month]) => {
    if (index === undefined) return [];
    if (!stripPrice(strip, index, month)) return { index, month, days: 'in the strip' };
    const days = month < quarter ? [] : unquotedDays(strip, index, month);
    return days.length ? { index, month, days: `on ${days.join(', ')}` } : [];
  });
  const faults = [...groupBy(gaps, ({ index, days }) => `${index} quote ${days}`)].map(
    ([what, group]) => ({
      problem: `There is no ${what} for delivery in ${distinct(group.map(({ month }) => month)).join(', ')}.`,
      remedy: 'Import those quotes.',
    }),
  );
  const unset = distinct(needed.flatMap(([index, month]) => (index === undefined ? month : [])));
  if (unset.length) {
    faults.push({
      problem: `The plan has balancing gas in ${unset.join(', ')}, when the book has no benchmark_index.`,
      remedy: 'Set it with "qram amend".',
    });
  }
  return faults;
}

/** A price or a rate that is in effect in the first projected month serves the later ones too. */
export function missingTerms(book: Book, quarter: Month, projected: readonly Month[]): Fault[] {
  const [first] = projected;
  if (!first) return [];
  const lacks = {
    prices: first < quarter && !priceIn(book, first),
    'interest-rates': !annualPercentIn(book, first),
  };
  return Object.entries(lacks)
    .filter(([, lacking]) => lacking)
    .map(([kind]) => ({
      problem: `No ${kind} row is in effect in ${first}.`,
      remedy: 'Import one effective by then.',
    }));
}

const distinct = (months: readonly Month[]) => [...new Set(months)].sort();
