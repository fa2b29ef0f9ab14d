import {
  type Grid,
  type Line,
  type RawCell,
  type TypedCell,
  columnLetters,
  overLimit,
  textOf,
} from '../../grid';
import { LIMITS } from '../../limits';

export const BATCH = 500;

/** Cells merged over rows. Rows count from 1, and columns from 0. */
export interface Merge {
  readonly column: number;
  readonly first: number;
  readonly last: number;
}

/** Gathers a sheet's cells into lines. Its work follows the cells that are filled. */
export class SheetLines {
  lines: Line[] = [];
  private cells: (RawCell | undefined)[] = [];
  private struck?: number[];
  private readonly waiting = new Map<number, Merge[]>();
  private readonly running = new Map<number, { readonly last: number; readonly cell: RawCell }>();

  constructor(merges: readonly Merge[] = []) {
    for (const merge of merges) this.merge(merge);
  }

  merge(merge: Merge): void {
    if (!(merge.last > merge.first && merge.column < LIMITS.columns)) return;
    const others = this.waiting.get(merge.first);
    if (others) others.push(merge);
    else this.waiting.set(merge.first, [merge]);
  }

  put(column: number, cell: RawCell, struck = false): void {
    if (!cell) return;
    // One cell past the limit is kept, for the header to be refused by.
    this.cells[Math.min(column, LIMITS.columns)] = cell;
    if (struck && textOf(cell)) (this.struck ??= []).push(column);
  }

  endRow(number: number, hidden = false): void {
    const { cells, struck } = this;
    if (!cells.length) return;
    // A label merged over rows belongs to each of them; a figure would be counted twice.
    for (const { column, last } of this.waiting.get(number) ?? []) {
      const [first, letters] = [cells[column], columnLetters(column)];
      if (!first || !textOf(first)) continue;
      const merged = `${letters}${number}:${letters}${last}`;
      const { date, refusal } = typeof first === 'string' ? ({} as TypedCell) : first;
      const cell = { text: textOf(first), date, refusal, merged };
      this.running.set(column, { last, cell });
    }
    for (const [column, { last, cell }] of this.running) {
      if (last >= number) cells[column] = cell;
      else this.running.delete(column);
    }
    this.lines.push({ number, cells, hidden, struck });
    this.cells = [];
    this.struck = undefined;
  }

  take(): Line[] {
    return this.lines.splice(0);
  }
}

/** A grid whose lines are all in memory. */
export function heldGrid(lines: readonly Line[], rest: Omit<Grid, 'lines'> = {}): Grid {
  return {
    ...rest,
    *lines() {
      for (let at = 0; at < lines.length; at += BATCH) yield lines.slice(at, at + BATCH);
    },
  };
}

export const tooManyCells = (): Error =>
  overLimit(LIMITS.heldCells, 'cells', 'Save it as XLSX or CSV, which hold more.');

export const tooManySheets = (): Error => overLimit(LIMITS.sheets, 'sheets');
