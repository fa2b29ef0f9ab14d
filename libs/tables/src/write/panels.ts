import type { SheetColumn } from '../schema';

export const GAP = 2;
/** Text is not wrapped narrower than this; it goes under its row instead. */
const NARROWEST = 18;

export interface Measured {
  readonly column: SheetColumn;
  readonly figure: boolean;
  readonly width: number;
  /** Zero or empty in every row. */
  readonly idle: boolean;
}

export interface Plan {
  /** The columns of each panel, side by side. */
  readonly panels: readonly (readonly Measured[])[];
  /** Long text, shown under its row in the last panel. */
  readonly stacked: readonly Measured[];
  readonly omitted: readonly Measured[];
}

export const span = (columns: readonly Measured[]): number =>
  columns.reduce((sum, { width }) => sum + width + GAP, -GAP);

/** Gives up as little as it must to fit: idle columns, unwrapped text, and last a single panel. */
export function plan(all: readonly Measured[], width: number): Plan {
  const omitted = span(all) > width ? all.slice(1).filter(({ idle }) => idle) : [];
  const columns = all.filter((column) => !omitted.includes(column));
  const long = columns
    .slice(1)
    .filter((column) => !column.figure && column.width > NARROWEST)
    .sort((a, b) => b.width - a.width);

  for (let count = 0; count <= long.length; count++) {
    const stacked = long.slice(0, count);
    const beside = narrowed(
      columns.filter((column) => !stacked.includes(column)),
      width,
    );
    if (span(beside) <= width) return { panels: [beside], stacked, omitted };
  }
  const stacked = long.filter((column) => column.width > 2 * NARROWEST);
  const beside = narrowed(
    columns.filter((column) => !stacked.includes(column)),
    width,
  );
  return { panels: inPanels(beside, width), stacked, omitted };
}

function narrowed(columns: readonly Measured[], width: number): Measured[] {
  const capped = (most: number) =>
    columns.map((column) =>
      column.figure ? column : { ...column, width: Math.min(column.width, most) },
    );
  let most = width;
  while (most > NARROWEST && span(capped(most)) > width) most -= 1;
  return capped(most);
}

function inPanels(columns: readonly Measured[], width: number): Measured[][] {
  const keys = columns.slice(0, 1);
  for (const column of columns.slice(1, -1)) {
    if (column.figure || span([...keys, column]) > width * 0.45) break;
    keys.push(column);
  }
  const deal = (room: number) => {
    const panels: Measured[][] = [];
    for (const column of columns.slice(keys.length)) {
      const last = panels.at(-1);
      if (last && span([...last, column]) <= room) last.push(column);
      else panels.push([...keys, column]);
    }
    return panels.length ? panels : [keys];
  };
  // The least room that needs no more panels shares the columns out evenly.
  let room = width;
  while (room > 0 && deal(room - 1).length === deal(width).length) room -= 1;
  return deal(room);
}
