import type { Book } from '#accounting/book';
import { cell } from '#accounting/fact-kind';
import type { Month } from '#accounting/month';
import type { Capability } from '#commands/capability';
import { holidays } from '#filing/kinds/holidays';
import { linkEstimate } from '#pgva/commands/link-estimate';
import { describeOpening, rowsPosted, takenBackBy, versionOf } from '#pgva/pgva';
import { estimatesStep } from '#pgva/rules/close-steps';
import { OWN_ACCOUNT, ownAccountName } from '#pgva/rules/entry-types';
import { inUnit, meteringOf } from '#pgva/rules/metering';
import { gasWarnings } from '#pgva/rules/warnings';
import { defineClause } from './book-file/define';
import { CLAUSE_KEYS, NESTED_KEYS } from './book-file/keys';
import { RATE_COMMANDS } from './commands/commands';
import { RATE_EVENT_TYPES } from './events/events';
import { USUAL, costForecastKind, kindsFor, tieOutKinds } from './kinds/kinds';
import { CONTINUITY_COLUMNS, continuitySheet } from './reports/continuity';
import { filingFindings } from './reports/filing-findings';
import { RATE_SETTINGS } from './reports/options';
import { ROLES, accountsOf, lineOf, nameOf, poolsOf } from './rules/accounts';
import { COST_RATE, clauseFindings } from './rules/checks';
import { interestStep, poolsStep } from './rules/close';
import { movesIn } from './rules/month';
import { openingOf } from './rules/opening';
import { RATES, nextRate, rateRow, rateText } from './rules/rates';
import { interestNames } from './rules/roll-forward';

const NAMES: Readonly<Record<string, { readonly name: string } | undefined>> = ROLES;

/** The accounts of a clause that sets a rate against sales, with the gas that goes through them. */
export const COST_OF_GAS = {
  name: 'cost-of-gas',
  kinds: kindsFor(USUAL),
  kindsFor: (charter) => [...kindsFor(charter), ...tieOutKinds(charter)],
  settings: CLAUSE_KEYS,
  nestedSettings: NESTED_KEYS,
  define: defineClause,
  accounts: ROLES,
  needsClasses: true,
  refusal: { code: 'bad-input', lacks: 'cost-of-gas clause' },
  // An older release stops at the first event, so the others need no mark.
  versionOf: (event) => ('charter' in event && event.charter.mechanism ? 7 : versionOf(event)),
  accountName: (line, book) =>
    line.role === OWN_ACCOUNT ? ownAccountName(line.account, book) : NAMES[line.role]?.name,
  commands: [linkEstimate],
  steps: [estimatesStep('gas_purchases'), poolsStep],
  lastSteps: [interestStep],
  opens: openingOf,
  uses: (book, month) => ({
    'gas-rates': book.inEffect('gas-rates', month),
    'interest-rates': book.inEffect('interest-rates', month),
    ...takenBackBy(book, month),
  }),
  storageMoves: movesIn,
  approvedPrice: COST_RATE,
  warnings: gasWarnings,
  checks: [clauseFindings],
  inEffect: (book, month) => ({ 'gas-rates': ratesInWords(book, month) }),
  bearInterest: interestNames,
  balances: (totals, book) =>
    accountsOf(book).map((held) => ({
      name: nameOf(held),
      principal: totals.amount(lineOf(held)),
      interest: totals.amount(lineOf(held, 'interest')),
    })),
  describeOpening(book) {
    const held = book.opening.quantity(meteringOf(book).named('inventory'));
    return `${describeOpening(book)} Storage holds ${inUnit(book, held)}.`;
  },
  closeSheet: {
    columns: CONTINUITY_COLUMNS,
    of: (book, months) => continuitySheet(book, months, 'booked'),
  },
  status({ book }) {
    const { currency, unit, price } = meteringOf(book);
    const own = { currency, unit: unit.symbol, rate_unit: price.unit, pools: poolsOf(book) };
    return { posted: rowsPosted(book), fields: { pgva: false, mechanism: 'cost-of-gas', ...own } };
  },
  reports: async () => (await import('./reports/reports')).CLAUSE_REPORTS,
} satisfies Capability;

/** The next rate, from forecasts, and its way to approval. */
export const GAS_RATE_FILING = {
  name: 'gas-rate',
  kinds: [costForecastKind(USUAL), holidays],
  kindsFor: (charter) => [costForecastKind(charter)],
  settings: RATE_SETTINGS,
  refusal: { code: 'cannot-propose', lacks: 'cost-of-gas rate' },
  versionOf: (event) => ('fact' in event && event.kind === holidays.name ? 7 : 1),
  commands: RATE_COMMANDS,
  events: RATE_EVENT_TYPES,
  findings: filingFindings,
  status: ({ book }) => ({ fields: { next_rate: nextRate(book) } }),
  reports: async () => (await import('./reports/reports')).RATE_REPORTS,
} satisfies Capability;

function ratesInWords(book: Book, month: Month): string | undefined {
  const rows = poolsOf(book)
    .map((pool) => rateRow(book, month, pool))
    .filter((row) => row !== undefined);
  if (rows.length < poolsOf(book).length) return undefined;
  return rows
    .map((row) => {
      const [cost = '', adjustment = ''] = RATES.map((rate) => rateText(book, row[rate]));
      const whole = `${cost} ${adjustment.startsWith('-') ? '−' : '+'} ${adjustment.replace('-', '')}`;
      return `${cell(row, 'pool')} ${whole} ${meteringOf(book).price.unit} from ${cell(row, 'effective')}, ${cell(row, 'order')}`;
    })
    .join('; ');
}
