import { createHash } from 'node:crypto';
import { basename } from 'node:path';
import type { Findings } from '../findings';
import { type Grid, type Line, Unreadable, faultOf, textOf } from '../grid';
import { LIMITS } from '../limits';
import { NOTE_HEADINGS } from '../names';
import type { ReadOptions, Table, TableSchema } from '../schema';
import { say } from '../sentence';
import { gridsOf } from './formats/grids';
import { openSource } from './formats/source';
import {
  type Header,
  bestLayout,
  findHeader,
  isComplete,
  isNearlyComplete,
  kindNamed,
  topLines,
} from './headers/header-search';
import { checkLayout } from './headers/layout';
import { readKinds } from './headers/mapping';
import type { InputFile } from './list-files';
import { type Reading, TableReader } from './rows/table-reader';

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
  const grids = await gridsOf(source, head);
  const headers =
    'sheets' in grids
      ? await sheetHeaders(grids.sheets, file, reading)
      : [await textHeader(grids.splits, file, reading)];

  return headers.flatMap((header) => {
    const { sheet } = header.grid;
    const place = { file, ...(sheet !== undefined && { sheet }) };
    if (!checkLayout(header.layout, { ...place, row: header.line.number }, reading.findings))
      return [];
    return {
      kind: header.layout.schema.name,
      twin: header.twin,
      origin: { ...place, sha256 },
      content: source,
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

async function sheetHeaders(grids: Grid[], file: string, reading: Reading): Promise<Header[]> {
  const sheets: { grid: Grid; lines: Line[] }[] = [];
  for (const grid of grids) {
    if (grid.hidden && reading.options.markedRows === 'leave') {
      reading.findings.warn('Skipped: it is hidden.', { file, sheet: grid.sheet });
      continue;
    }
    const { lines, broken } = await topLines(grid);
    if (broken) throw broken;
    const isNotes = NOTE_HEADINGS.every((text, at) => textOf(lines[0]?.cells[at]) === text);
    if (lines.length && !isNotes) sheets.push({ grid, lines });
  }

  const found = sheets.map(({ grid, lines }) =>
    recognise(grid, lines, [grid.sheet ?? '', basename(file)], sheets.length === 1, reading),
  );
  const headers = sheets.flatMap(({ grid: { sheet } }, at) => {
    const header = found[at];
    const sameKind = found.filter((other) => other?.layout.schema === header?.layout.schema);
    const sums = header && isPivot(header) && sameKind.some((other) => other && !isPivot(other));
    if (header && !sums) return header;
    const why = sums ? 'it seems to sum up another sheet' : 'it is not a table of a known kind';
    reading.findings.warn(`Skipped: ${why}.`, { file, sheet });
    return [];
  });
  if (!headers.length) throw noTable(reading);
  return headers;
}

const isPivot = ({ layout, line }: Header) =>
  layout.outline !== undefined ||
  layout.fields.some(({ across, index }) => across ?? /^sum of /i.test(textOf(line.cells[index])));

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
    options,
    forced ?? ownName ?? fileName,
  );
  if (!header) return undefined;
  const { layout } = header;
  const named = layout.schema === (alone ? (forced ?? ownName ?? fileName) : ownName)?.schema;
  const meant =
    isComplete(layout) ||
    isNearlyComplete(layout) ||
    layout.score + Number(named) + Number(alone) > 2;
  // Among other sheets, figures by month could be revenues or customers.
  const unnamed = layout.fields.some(
    ({ across, measure, refusal }) => across && (refusal ?? !measure),
  );
  if (!meant || (unnamed && !alone && !named)) return undefined;
  if (forced) return { ...header, layout: header.as(forced) };
  const others = kinds.filter(({ schema }) => schema !== layout.schema);
  const rival = named ? undefined : bestLayout(others.map((kind) => header.as(kind)));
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
