import { labelled } from '#accounting/book';
import { fixed } from '#accounting/decimal';
import type { Fact } from '#accounting/events';
import { cell } from '#accounting/fact-kind';
import type { Reading, Report } from '#projections/report';
import { nameOf } from '#projections/reports/gl';
import { eitherOf } from '#projections/row-shape';
import { dollars, texts } from '#projections/schedule';
import type { Listing } from '#tables/schema';
import { accountsIn, balancesAfter, tiesOf } from '../rules/tie-out';
import { MONTH, monthOf, monthTitle } from './review';
import { Reviewer, closedUpTo } from './reviewer';

const tieColumns = ({ isSplit = false, isExplained = false }) => [
  ...texts('account', 'name', ...(isSplit ? ['component'] : [])),
  dollars('general_ledger', 'none'),
  { ...dollars('ledger', 'none'), label: 'This ledger' },
  dollars('difference', 'none'),
  ...(isExplained
    ? [dollars('explained', 'none'), dollars('unexplained', 'none'), { name: 'items' }]
    : []),
];

export const tieOut: Report = {
  name: 'tie-out',
  needs: ['control-balances'],
  job: 'month end',
  note: "The general ledger's balances beside this ledger's, after the month's close.",
  example: '--month 2014-01',
  options: [MONTH],
  ...eitherOf(tieColumns({}), tieColumns({ isSplit: true, isExplained: true })),
  run: (reading) => tieOutSheet(reading),
};

const ITEM_COLUMNS = [
  ...texts('reference', 'month', 'account', 'component'),
  dollars('amount', 'none'),
  ...texts('memo', 'cleared'),
];

export const reconciliation: Report = {
  name: 'reconciling-items',
  needs: ['reconciling-items'],
  job: 'month end',
  note: "The reconciling items that are outstanding at a month's end.",
  example: '--month 2014-01',
  options: [MONTH],
  columns: ITEM_COLUMNS,
  run: (reading) => itemsSheet(reading),
};

async function tiedOut(reading: Reading) {
  const month = monthOf(reading);
  const book = closedUpTo(reading.book, month);
  const controls = [];
  for await (const { fact } of reading.log.facts('control-balances', { from: month, to: month }))
    controls.push(fact);
  const outstanding = await new Reviewer(reading.log).outstandingItems(month);
  const balances = balancesAfter(book, month);
  const ties = balances ? tiesOf(controls, outstanding, balances) : [];
  const unplaced = outstanding.filter(
    (item) => ties.length && !ties.some(({ items }) => items.includes(item)),
  );
  const unplacedNotes = unplaced.length
    ? [
        `These items explain no balance of ${month}: ${references(unplaced)}. Give each the account of a control balance, and the same part of it.`,
      ]
    : [];
  return { month, book, controls, outstanding, balances, ties, unplacedNotes };
}

const references = (items: readonly Fact[]) =>
  items.map((item) => cell(item, 'reference')).join(', ');

export async function tieOutSheet(reading: Reading): Promise<Listing> {
  const { month, book, controls, balances, ties, unplacedNotes } = await tiedOut(reading);
  const lines = balances?.lines() ?? [];
  const [isSplit, isExplained] = [
    controls.some(({ component }) => component),
    ties.some(({ items }) => items.length),
  ];
  const rows = ties.map(({ control, theirs, ours, difference, items, explained, unexplained }) => {
    const names = accountsIn(control).flatMap((account) => {
      const line = lines.find((each) => each.account === account);
      return line ? nameOf(line, book, true) : [];
    });
    return {
      account: cell(control, 'account'),
      name: names.join(' + ') || 'No balance in this ledger',
      ...(isSplit && { component: control.component ?? '' }),
      general_ledger: fixed(theirs),
      ledger: fixed(ours),
      difference: fixed(difference),
      ...(isExplained && {
        explained: fixed(explained),
        unexplained: fixed(unexplained),
        items: references(items),
      }),
    };
  });
  const note = !controls.length
    ? `No control balances are posted for ${month}.`
    : !balances && `${month} cannot be closed yet, so it has no balances to tie out.`;
  return {
    title: monthTitle('Tie-out at the end of', reading),
    columns: labelled(book.rulebook, tieColumns({ isSplit, isExplained })),
    rows,
    notes: note ? [note] : unplacedNotes,
  };
}

export async function itemsSheet(reading: Reading): Promise<Listing> {
  const { month, outstanding, unplacedNotes } = await tiedOut(reading);
  return {
    title: monthTitle('Reconciling items at the end of', reading),
    columns: labelled(reading.book.rulebook, ITEM_COLUMNS),
    rows: outstanding.map((item) => ({ component: '', cleared: '', ...item })),
    notes: outstanding.length ? unplacedNotes : [`No item is outstanding at the end of ${month}.`],
  };
}
