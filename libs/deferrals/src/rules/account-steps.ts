import type { Book } from '#accounting/book';
import type { CloseStep } from '#accounting/close';
import { type Decimal, decimal } from '#accounting/decimal';
import type { Fact } from '#accounting/events';
import { type Posting, entry, transfer } from '#accounting/journal';
import type { Month } from '#accounting/month';
import type { Totals } from '#accounting/totals';
import { interestOn } from '#pgva/rules/month-close';
import { PARTS, accountNamed, accountsOf, declared, held, own, settingsThrough } from './accounts';

export const openingBalances: CloseStep = ({ book, month, settings }) => {
  if (month !== book.firstMonth) return { entries: [] };
  const postings = accountsOf(book).flatMap((account) =>
    PARTS.flatMap((part) =>
      transfer(decimal(account[`opening_${part}`]), own(account, part), { role: 'opening' }),
    ),
  );
  return { entries: entry('deferral-opening', settings, postings) };
};

/**
 * Entry 4 is booked to the book's transactional services number, which is normally the TSDA's own,
 * and then there is nothing to do. Where the two differ, its amounts are moved to the TSDA.
 */
export const entryFour: CloseStep = ({ book, month, settings, opening, figures }) => {
  const role = 'transactional_services';
  const numbered = (number: string) => accountsOf(book).find((each) => each.number === number);
  const [current, ...earlier] = settingsThrough(book, month)
    .map(({ accounts }) => numbered(accounts[role]))
    .reverse();
  const move = (amount: Decimal, to: Fact) => transfer(amount, own(to, 'principal'), { role });
  if (current) {
    // A renumbering in favour of a successor must not take the old account's balance with it.
    const renumbered = accountsOf(book)
      .filter((each) => each !== current)
      .flatMap((each) =>
        move(figures.amount({ entry: 'renumbering', role, account: each.number }).neg(), each),
      );
    return { entries: entry('deferral-transfer', settings, renumbered) };
  }
  const tsda = earlier.find(Boolean) ?? declared(book, 'deferral-accounts', 'TSDA');
  const postings = tsda ? move(opening.amount({ role }).plus(figures.amount({ role })), tsda) : [];
  return { entries: entry('deferral-transfer', settings, postings) };
};

/** The principal on which a month's interest accrues, given the balances at the previous close. */
export function earning(book: Book, month: Month, opening: Totals, account: Fact): Decimal {
  return month === book.firstMonth
    ? decimal(account.opening_principal)
    : held(opening, account, 'principal');
}

export function accrual(amount: Decimal, account: Fact): Posting[] {
  return transfer(amount, own(account, 'interest'), {
    role: 'interest',
    deferral: account.account,
  });
}

export const deferralInterest: CloseStep = (closing) => {
  const { book, month, settings, opening } = closing;
  const postings = accountsOf(book).flatMap((account) =>
    accrual(interestOn(earning(book, month, opening, account), closing), account),
  );
  return { entries: entry('deferral-interest', settings, postings) };
};

/** The last of the month's movements, so that nothing is left behind. */
export const rollovers: CloseStep = ({ book, month, settings, opening, figures }) => ({
  entries: book.factsIn('deferral-rollovers', month).flatMap((row) => {
    const [from, to] = [accountNamed(book, row.account), accountNamed(book, row.successor)];
    const postings = PARTS.flatMap((part) =>
      transfer(
        held(opening, from, part).plus(held(figures, from, part)),
        own(to, part),
        own(from, part),
      ),
    );
    return entry('deferral-rollover', settings, postings);
  }),
});
