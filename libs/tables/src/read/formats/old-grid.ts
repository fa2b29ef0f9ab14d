import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { type Grid, type RawCell, Unreadable, columnLetters } from '../../grid';
import { LIMITS } from '../../limits';
import { packageFile } from '../../package-files';
import { NumberFormat } from './number-format';
import type { OldBook, OldCell } from './old-worker';
import { SheetLines, heldGrid, tooManyCells, tooManySheets } from './sheet-lines';
import { damaged } from './source';
import { NumberCells, errorCell, unsavedCell } from './typed-cells';

const ERRORS: Readonly<Record<string, string>> = {
  0: '#NULL!',
  7: '#DIV/0!',
  15: '#VALUE!',
  23: '#REF!',
  29: '#NAME?',
  36: '#NUM!',
  42: '#N/A',
};

/** The sheets of a binary XLS or XLSB workbook, of Excel's XML of 2003, or of SYLK or DIF. */
export async function oldGrids(bytes: Uint8Array): Promise<Grid[]> {
  const book = await inThread(bytes);
  if (book === 'damaged') throw damaged();
  if (book === 'too many cells') throw tooManyCells();
  if (book === 'password')
    throw new Unreadable('This workbook has a password.', 'Save it without one.');
  if (book.sheets.length > LIMITS.sheets) throw tooManySheets();
  const formats = new Map<unknown, NumberFormat>();

  return book.sheets.map(({ name, hidden, hiddenRows, merges, cells }) => {
    const [sheet, numbers] = [new SheetLines(merges), new NumberCells(book.from1904)];
    const content = ([row, column, { t, v, z, f }]: OldCell): RawCell => {
      const address = () => columnLetters(column) + String(row);
      if (t === 'e') return errorCell(address(), ERRORS[String(v)] ?? '#ERROR');
      if (t === 'z' || v === undefined) return f === undefined ? '' : unsavedCell(address(), f);
      if (typeof v === 'object') return v.toISOString().slice(0, 10);
      if (typeof v !== 'number') return String(v);
      const format = formats.get(z) ?? new NumberFormat(typeof z === 'string' ? z : undefined);
      formats.set(z, format);
      return numbers.cell(String(v), format, address, f);
    };
    for (const [at, cell] of cells.entries()) {
      const [row, column] = cell;
      sheet.put(column, content(cell));
      if (cells[at + 1]?.[0] !== row) sheet.endRow(row, hiddenRows.has(row));
    }
    return heldGrid(sheet.take(), { sheet: name, hidden, cautions: numbers.cautions });
  });
}

async function inThread(bytes: Uint8Array): Promise<OldBook> {
  const worker = new Worker(packageFile('dist/libs/tables/src/read/formats/old-worker.js'), {
    workerData: bytes,
    resourceLimits: { maxOldGenerationSizeMb: LIMITS.oldFormatMib },
    execArgv: [],
    // The library prints what it does not understand.
    stdout: true,
    stderr: true,
  });
  try {
    const signal = AbortSignal.timeout(LIMITS.oldFormatSeconds * 1000);
    return ((await once(worker, 'message', { signal })) as [OldBook])[0];
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code !== 'ABORT_ERR' && code !== 'ERR_WORKER_OUT_OF_MEMORY') throw error;
    throw new Unreadable(
      `This workbook needs more than ${LIMITS.oldFormatSeconds} seconds or ${LIMITS.oldFormatMib} MiB to read.`,
      'Save it as XLSX or CSV.',
    );
  } finally {
    await worker.terminate();
  }
}
