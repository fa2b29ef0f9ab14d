import { decimal, fixed } from '#accounting/decimal';
import { Total } from '#tables/presentation';
import type { Cells, Column, Place, SheetColumn } from '#tables/schema';
import { isRate } from '#tables/units';
import type { Kind } from '../registers/kinds';
import { described } from './words';

/** A row of a preview, as JSON gives it. */
export interface PreviewRow {
  readonly kind: string;
  readonly key: string;
  readonly status: string;
  readonly fact?: Cells;
  readonly before?: Cells;
  readonly source?: Place;
}

/** The kind's columns that some row fills. Amounts add up, but not rates, or the limits of a block. */
export function columnsOf(kind: Kind | undefined, rows: readonly PreviewRow[]): SheetColumn[] {
  if (!kind) return Object.keys(rows[0]?.fact ?? {}).map((name) => ({ name }));
  return kind.columns
    .filter(({ name }) => rows.some(({ fact, before }) => fact?.[name] ?? before?.[name]))
    .map((column) => {
      const own = {
        ...described(column),
        ...(column.type === 'decimal' && placesIn(rows, column)),
      };
      const adds = own.unit && !isRate(own.unit) && (kind.monthEnd ?? !column.optional);
      return adds ? { ...own, total: 'sum' } : own;
    });
}

export const placesOf = (figure = '') => figure.split('.')[1]?.length ?? 0;

/** A ratio is stored without its trailing zeros, so it takes as many places as its longest figure. */
const placesIn = (rows: readonly PreviewRow[], { name }: Column) => ({
  places: rows.reduce(
    (most, { fact, before }) => Math.max(most, placesOf(fact?.[name]), placesOf(before?.[name])),
    0,
  ),
});

/** A foreign cost as it is booked. Nothing for any other figure. */
export function converted(kind: Kind | undefined, { name, unit }: SheetColumn, fact: Cells = {}) {
  const [cost, rate] = [fact[name], fact[kind?.exchange ?? '']];
  return cost && rate && unit === '$' ? fixed(decimal(cost).times(rate)) : undefined;
}

const negated = (figure: string) => (figure.startsWith('-') ? figure.slice(1) : `-${figure}`);

/** Tells the estimates that others of these rows replace. They are not to count beside them. */
export function replacedAmong(facts: readonly Cells[]) {
  const named = new Set(facts.map(({ replaces }) => replaces));
  return ({ estimate, reference }: Cells = {}) => !!estimate && named.has(reference);
}

/** The total of the rows, and what posting them adds to the book. A foreign cost counts as it is booked. */
export function totalsOf(
  kind: Kind | undefined,
  columns: readonly SheetColumn[],
  rows: readonly PreviewRow[],
) {
  const summed = columns.filter(({ total }) => total);
  const [total, change] = [new Total(summed), new Total(summed)];
  const booked = (fact: Cells, sign = (figure: string) => figure): Cells =>
    Object.fromEntries(
      summed.map((column) => [
        column.name,
        sign(converted(kind, column, fact) ?? fact[column.name] ?? '0'),
      ]),
    );
  const posted = rows.map(({ status, fact, before }) => (status === 'unchanged' ? fact : before));
  const isReplaced = replacedAmong(rows.map(({ fact = {} }) => fact));
  const wasReplaced = replacedAmong(posted.map((fact = {}) => fact));
  for (const [at, { fact = {} }] of rows.entries()) {
    const [figures, before] = [booked(isReplaced(fact) ? {} : fact), posted[at]];
    total.add(figures);
    change.add(figures);
    if (before && !wasReplaced(before)) change.add(booked(before, negated));
  }
  return { total: total.cells, change: change.cells };
}
