import { createHash } from 'node:crypto';
import { basename } from 'node:path';
import type { Findings } from '../findings';
import { type Grid, type Line, Unreadable, faultOf } from '../grid';
import { LIMITS } from '../limits';
import type { ReadOptions, Table, TableSchema } from '../schema';
import { say } from '../sentence';
import { csvGrids } from './formats/csv-grid';
import { type Source, openSource, tooLarge } from './formats/source';
import {
  type Header,
  bestLayout,
  findHeader,
  isComplete,
  isNearlyComplete,
  kindNamed,
  topLines,
} from './headers/header-search';
import { checkLayout, layOut } from './headers/layout';
import { readKinds } from './headers/mapping';
import type { InputFile } from './list-files';
import { type Reading, TableReader } from './table-reader';

export { openJson } from './json-table';
export { type InputFile, listFiles } from './list-files';

/** Finds the tables in the files and checks their headers. Rows are checked as they are read. */
export async function openFiles(
  files: readonly InputFile[],
  schemas: readonly TableSchema[],
  options: ReadOptions,
  findings: Findings,
): Promise<Table[]> {
  const kinds = readKinds(schemas, options, findings);
  if (!kinds) return [];
  if (options.kind !== undefined && !schemas.some(({ name }) => name === options.kind)) {
    const remedy = `Use one of: ${schemas.map(({ name }) => name).join(', ')}.`;
    findings.fault({
      column: '--kind',
      value: options.kind,
      problem: 'There is no such kind.',
      remedy,
    });
    return [];
  }
  const tables: Table[] = [];
  for (const file of files) {
    try {
      tables.push(...(await openFile(file, { kinds, options, findings })));
    } catch (error) {
      findings.fault({ file: file.name, ...faultOf(error) });
    }
  }
  return tables;
}

async function openFile({ path, name: file }: InputFile, reading: Reading): Promise<Table[]> {
  const source = await openSource(path);
  const hash = createHash('sha256');
  let head: Buffer | undefined;
  for await (const chunk of source.chunks()) {
    head ??= chunk;
    hash.update(chunk);
  }
  if (!head) throw new Unreadable('The file is empty.', 'Save it again, with its header.');
  const sha256 = hash.digest('hex');
  const signature = head.subarray(0, 4).toString('hex');
  if (signature === 'd0cf11e0') {
    throw new Unreadable(
      'This is an old XLS workbook, or one with a password.',
      'Save it as XLSX without a password.',
    );
  }
  const headers =
    signature === '504b0304'
      ? await sheetHeaders(source, file, reading)
      : [await textHeader(await csvGrids(source, head), file, reading)];

  return headers.flatMap((header) => {
    const { sheet, cautions = [] } = header.grid;
    const place = { file, ...(sheet !== undefined && { sheet }) };
    if (!checkLayout(header.layout, { ...place, row: header.line.number }, reading.findings))
      return [];
    for (const text of cautions) reading.findings.warn(text, place);
    return {
      kind: header.layout.schema.name,
      twin: header.twin,
      origin: { ...place, sha256 },
      rows: () => new TableReader(header, place, reading).rows(),
    };
  });
}

async function textHeader(grids: readonly Grid[], file: string, reading: Reading): Promise<Header> {
  let closest: Header | undefined;
  let failure: Unreadable | undefined;
  for (const grid of grids) {
    const { lines, broken } = await topLines(grid);
    const header = recognise(grid, lines, [basename(file)], true, reading);
    if (header && isComplete(header.layout)) return header;
    if (header && header.layout.score > (closest?.layout.score ?? -1)) closest = header;
    failure ??= broken;
  }
  if (closest) return closest;
  throw failure ?? noTable(reading);
}

async function sheetHeaders(source: Source, file: string, reading: Reading): Promise<Header[]> {
  if (source.size > LIMITS.workbookBytes) throw tooLarge('workbook', LIMITS.workbookBytes);
  const chunks: Buffer[] = [];
  for await (const chunk of source.chunks()) chunks.push(chunk);
  const { xlsxGrids } = await import('./formats/xlsx-grid');
  const grids = xlsxGrids(Buffer.concat(chunks));
  const all = await Promise.all(grids.map(async (grid) => ({ grid, ...(await topLines(grid)) })));
  const sheets = all.filter(({ lines }) => lines.length);

  const headers = sheets.flatMap(({ grid, lines }) => {
    const header = recognise(
      grid,
      lines,
      [grid.sheet ?? '', basename(file)],
      sheets.length === 1,
      reading,
    );
    if (!header)
      reading.findings.warn('Skipped: it is not a table of a known kind.', {
        file,
        sheet: grid.sheet,
      });
    return header ?? [];
  });
  if (!headers.length) throw noTable(reading);
  return headers;
}

/** The grid's header, even a faulty one, if the grid is meant as a table. */
function recognise(
  grid: Grid,
  lines: readonly Line[],
  names: readonly string[],
  alone: boolean,
  { kinds, options }: Reading,
): Header | undefined {
  const forced = kinds.find(({ schema }) => schema.name === options.kind);
  const [ownName, fileName] = names.map((name) => kindNamed(name, kinds));
  const header = findHeader(
    grid,
    lines,
    forced && alone ? [forced] : kinds,
    forced ?? ownName ?? fileName,
  );
  if (!header) return undefined;
  const { layout } = header;
  const named = layout.schema === (alone ? (forced ?? ownName ?? fileName) : ownName)?.schema;
  const meant =
    isComplete(layout) ||
    isNearlyComplete(layout) ||
    layout.score + Number(named) + Number(alone) > 2;
  if (!meant) return undefined;
  if (forced) return { ...header, layout: layOut(layout.headings, forced) };
  const others = kinds.filter(({ schema }) => schema !== layout.schema);
  const rival = named ? undefined : bestLayout(layout.headings, others);
  return rival && isComplete(rival) && rival.score === layout.score
    ? { ...header, twin: rival.schema.name }
    : header;
}

function noTable({ kinds, options }: Reading): Unreadable {
  const named = kinds.find(({ schema }) => schema.name === options.kind)?.schema;
  return new Unreadable(
    `No header of ${named?.name ?? 'a known kind of table'} is in the first ${String(LIMITS.titleRows)} rows.`,
    named
      ? say`Head the columns ${named.columns.map(({ name }) => name).join(', ')}, or name them with ${{ set: ['map'] }}.`
      : say`Start from a template, or ${{ set: ['kind'], verb: 'pass' }} or ${{ set: ['map'] }}. The kinds are: ${kinds.map(({ schema }) => schema.name).join(', ')}.`,
  );
}
