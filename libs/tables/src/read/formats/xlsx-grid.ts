import { type CellObject, read, SSF, utils, type WorkBook, type WorkSheet } from '@e965/xlsx';
import { unzipSync, zipSync } from 'fflate';
import {
  type Grid,
  type Line,
  type RawCell,
  type TypedCell,
  Unreadable,
  columnLetters,
  textOf,
} from '../../grid';
import { LIMITS } from '../../limits';
import { grouped } from '../../thousands';
import { tooLarge } from './source';

const formats = SSF as {
  is_date(format: string): boolean;
  format(format: string, value: number): string;
};
const BATCH = 1000;
const DAY = 86_400_000;
const damaged = () =>
  new Unreadable(
    'This is not an XLSX workbook, or it is damaged.',
    'Open it and save it as XLSX or CSV.',
  );

export function xlsxGrids(bytes: Uint8Array): Grid[] {
  const book = open(bytes);
  const epoch = book.Workbook?.WBProps?.date1904 ? Date.UTC(1904, 0, 1) : Date.UTC(1899, 11, 30);
  return book.SheetNames.map((name, index) => {
    const sheet = book.Sheets[name];
    // The library leaves out a sheet that it cannot parse.
    if (!sheet) throw damaged();
    const hiddenRows = sheet['!rows']?.filter((row) => row.hidden).length ?? 0;
    const cautions = [
      book.Workbook?.Sheets?.[index]?.Hidden
        ? 'This sheet is hidden, and is read like the others.'
        : '',
      hiddenRows ? `Hidden rows are read like the others; there are ${grouped(hiddenRows)}.` : '',
      neverCalculated(sheet)
        ? 'Every formula has a saved value of zero. If that is wrong, recalculate the workbook and save it again.'
        : '',
    ].filter(Boolean);
    return { sheet: name, cautions, lines: () => linesOf(sheet, epoch) };
  });
}

/** Some programs write formulas with a zero in place of the result. */
function neverCalculated(sheet: WorkSheet): boolean {
  const rows = (sheet['!data'] ?? []) as (CellObject | undefined)[][];
  const any = (test: (value: unknown) => boolean) =>
    rows.some((row) => row.some((cell) => cell?.f !== undefined && test(cell.v)));
  return any((value) => value === 0) && !any((value) => value !== 0);
}

function open(bytes: Uint8Array): WorkBook {
  try {
    let unpacked = 0;
    // fflate unpacks no more than a part declares, so the parser only gets what was counted.
    const parts = unzipSync(bytes, {
      filter({ name, size, originalSize }) {
        if (!/\.(xml|rels)$/i.test(name)) return false;
        unpacked += Math.max(size, originalSize);
        if (unpacked > LIMITS.unpackedBytes)
          throw tooLarge('unpacked workbook', LIMITS.unpackedBytes);
        return true;
      },
    });
    if (!Object.keys(parts).some((name) => /workbook\d*\.xml$/i.test(name))) throw damaged();
    for (const [name, part] of Object.entries(parts)) {
      const whole = /<\/(\w+:)?worksheet>\s*$/.test(Buffer.from(part.subarray(-200)).toString());
      if (/worksheets\/[^/]+\.xml$/.test(name) && !whole) throw damaged();
    }
    return read(Buffer.from(zipSync(parts, { level: 0 }).buffer), {
      dense: true,
      nodim: true,
      // Stubs are formulas with no cached value; styles bring the hidden rows.
      sheetStubs: true,
      cellStyles: true,
      cellNF: true,
      cellText: false,
      cellHTML: false,
    });
  } catch (error) {
    throw error instanceof Unreadable ? error : damaged();
  }
}

function* linesOf(sheet: WorkSheet, epoch: number): Iterable<Line[]> {
  const rows = (sheet['!data'] ?? []) as (readonly (CellObject | undefined)[] | undefined)[];
  const tall = mergesByFirstRow(sheet);
  let merges: Merge[] = [];
  let batch: Line[] = [];
  for (const [index, row] of rows.entries()) {
    merges = [...merges.filter(({ e }) => e.r >= index), ...(tall.get(index) ?? [])];
    if (!row) continue;
    const cells = Array.from(row.slice(0, LIMITS.columns + 1), (cell, column) =>
      cell ? rawCell(cell, epoch, index, column) : '',
    );
    // A label merged over rows belongs to each of them; a figure would be counted twice.
    for (const { s, e } of merges) {
      const first = rows[s.r]?.[s.c];
      const cell = first ? rawCell(first, epoch, s.r, s.c) : '';
      if (!textOf(cell) || s.c > LIMITS.columns) continue;
      while (cells.length < s.c) cells.push('');
      cells[s.c] = {
        ...(typeof cell === 'string' ? { text: cell } : cell),
        merged: utils.encode_range(s, e),
      };
    }
    if (batch.push({ number: index + 1, cells }) < BATCH) continue;
    yield batch;
    batch = [];
  }
  yield batch;
}

type Merge = NonNullable<WorkSheet['!merges']>[number];

function mergesByFirstRow(sheet: WorkSheet): Map<number, Merge[]> {
  const merges = new Map<number, Merge[]>();
  for (const merge of sheet['!merges'] ?? []) {
    if (merge.e.r > merge.s.r) merges.set(merge.s.r, [...(merges.get(merge.s.r) ?? []), merge]);
  }
  return merges;
}

const ERRORS: Readonly<Record<string, string>> = {
  0: '#NULL!',
  7: '#DIV/0!',
  15: '#VALUE!',
  23: '#REF!',
  29: '#NAME?',
  36: '#NUM!',
  42: '#N/A',
};

function rawCell({ t, v, f, z }: CellObject, epoch: number, row: number, column: number): RawCell {
  const refused = (text: string, what: string, remedy: string): TypedCell => ({
    text,
    refusal: { problem: `Cell ${columnLetters(column)}${String(row + 1)} ${what}.`, remedy },
  });
  if (t === 'e')
    return refused(
      ERRORS[String(v)] ?? '#ERROR',
      'holds an error',
      'Mend the formula, or type the value.',
    );
  if (t === 'z' || v === undefined || (t === 'n' && !Number.isFinite(v))) {
    if (f === undefined)
      return t === 'n' && v !== undefined ? refused('#NUM!', 'is damaged', 'Type it again.') : '';
    return refused(
      `=${f}`,
      'is a formula with no saved value',
      'Open the workbook in a spreadsheet program and save it again.',
    );
  }
  if (typeof v !== 'number') return v instanceof Date ? v.toISOString().slice(0, 10) : String(v);

  const format = typeof z === 'string' ? z : 'General';
  const codes = format.replace(/"[^"]*"|[\\_*].|\[[^\]]*\]/g, '');
  const number = String(v);
  const date =
    v >= 1 && v < 120_000
      ? new Date(epoch + Math.floor(v + 1e-6) * DAY).toISOString().slice(0, 10)
      : undefined;
  if (format !== 'General' && formats.is_date(format)) {
    if (!date || !/[dy]|mmm/i.test(codes))
      return refused(
        number,
        'is formatted as a date or time, but holds no date',
        'Check its value and format.',
      );
    // Typing Mar-13 gives 13 March of the current year, shown without the year.
    if (/d/i.test(codes) && !/y/i.test(codes)) {
      return refused(
        date,
        'shows a day and month but hides its year',
        'Check the year, and give the cell a format that shows it.',
      );
    }
    return { text: date, date };
  }
  return {
    // A code such as 007 is often the number 7 in the format 000.
    text: /^0[0-]*0$/.test(codes) && Number.isInteger(v) ? formats.format(format, v) : number,
    number,
    percent: codes.includes('%'),
    scaled: /[0#],+(?![,0#?])/.test(codes),
    date: v >= 20_000 && v < 80_000 ? date : undefined,
  };
}
