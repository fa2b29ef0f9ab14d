import type { Book } from '#accounting/book';
import type { FigureRow, Layout } from '#projections/schedule';
import type { SheetColumn } from '#tables/schema';
import { meteringOf } from '../rules/metering';

// The reports that both mechanisms share are laid out in m³. A book with a unit of its own has
// `sold_quantity` where that has `sold_m3`.

const renamed = (name: string) => name.replace(/^volume_m3$|(_)m3$/, '$1quantity');

export const inOwnUnit = (
  columns: readonly SheetColumn[],
  unit = "the book's unit",
): SheetColumn[] =>
  columns.map((column) =>
    column.unit === 'm³' ? { ...column, name: renamed(column.name), unit } : column,
  );

export const rowInUnit = (book: Book, row: FigureRow): FigureRow =>
  meteringOf(book).isOwn
    ? Object.fromEntries(Object.entries(row).map(([name, value]) => [renamed(name), value]))
    : row;

export function inBookUnit<Laid extends Layout>(book: Book, layout: Laid): Laid {
  const { isOwn, unit } = meteringOf(book);
  if (!isOwn) return layout;
  const columns = inOwnUnit(layout.columns, unit.symbol);
  return { ...layout, columns, rows: layout.rows.map((row) => rowInUnit(book, row)) };
}
