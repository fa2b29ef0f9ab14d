import type { Book } from '#accounting/book';
import type { Fact } from '#accounting/events';
import type { Month } from '#accounting/month';
import { accountsOf } from './accounts';
import { lastYearEnd, settlingIn, yearEndRow } from './banked-gas';
import { billingsIn } from './clearing';
import { contractYear } from './settlement';
import { revisionsIn } from './workings';

/** By kind, the rows of earlier dates that a month's close uses. */
export function rowsUsed(book: Book, month: Month): Record<string, Fact[]> {
  const items = revisionsIn(book, month).flatMap(({ before, after }) => [...before, ...after]);
  const contracts = settlingIn(book, month);
  const yearEnds = contracts.map((each) => yearEndRow(book, each, lastYearEnd(each, month)));
  const averaged = contracts.flatMap((each, at) =>
    yearEnds[at]?.average_price ? [] : contractYear(lastYearEnd(each, month)),
  );
  return {
    'deferral-accounts': accountsOf(book),
    'deferral-rules': items.map(({ rule }) => rule),
    'deferral-results': items.flatMap(({ result }) => (result ? [result] : [])),
    'clearing-rates': billingsIn(book, month).map(({ rate }) => rate),
    'banked-gas-contracts': contracts,
    'banked-gas-year-ends': yearEnds.filter((row) => row.month),
    benchmarks: averaged.flatMap((each) => book.factsIn('benchmarks', each)),
  };
}
