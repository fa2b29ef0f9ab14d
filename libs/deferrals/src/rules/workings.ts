import type { Book } from '#accounting/book';
import type { CloseStep, Closing } from '#accounting/close';
import { type Decimal, ZERO, sum } from '#accounting/decimal';
import type { Fact } from '#accounting/events';
import { cell } from '#accounting/fact-kind';
import { entry, transfer } from '#accounting/journal';
import { type Month, addMonths, monthsBetween } from '#accounting/month';
import { interestOn } from '#pgva/rules/month-close';
import { annualPercentIn } from '#pgva/rules/terms';
import { accrual } from './account-steps';
import { accountNamed, against, factsThrough, own } from './accounts';
import { type Worked, guarantee, ruleOf } from './formulas';

/** One item of an account's rule for a year. Until it has a result, its amount is zero. */
export interface Working extends Worked {
  readonly rule: Fact;
  readonly result?: Fact;
}

/** An account's rows with the latest year on or before this one. They replace earlier ones whole. */
export function rulesFor(book: Book, account: string, year: string): Fact[] {
  const rows = book
    .factsIn('deferral-rules', book.firstMonth)
    .filter((row) => row.account === account && cell(row, 'year') <= year);
  return rows.filter((row) => row.year === rows.at(-1)?.year);
}

/** What an account's rule gives for a year, on the latest results stated by a month. */
export function workings(book: Book, account: string, year: string, by: Month): Working[] {
  const results = factsThrough(book, 'deferral-results', by).filter(
    (row) => row.account === account && row.year === year,
  );
  const items = rulesFor(book, account, year).map((rule): Working => {
    const result = results.findLast(({ item }) => item === rule.item);
    const worked = result && ruleOf(rule).formula?.({ ...rule, ...result }, book);
    return { rule, result, amount: ZERO, formula: 'No result yet', ...worked };
  });
  const others = items.filter(({ rule }) => rule.rule !== 'guarantee');
  const guarantees = items.filter((item) => !others.includes(item));
  return [
    ...others,
    ...guarantees.map(({ rule }) => ({ rule, ...guarantee(rule, total(others)) })),
  ];
}

export function total(items: readonly { readonly amount: Decimal }[]): Decimal {
  return sum(items.map(({ amount }) => amount));
}

/** A year's amount, before and after the results that a month states. */
export interface Revision {
  readonly account: string;
  readonly year: string;
  readonly before: readonly Working[];
  readonly after: readonly Working[];
}

export function revisionsIn(book: Book, month: Month): Revision[] {
  const stated = new Map(
    book
      .factsIn('deferral-results', month)
      .map(({ account = '', year = '' }) => [`${account}/${year}`, { account, year }]),
  );
  return [...stated.values()].map(({ account, year }) => ({
    account,
    year,
    before: workings(book, account, year, addMonths(month, -1)),
    after: workings(book, account, year, month),
  }));
}

/** The interest that an amount spread over past months would have earned, through this month. */
export function carryingCosts(
  book: Book,
  through: Month,
  { year, before, after }: Revision,
): { month: Month; principal: Decimal; amount: Decimal }[] {
  const spreadBefore = (items: readonly Working[], month: Month) =>
    total(
      items.flatMap(({ months = [] }) =>
        [...months].filter(([each]) => each < month).map(([, part]) => part),
      ),
    );
  return monthsBetween(book.monthsOfYear(Number(year))[0] ?? through, through).flatMap((month) => {
    const principal = spreadBefore(after, month).minus(spreadBefore(before, month));
    if (principal.isZero()) return [];
    const terms: Pick<Closing, 'month' | 'settings' | 'annualPercent'> = {
      month,
      settings: book.settingsAt(month),
      annualPercent: annualPercentIn(book, month) ?? ZERO,
    };
    return { month, principal, amount: interestOn(principal, terms) };
  });
}

/** Books what the month's results add to the amounts already booked for their years. */
export const ruleAmounts: CloseStep = ({ book, month, settings }) => ({
  entries: revisionsIn(book, month).flatMap((revision) => {
    const account = accountNamed(book, revision.account);
    const amount = total(revision.after).minus(total(revision.before));
    const postings = transfer(amount, own(account, 'principal'), against(book, month, account));
    const carried = total(carryingCosts(book, month, revision));
    return [
      ...entry('deferral-rule', settings, postings),
      ...entry('deferral-carrying-cost', settings, accrual(carried, account)),
    ];
  }),
});
