import type { Book } from '#accounting/book';
import type { Fact } from '#accounting/events';
import type { Reject } from '#accounting/fact-kind';
import type { Role } from '#accounting/settings';
import { COMPONENTS } from '#pgva/rules/components';
import { readChoice } from '#tables/names';
import type { Cells, Column } from '#tables/schema';
import { ignoring, say } from '#tables/sentence';
import { accountsIn, componentsIn } from '../rules/tie-out';

// How a control balance, or an item that explains its difference, names a part of the ledger.

/** What a book's regulatory accounts are split into. */
export interface Split {
  readonly parts: readonly string[];
  /** The roles of the accounts that are. */
  readonly roles: readonly Role[];
  readonly note: string;
  /** Two accounts that a general ledger often keeps as one. */
  readonly example: string;
}

export const BY_COMPONENT: Split = {
  parts: COMPONENTS,
  roles: ['pgva_principal', 'pgva_interest', 'interest'],
  note: 'Only that part of a PGVA account.',
  example: '179.701+179.711',
};

export const accountColumn = ({ example }: Split): Column => ({
  name: 'account',
  type: 'text',
  names: 'account number',
  aliases: ['account number', 'account no', 'gl account'],
  note: `The account's number, or several joined by +, such as ${example}.`,
});

/** Text and no choice, since an old file may have a column of this name with other words in it. */
export const componentColumn = ({ parts, note }: Split): Column => ({
  name: 'component',
  type: 'text',
  among: parts,
  optional: true,
  note,
});

/** Words that name no component stay as they are, for the guard to refuse. */
export function settleComponents(row: Cells, split: Split): Fact {
  const { component: written } = row;
  if (written === undefined) return row;
  const read = (text: string) =>
    readChoice(text, { ...componentColumn(split), type: 'choice', choices: split.parts });
  const named = written.split(/[\s,;+]+(?!balancing)/i).map(read);
  return named.every((each) => typeof each === 'string')
    ? { ...row, component: split.parts.filter((each) => named.includes(each)).join(' ') }
    : row;
}

export function guardAccounts(fact: Fact, reject: Reject, book: Book, split: Split): void {
  const [accounts, components] = [accountsIn(fact), componentsIn(fact)];
  if (accounts.includes('') || new Set(accounts).size < accounts.length)
    reject('account', 'This does not name each account once.', `Write it like ${split.example}.`);
  if (!components.length) return;
  const part = book.rulebook.labels?.get('component')?.toLowerCase() ?? 'component';
  const otherwise = say`If the column means something else, ${ignoring(part)}.`;
  const kept = [book.firstSettings, ...book.amendments.map(({ settings }) => settings)].flatMap(
    (settings) => split.roles.map((role) => settings.accounts[role]),
  );
  const whole = accounts.find((each) => !kept.includes(each));
  if (!components.every((each) => split.parts.some((known) => known === each)))
    reject(
      'component',
      `This is not a ${part}.`,
      say`Use one of: ${split.parts.join(', ')}. ${otherwise}`,
    );
  else if (whole)
    reject(
      'component',
      `Account ${whole} is not kept by ${part}.`,
      say`Leave the ${part} empty. ${otherwise}`,
    );
}
