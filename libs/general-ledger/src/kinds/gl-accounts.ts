import type { FactKind } from '#accounting/book';
import { RATE_CLASS } from '#accounting/fact-kind';
import { COMPONENTS } from '#pgva/rules/components';
import { optionalText } from '#tables/optional-columns';
import { ANY_ACCOUNT, bookedIn, codeOf, fits } from '../rules/chart';

export const glAccounts: FactKind = {
  name: 'gl-accounts',
  job: 'month end',
  occasional: true,
  note: "Where this ledger's accounts go in the general ledger. Once it has a row, every line of a batch needs one.",
  key: ['account', 'component', 'rate_class', 'entry'],
  affectsCloses: 'none',
  readByRules: true,
  yields: true,
  columns: [
    {
      name: 'account',
      type: 'text',
      names: 'account number',
      note: `This ledger's account number, or the word ${ANY_ACCOUNT} for every account of an entry.`,
    },
    optionalText(
      'component',
      'Only the lines of this part of the account, as the journal names it.',
    ),
    { ...RATE_CLASS, optional: true, note: 'Only the lines of this class.' },
    optionalText('entry', 'Only the lines of this type of entry.'),
    {
      name: 'gl_account',
      type: 'text',
      aliases: ['their account', 'general ledger account'],
      note: "The general ledger's account, with dashes between any segments.",
    },
    {
      name: 'name',
      type: 'text',
      optional: true,
      aliases: ['account name', 'gl name', 'gl account name'],
      note: "Its name there; by default this ledger's.",
    },
    {
      name: 'party',
      type: 'text',
      optional: true,
      aliases: ['vendor', 'customer'],
      note: 'The vendor or customer, which some systems need on payables and receivables.',
    },
  ],
  // One spelling of each, so that a row that comes back from a workbook keeps its key.
  settle(row, reject, _settings, { charter }) {
    const { account = '', entry, component } = row;
    const isAny = [ANY_ACCOUNT, '*'].includes(account.toLowerCase());
    if (isAny && !entry)
      reject(
        'account',
        'This would send every line to one account, where they would cancel out.',
        'Give an account number, or name the entry.',
      );
    const parts: readonly string[] = charter.pools ?? COMPONENTS;
    const known = component && parts.find((each) => codeOf(each) === codeOf(component));
    return {
      ...row,
      ...(isAny && { account: ANY_ACCOUNT }),
      ...(known && { component: known }),
      ...(entry && { entry: codeOf(entry) }),
    };
  },
  // A mistyped row fits nothing, and its lines would go by a wider row in silence.
  caution(row, book) {
    const narrowed = [row.component, row.rate_class, row.entry].filter(Boolean).join(', ');
    const isUsed = () =>
      book.closedMonths().some((month) => bookedIn(book, month).some((line) => fits(row, line)));
    return narrowed && book.closedThrough && !isUsed()
      ? `No line of a closed month is in account ${row.account ?? ''} with ${narrowed}. Check that row of gl-accounts against the journal.`
      : undefined;
  },
};
