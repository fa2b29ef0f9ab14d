// Runs in a thread with a memory limit, since the library's work follows ranges and not cells.
import { parentPort, workerData } from 'node:worker_threads';
import { type CellObject, type WorkSheet, read, utils } from '@e965/xlsx';
import { LIMITS } from '../../limits';
import type { Merge } from './sheet-lines';

export type OldCell = readonly [
  row: number,
  column: number,
  cell: Pick<CellObject, 't' | 'v' | 'z' | 'f'>,
];

export interface OldSheet {
  readonly name: string;
  readonly hidden: boolean;
  readonly hiddenRows: ReadonlySet<number>;
  readonly merges: readonly Merge[];
  /** In order of row. */
  readonly cells: readonly OldCell[];
}

export type OldBook =
  | { readonly from1904: boolean; readonly sheets: readonly OldSheet[] }
  | 'password'
  | 'too many cells'
  | 'damaged';

function cellsOf(sheet: WorkSheet): OldCell[] {
  return Object.keys(sheet)
    .filter((address) => !address.startsWith('!'))
    .flatMap((address): OldCell[] => {
      const { r, c } = utils.decode_cell(address);
      const { t, v, z, f } = sheet[address] as CellObject;
      return v === undefined && f === undefined ? [] : [[r + 1, c, { t, v, z, f }]];
    })
    .sort(([a], [b]) => a - b);
}

function readBook(bytes: Uint8Array): OldBook {
  // Stubs are formulas with no saved value, and styles bring the hidden rows.
  const book = read(Buffer.from(bytes), {
    sheetStubs: true,
    cellStyles: true,
    cellNF: true,
    cellText: false,
    cellHTML: false,
    UTC: true,
  });
  const sheets: OldSheet[] = [];
  let count = 0;
  for (const [index, name] of book.SheetNames.entries()) {
    const sheet = book.Sheets[name];
    // The library leaves out a sheet that it cannot parse.
    if (!sheet) return 'damaged';
    const cells = cellsOf(sheet);
    if ((count += cells.length) > LIMITS.heldCells) return 'too many cells';
    sheets.push({
      name,
      cells,
      hidden: !!book.Workbook?.Sheets?.[index]?.Hidden,
      hiddenRows: new Set(sheet['!rows']?.flatMap(({ hidden }, at) => (hidden ? at + 1 : []))),
      merges: (sheet['!merges'] ?? []).map(({ s, e }) => ({
        column: s.c,
        first: s.r + 1,
        last: e.r + 1,
      })),
    });
  }
  return { from1904: !!book.Workbook?.WBProps?.date1904, sheets };
}

try {
  parentPort?.postMessage(readBook(workerData as Uint8Array));
} catch (error) {
  parentPort?.postMessage(/password|encrypt/i.test(String(error)) ? 'password' : 'damaged');
}
