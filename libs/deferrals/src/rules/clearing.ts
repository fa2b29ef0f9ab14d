import type { Book } from '#accounting/book';
import type { CloseStep } from '#accounting/close';
import { type Decimal, decimal, round, sum } from '#accounting/decimal';
import type { Fact } from '#accounting/events';
import { cell } from '#accounting/fact-kind';
import { entry, transfer } from '#accounting/journal';
import { type Month, monthsBetween } from '#accounting/month';
import { deliveredName } from '#pgva/kinds/deliveries';
import { PARTS, accountNamed, factsThrough, own } from './accounts';

/** Approved interest joins the rebate account's principal, as in the order's entries. */
export const clearing: CloseStep = ({ book, month, settings }) => ({
  entries: book.factsIn('clearing-balances', month).flatMap((row) => {
    const rebates = own(accountNamed(book, row.rebate_account), 'principal');
    const postings = PARTS.flatMap((part) =>
      transfer(decimal(row[part]), rebates, own(accountNamed(book, row.account), part)),
    );
    return entry('clearing', settings, postings);
  }),
});

export interface Billing {
  /** Its row of clearing-rates. */
  readonly rate: Fact;
  /** The first and last months of the deliveries billed. */
  readonly months: readonly [Month, Month];
  readonly volumeM3: Decimal;
  readonly amount: Decimal;
}

export function deliveredM3(
  book: Book,
  months: readonly Month[],
  rateClass: string,
  service: string,
): Decimal {
  const name = deliveredName(rateClass, service);
  return sum(months.map((month) => book.inputs(month).quantity(name)));
}

/** Unlike Rider C, clearings run side by side: a later one does not replace an earlier one. */
export function billingsIn(book: Book, month: Month): Billing[] {
  return factsThrough(book, 'clearing-rates', month)
    .filter((rate) => month <= cell(rate, 'to'))
    .map((rate) => {
      const { rate_class = '', service = '', volumes_from = month, volumes_to = month } = rate;
      const months = [volumes_from, volumes_to] as const;
      const volumeM3 = deliveredM3(book, monthsBetween(...months), rate_class, service);
      const amount = round(volumeM3.times(cell(rate, 'unit_rate')).div(100));
      return { rate, months, volumeM3, amount };
    });
}

export const billing: CloseStep = ({ book, month, settings }) => {
  const postings = billingsIn(book, month).flatMap(({ rate, amount }) => {
    const { rate_class, rebate_account } = rate;
    return transfer(
      amount,
      { role: 'receivables', rate_class, deferral: rebate_account },
      { ...own(accountNamed(book, rebate_account), 'principal'), rate_class },
    );
  });
  return { entries: entry('clearing-billing', settings, postings) };
};
