import type { Book, FactKind } from '#accounting/book';
import { decimal, fixed, sum } from '#accounting/decimal';
import type { Fact } from '#accounting/events';
import { cell, keyOf } from '#accounting/fact-kind';
import { type Figure, total } from '#accounting/figures/figure';
import { type Mistake, type Voiding, mendedByVoids, voidCommand } from '#accounting/mistake';
import type { Month } from '#accounting/month';
import { PARTS, type Part } from '#pgva/rules/position';
import { accountNamed, factsThrough, heldBy } from './accounts';
import { cleared } from './clearing';

// An account's balance is cleared once, and billed once.

const [BALANCES, RATES] = ['clearing-balances', 'clearing-rates'];

/** The columns in which a repeat equals the first. Its order differs, or it would be the same row. */
const REPEATS: Readonly<Record<string, readonly string[]>> = {
  [BALANCES]: ['account', 'month', 'principal', 'interest'],
  [RATES]: ['rate_class', 'service', 'from', 'to', 'unit_rate'],
};

const clearedBy = (row: Fact) => decimal(row.principal).plus(decimal(row.interest));

/** The other rows that say the same. Rows of zero move nothing, and may repeat. */
function repeatsOf(book: Book, kind: string, row: Fact): Fact[] {
  if ([row.principal, row.interest, row.unit_rate].every((each) => decimal(each).isZero()))
    return [];
  return book
    .factsIn(kind, row.month ?? cell(row, 'from'))
    .filter((each) => each.order !== row.order)
    .filter((each) => REPEATS[kind]?.every((column) => each[column] === row[column]));
}

/** The rows that an order has in the same month, since a docket is mended for all or none. */
function rowsOfOrder(book: Book, kind: string, row: Fact): Voiding {
  const rows = book.factsIn(kind, row.month ?? cell(row, 'from'));
  return voiding(
    book,
    kind,
    rows.filter(({ order }) => order === row.order),
  );
}

function voiding(book: Book, kind: string, rows: readonly Fact[]): Voiding {
  return { kind, keys: rows.map((row) => keyOf(book.kind(kind), row)) };
}

export function refuseRepeat(kind: string): NonNullable<FactKind['guard']> {
  return (row, reject, book) => {
    const [first] = repeatsOf(book, kind, row);
    if (!first) return;
    const replacing = voidCommand(voiding(book, kind, [first]), 'Docket corrected');
    reject(
      'order',
      `The same ${kind === BALANCES ? `clearing of ${cell(row, 'account')}` : 'rate'} is there under ${cell(first, 'order')}, so customers would settle it twice.`,
      `If both are meant, add them up in one row. To replace the first, import this again after: ${replacing}`,
    );
  };
}

/** What the clearings of some months bring into an account, less what they take out of it. */
export function clearedInto(rows: readonly Fact[], name: string, part: Part): Figure[] {
  const incoming = rows.filter((row) => row.rebate_account === name && part === 'principal');
  return [
    ...incoming.flatMap((row) => PARTS.map((each) => cleared(row, each))),
    ...rows.filter((row) => row.account === name).map((row) => cleared(row, part).neg()),
  ];
}

/** The rates that bill to an account after a month. */
export function billingAfter(book: Book, name: string, month: Month): Fact[] {
  return factsThrough(book, RATES).filter(
    (rate) => rate.rebate_account === name && cell(rate, 'to') > month,
  );
}

export function pastZeroWarning(row: Fact, book: Book): string | undefined {
  const [name, month] = [cell(row, 'account'), cell(row, 'month')];
  const account = accountNamed(book, name);
  const open = factsThrough(book, BALANCES, month).filter(
    (each) => !book.isClosed(cell(each, 'month')),
  );
  const opening = book.closedThrough ? [] : [account.opening_principal, account.opening_interest];
  const left = book
    .balancesAt(month, 'restated')
    .amount(heldBy(account))
    .plus(sum(opening.map(decimal)))
    .plus(total(PARTS.flatMap((part) => clearedInto(open, name, part))).value)
    // Cleared into itself, an account keeps the amount until it is billed.
    .minus(
      sum(
        open
          .filter(isIntoItself)
          .filter((each) => each.account === name)
          .map(clearedBy),
      ),
    );
  if (!left.times(clearedBy(row)).lt(0)) return undefined;
  return `Clearing ${fixed(clearedBy(row))} from ${name} in ${month} under ${cell(row, 'order')} takes it past zero, to ${fixed(left)}. Check that this balance was not cleared before.`;
}

const isIntoItself = (row: Fact) => row.account === row.rebate_account;

export function clearingMistakes(book: Book): Mistake[] {
  return [BALANCES, RATES]
    .flatMap((kind) => repeated(book, kind))
    .concat(factsThrough(book, BALANCES).flatMap((row) => clearedWhileBilled(book, row)));
}

/** Of the rows that say the same, those of the last order stay: a corrected docket sorts later. */
function repeated(book: Book, kind: string): Mistake[] {
  const surplus = factsThrough(book, kind).filter(
    (row) =>
      repeatsOf(book, kind, row).some((other) => isKeptOver(other, row)) && !isGivenBack(book, row),
  );
  return [...new Set(surplus.map((row) => cell(row, 'order')))].map((order) => {
    const rows = surplus.filter((row) => row.order === order);
    const others = rows.flatMap((row) => repeatsOf(book, kind, row).map((each) => each.order));
    const problem = `The ${kind} of ${order} are posted again under ${[...new Set(others)].join(', ')}, so they are settled twice.`;
    return mendedByVoids(problem, [voiding(book, kind, rows)]);
  });
}

function isKeptOver({ order: kept = '' }: Fact, { order = '' }: Fact): boolean {
  return order === 'PROPOSED' || (kept !== 'PROPOSED' && kept > order);
}

/** The first release proposed a rebate account's whole balance, though bills were still to come. */
function clearedWhileBilled(book: Book, row: Fact): Mistake[] {
  const [name, month, order] = [cell(row, 'account'), cell(row, 'month'), cell(row, 'order')];
  if (decimal(row.principal).isZero() || isGivenBack(book, row)) return [];
  const earlier = billingAfter(book, name, '').filter(
    (rate) => cell(rate, 'from') < month && !decimal(rate.unit_rate).isZero(),
  );
  const isWholeAt = (at: Month) =>
    at < month &&
    earlier.some((rate) => cell(rate, 'from') <= at && at < cell(rate, 'to')) &&
    (['booked', 'restated'] as const).some((view) =>
      book
        .balancesAt(at, view)
        .amount(heldBy(accountNamed(book, name), 'principal'))
        .eq(cell(row, 'principal')),
    );
  const at = book.closedMonths().find(isWholeAt);
  if (!at) return [];
  const problem = `${order} clears the whole of ${name} at the end of ${at}, although an earlier clearing was still billing it, so it is settled twice.`;
  const voids = [BALANCES, RATES].map((kind) => rowsOfOrder(book, kind, row));
  const first = 'Take that clearing back, and propose it again.';
  return [
    mendedByVoids(
      problem,
      voids.filter(({ keys }) => keys.length),
      first,
    ),
  ];
}

/** A later clearing of the opposite sign has returned the excess. */
function isGivenBack(book: Book, row: Fact): boolean {
  const { account = row.rebate_account, month = cell(row, 'from'), unit_rate } = row;
  return factsThrough(book, BALANCES).some(
    (later) =>
      later.account === account &&
      cell(later, 'month') > month &&
      clearedBy(later)
        .times(unit_rate ?? clearedBy(row))
        .lt(0),
  );
}
