import type { Book, CloseStep } from '#accounting/book';
import type { Fact } from '#accounting/events';
import { cell } from '#accounting/fact-kind';
import { type Figure, given, named, total } from '#accounting/figures/figure';
import { DOLLARS } from '#accounting/figures/formats';
import { inNumbers } from '#accounting/figures/formula';
import { transfer } from '#accounting/journal';
import { type Month, addMonths, monthsBetween } from '#accounting/month';
import { interestOn, interestTerms } from '#pgva/rules/terms';
import { accrual } from './account-steps';
import { accountNamed, against, factsThrough, own } from './accounts';
import { type Worked, guarantee, ruleOf, termsOf } from './formulas';

/** One item of an account's rule for a year. Until it has a result, its amount is zero. */
export interface Working extends Worked {
  readonly rule: Fact;
  readonly result?: Fact;
  /** With its numbers filled in. */
  readonly formula: string;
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
  const rules = rulesFor(book, account, year);
  const others = rules
    .filter(({ rule }) => rule !== 'guarantee')
    .map((rule) => {
      const result = results.findLast(({ item }) => item === rule.item);
      const worked = result && ruleOf(rule).formula?.(termsOf(rule, result), book);
      return working(
        rule,
        worked ?? { amount: given(0, DOLLARS, { note: 'No result yet' }) },
        result,
      );
    });
  const guarantees = rules.filter(({ rule }) => rule === 'guarantee');
  return [
    ...others,
    ...guarantees.map((rule) => working(rule, guarantee(termsOf(rule), amountOf(others)))),
  ];
}

function working(rule: Fact, { amount, months }: Worked, result?: Fact): Working {
  const name = [rule.item, rule.rule].filter(Boolean).join(': ');
  const formula = amount.about.note ?? inNumbers(amount);
  return { rule, result, months, formula, amount: named(name, amount, { format: DOLLARS }) };
}

function amountOf(items: readonly Working[]): Figure {
  return total(
    items.map(({ amount }) => amount),
    DOLLARS,
  );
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
function carryingCosts(book: Book, through: Month, { year, before, after }: Revision): Figure[] {
  const spreadBefore = (items: readonly Working[], month: Month) =>
    items.flatMap(({ months = [] }) =>
      [...months].filter(([each]) => each < month).map(([, part]) => part),
    );
  return monthsBetween(book.monthsOfYear(Number(year))[0] ?? through, through).flatMap((month) => {
    const parts = [
      ...spreadBefore(after, month),
      ...spreadBefore(before, month).map((part) => part.neg()),
    ];
    const principal = named('amount spread over earlier months', total(parts), { folded: true });
    if (principal.value.isZero()) return [];
    return named(`carrying cost of ${month}`, interestOn(principal, interestTerms(book, month)));
  });
}

/** Books what the month's results add to the amounts already booked for their years. */
export const ruleAmounts: CloseStep = ({ book, month }) => ({
  drafts: revisionsIn(book, month).flatMap((revision) => {
    const account = accountNamed(book, revision.account);
    const earlier = named('booked on earlier results', amountOf(revision.before), { folded: true });
    const whole = amountOf(revision.after);
    const amount = named(
      `the rule's amount for ${revision.year}`,
      earlier.value.isZero() ? whole : whole.minus(earlier),
    );
    const carried = carryingCosts(book, month, revision);
    return [
      {
        type: 'deferral-rule',
        postings: transfer(amount, own(account, 'principal'), against(book, month, account)),
      },
      {
        type: 'deferral-carrying-cost',
        postings: carried.length ? accrual(total(carried), account) : [],
      },
    ];
  }),
});
