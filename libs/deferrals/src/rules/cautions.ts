import type { Book } from '#accounting/book';
import { cell } from '#accounting/fact-kind';
import { type Month, addMonths } from '#accounting/month';
import { accountsOf } from './accounts';
import { contractsOf, volumeName } from './banked-gas';
import { pastZeroWarning } from './cleared-once';
import { workings } from './workings';

/** What a close would count as zero, though it has probably just not been imported, or clear twice. */
export function cautions(book: Book, month: Month): string[] {
  return [
    ...missingResults(book, month),
    ...missingVolumes(book, month),
    ...book.factsIn('clearing-balances', month).flatMap((row) => pastZeroWarning(row, book) ?? []),
  ];
}

function missingResults(book: Book, month: Month): string[] {
  const year = book.fiscalYearOf(month);
  if (month !== book.yearEnd(year)) return [];
  return accountsOf(book)
    .flatMap((account) => workings(book, cell(account, 'account'), String(year), month))
    .filter(({ rule, result }) => !result && rule.rule !== 'guarantee')
    .map(
      ({ rule }) =>
        `${[rule.account, rule.item].join(' ').trim()} has a rule but no result for ${year}, so it books nothing. Import deferral-results, now or in a later month.`,
    );
}

function missingVolumes(book: Book, month: Month): string[] {
  const flowed = (contract: string, each: Month) =>
    (['delivered_m3', 'taken_m3'] as const).some(
      (name) => !book.inputs(each).quantity(volumeName(name, contract)).isZero(),
    );
  return contractsOf(book)
    .map((contract) => cell(contract, 'contract'))
    .filter((contract) => flowed(contract, addMonths(month, -1)) && !flowed(contract, month))
    .map(
      (contract) =>
        `Contract ${contract} had banked-gas volumes last month, and has none in this one.`,
    );
}
