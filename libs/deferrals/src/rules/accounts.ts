import type { Book } from '#accounting/book';
import { type Decimal, sum } from '#accounting/decimal';
import type { Fact } from '#accounting/events';
import { type FactKind, type Reject, cell } from '#accounting/fact-kind';
import type { Account } from '#accounting/journal';
import type { Month } from '#accounting/month';
import { type Settings, isRole } from '#accounting/settings';
import type { Totals } from '#accounting/totals';

export const PARTS = ['principal', 'interest'] as const;
export type Part = (typeof PARTS)[number];

export type Faults = ReturnType<NonNullable<FactKind['check']>>;

const NUMBER_COLUMN = { principal: 'number', interest: 'interest_number' } as const;

export const ACCOUNT = {
  name: 'account',
  type: 'text',
  note: 'An account declared in deferral-accounts.',
} as const;

/** The declared accounts, in order of their short names. */
export function accountsOf(book: Book): Fact[] {
  return book.factsIn('deferral-accounts', book.firstMonth);
}

/** A row of an undated kind, by its key. */
export function declared(book: Book, kind: string, key: string | undefined): Fact | undefined {
  return book.months
    .get(book.firstMonth)
    ?.facts.get(kind)
    ?.get(key ?? '');
}

/** For a name that a posted row holds: an account in use cannot be voided. */
export function accountNamed(book: Book, name: string | undefined): Fact {
  const account = declared(book, 'deferral-accounts', name);
  if (!account) throw new Error(`The account ${name ?? ''} is not declared.`);
  return account;
}

export function requireAccount(
  book: Book,
  row: Fact,
  column: string,
  reject: Reject,
): Fact | undefined {
  const account = declared(book, 'deferral-accounts', row[column]);
  if (account) return account;
  const names = accountsOf(book).map((each) => cell(each, 'account'));
  reject(
    column,
    `The book has not declared the account ${cell(row, column)}.`,
    `Declare it in deferral-accounts${names.length ? `, or use one of: ${names.join(', ')}` : ''}.`,
  );
  return undefined;
}

/** Where an account's principal or interest is booked. */
export function own(account: Fact, part: Part): Account {
  return {
    role: `deferral_${part}`,
    account: cell(account, NUMBER_COLUMN[part]),
    deferral: cell(account, 'account'),
  };
}

/** The book's settings up to a month, oldest first. Later ones must not change what it booked. */
export function settingsThrough(book: Book, month: Month): Settings[] {
  const amendments = book.amendments.filter(({ from }) => from <= month);
  return [book.firstSettings, ...amendments.map(({ settings }) => settings)];
}

/** The other side of an entry. A number of the book's own stands for its role, even once renumbered. */
export function against(
  book: Book,
  month: Month,
  account: Fact,
  number = cell(account, 'against'),
): Account {
  const deferral = cell(account, 'account');
  const [role = ''] =
    settingsThrough(book, month)
      .flatMap(({ accounts }) => Object.entries(accounts))
      .find(([, each]) => each === number) ?? [];
  return isRole(role)
    ? { role, deferral }
    : { role: 'deferral_against', account: number, deferral };
}

/**
 * What figures hold for an account: its own lines, and those that others book to its number. That
 * is how PGVA entry 4 reaches the TSDA without a second entry.
 */
export function held(figures: Totals, account: Fact, part: Part, entry?: string): Decimal {
  const number = account[NUMBER_COLUMN[part]];
  const matches = [
    { role: `deferral_${part}`, deferral: account.account },
    { role: 'transactional_services', account: number },
    { role: 'deferral_against', account: number },
  ];
  return sum(matches.map((each) => figures.amount(entry ? { ...each, entry } : each)));
}

/** Principal and interest together. */
export function balance(figures: Totals, account: Fact, entry?: string): Decimal {
  return sum(PARTS.map((part) => held(figures, account, part, entry)));
}

/** A standing kind's rows up to a month, or in all months, oldest first. */
export function factsThrough(book: Book, kind: string, last?: Month): Fact[] {
  return book
    .monthsWith(kind)
    .filter((month) => !last || month <= last)
    .flatMap((month) => book.factsIn(kind, month));
}

/** The names that rows count under a prefix, in any month. */
export function countedUnder(book: Book, prefix: string): string[] {
  const names = [...book.months.values()].flatMap(({ inputs }) =>
    Object.keys(inputs.toJSON().quantities),
  );
  return [...new Set(names)]
    .filter((name) => name.startsWith(prefix))
    .map((name) => name.slice(prefix.length));
}
