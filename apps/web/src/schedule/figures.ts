import { Total, isFigure } from '#tables/presentation';
import type { Cells, SheetColumn } from '#tables/schema';
import { grouped } from '#tables/thousands';

export const isZero = (figure = '') => !/[1-9]/.test(figure);

export const magnitude = (figure = '') => grouped(figure.replace(/^-(?=\d)/, ''));

/** A decimal string as an accountant writes it. Only its text is changed. */
export function accounting(figure = '', sign = ''): string {
  if (!isFigure(figure)) return figure;
  const text = sign + magnitude(figure);
  return figure.startsWith('-') && !isZero(figure) ? `(${text})` : text;
}

export function whoOwes(balance = ''): string {
  if (isZero(balance)) return 'Nothing is owed';
  return balance.startsWith('-') ? 'The utility owes customers' : 'Customers owe the utility';
}

export function totalOf(columns: readonly SheetColumn[], rows: readonly Cells[]): Cells {
  const total = new Total(columns);
  for (const row of rows) total.add(row);
  return total.cells;
}

/** Across sections, balances add up like movements. Only dollars do: sections share volumes. */
export function totalAcross(columns: readonly SheetColumn[], totals: readonly Cells[]): Cells {
  const dollars = columns.filter(({ unit, total }) => unit === '$' && total);
  return totalOf(
    dollars.map((column) => ({ ...column, total: 'sum' })),
    totals,
  );
}

export function groupBy(rows: readonly Cells[], column = ''): [string, Cells[]][] {
  const groups = new Map<string, Cells[]>();
  for (const row of rows) {
    const name = row[column] ?? '';
    if (!groups.get(name)?.push(row)) groups.set(name, [row]);
  }
  return [...groups];
}
