import type { Findings } from '../../findings';
import { cellOf, textOf } from '../../grid';
import type { Cells, Column, Place, ReadOptions } from '../../schema';
import { cellReader, missing } from './cell-reader';
import { Conventions } from './conventions';
import { FigureReader } from './figures';

/** Reads one record, such as settings or flags, by the rules for a table's cells. */
export function readValues(
  columns: readonly Column[],
  record: Readonly<Record<string, unknown>>,
  place: Place,
  findings: Findings,
  options: ReadOptions = {},
): Cells {
  const conventions = new Conventions(options, true);
  const cells: Record<string, string> = {};
  for (const column of columns) {
    const cell = cellOf(Object.hasOwn(record, column.name) ? record[column.name] : undefined);
    const reader = cellReader(column, conventions);
    const value = reader.read(cell);
    const here = { ...place, column: column.name };
    if (typeof value !== 'string') findings.fault({ ...here, value: textOf(cell), ...value });
    else if (!value && !column.optional) findings.fault({ ...here, ...missing(column) });
    else if (value) {
      cells[column.name] = value;
      if (reader instanceof FigureReader && reader.rounded) {
        findings.warn(`${textOf(cell)} is rounded to ${value}.`, here);
      }
    }
  }
  return cells;
}
