import type { FactKind } from '#accounting/book';
import { type Reject, keyOf } from '#accounting/fact-kind';
import { settleFact } from '#accounting/facts';
import { alternativesOf } from '#tables/alternatives';
import { columnOf } from '#tables/row-words';
import type { Fault, Row, Table } from '#tables/schema';
import { say } from '#tables/sentence';
import type { Work } from '../work';
import { type Candidate, isAdded } from './candidate';
import type { Lookups } from './lookups';

/** The row as it would be stored, or nothing if the faults say why it cannot be. */
export function settleRow(
  { book, faults }: Work,
  lookups: Lookups,
  kind: FactKind,
  { origin: { file, sha256, sheet } }: Table,
  { number: row, cells, unread: given, signedGoods }: Row,
): Candidate | undefined {
  const { rates, exchange = '' } = kind;
  const lacksRate = !!rates?.lacks(cells);
  // A date that cannot be read may be the one that decides the rate.
  const isDated =
    !given || !Object.keys(given).some((name) => columnOf(kind, name)?.type === 'date');
  const found = rates && lacksRate && isDated ? lookups.rateOf(rates, cells) : undefined;

  let unread: Record<string, Fault> | undefined;
  const setAside = (column: string, fault: Fault) => {
    const remedy =
      column === exchange
        ? say`Import its day’s rate into ${rates?.from ?? ''}, or put one in the row. ${fault.remedy}`
        : fault.remedy;
    (unread ??= {})[column] ??= { ...fault, file, sheet, row, remedy };
  };
  for (const column in given)
    if (given[column] && !(found && column === exchange)) setAside(column, given[column]);
  let sound = true as boolean;
  const reject: Reject = (column, problem, remedy) => {
    const fault = { file, sheet, row, column, value: cells[column], problem, remedy };
    if (isAdded(kind, column) || (lacksRate && column === exchange)) setAside(column, fault);
    else {
      sound = false;
      faults.add(fault);
    }
  };
  const whole = lookups.withCopy(
    kind,
    found ? { ...cells, [exchange]: found.rate } : cells,
    reject,
  );
  let fact = settleFact(book, kind, whole, reject);
  // A register lists a figure beside the one that it was worked out from.
  for (const [derived = '', basis = ''] of alternativesOf(kind))
    if (cells[basis] && cells[derived] && cells[derived] !== fact[derived]) {
      const problem = `${basis} is filled too, and gives ${fact[derived] ?? ''}.`;
      reject(derived, problem, 'Clear one of the two.');
    }
  if (!sound) return undefined;
  if (unread) fact = Object.fromEntries(Object.entries(fact).filter(([name]) => !unread?.[name]));
  const lookup = lacksRate ? (found ?? {}) : undefined;
  const source = { file, sha256, sheet, row };
  return { key: keyOf(kind, fact), fact, source, unread, signedGoods, lookup };
}
