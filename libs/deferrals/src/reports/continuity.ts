import type { Book, View } from '#accounting/book';
import { type Decimal, fixed, sum } from '#accounting/decimal';
import type { Fact } from '#accounting/events';
import { addMonths } from '#accounting/month';
import { type Totals, byKey } from '#accounting/totals';
import { type Report, closedMonths, dollars, titled } from '#projections/report';
import { accountsOf, balance } from '../rules/accounts';

/** The entry types behind each column. Any other entry that moves a balance is among `entries`. */
const ENTRY_TYPES = {
  opening: ['deferral-opening'],
  cleared: ['clearing', 'clearing-billing'],
  prior_period: ['prior-period'],
  interest: ['deferral-interest', 'deferral-carrying-cost'],
};

export const MOVEMENTS = ['entries', 'cleared', 'prior_period', 'interest'] as const;

export const deferralContinuity: Report = {
  name: 'deferral-continuity',
  note: 'Each deferral and variance account from opening to closing balance, by month.',
  run(reading) {
    const { book, view } = reading;
    const months = closedMonths(reading);
    const accounts = accountsShown(book, view);
    const balances = book.balancesAt(addMonths(months[0] ?? book.firstMonth, -1), view);
    const rows = months.flatMap((month) => {
      const figures = book.totals(month, view);
      const rows = accounts.map((account) => ({
        month,
        account: account.account ?? '',
        ...rollForward(balance(balances, account), figures, account),
      }));
      balances.carry(figures);
      return rows;
    });
    return {
      title: titled('Deferral account continuity', reading),
      sections: 'account',
      columns: [
        { name: 'month' },
        { name: 'account' },
        dollars('opening', 'first'),
        ...MOVEMENTS.map((name) => dollars(name)),
        dollars('closing', 'last'),
      ],
      rows,
      notes: [
        accounts.length
          ? 'Customers owe a debit balance, and are owed a credit balance.'
          : 'The book has declared no accounts. "qram template deferral-accounts" starts the table.',
      ],
    };
  },
};

/** An account that was voided stays in the booked view if closed months hold lines of it. */
export function accountsShown(book: Book, view: View): Fact[] {
  const booked = view === 'booked' ? book.closedMonths() : [];
  const names = booked.flatMap((month) =>
    book
      .totals(month, view)
      .lines()
      .flatMap(({ deferral }) => deferral ?? []),
  );
  const accounts = [...names.map((account): Fact => ({ account })), ...accountsOf(book)];
  const byName = new Map(accounts.map((each) => [each.account ?? '', each]));
  return [...byName].sort(byKey).map(([, account]) => account);
}

function rollForward(before: Decimal, figures: Totals, account: Fact): Record<string, string> {
  const of = (column: keyof typeof ENTRY_TYPES) =>
    sum(ENTRY_TYPES[column].map((entry) => balance(figures, account, entry)));
  const opening = before.plus(of('opening'));
  const closing = before.plus(balance(figures, account));
  const [cleared, priorPeriod, interest] = [of('cleared'), of('prior_period'), of('interest')];
  return {
    opening: fixed(opening),
    entries: fixed(closing.minus(sum([opening, cleared, priorPeriod, interest]))),
    cleared: fixed(cleared),
    prior_period: fixed(priorPeriod),
    interest: fixed(interest),
    closing: fixed(closing),
  };
}
