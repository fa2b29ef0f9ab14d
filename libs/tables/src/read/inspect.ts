import { alternativesOf } from '../alternatives';
import { type Line, Unreadable, columnLetters, isBlank, textOf } from '../grid';
import { LIMITS } from '../limits';
import { readChoice } from '../names';
import type { TableSchema } from '../schema';
import {
  IGNORE,
  type SavedMapping,
  type ShownCode,
  type ShownColumn,
  type ShownTable,
  type TableMapping,
  mappingKey,
} from '../table-mapping';
import { foreignTo, homeOf, isHome, stemOf } from '../units';
import { gridsOf } from './formats/grids';
import { openSource } from './formats/source';
import { type Header, headingsOf } from './headers/header-search';
import { readHeading } from './headers/headings';
import { readWording } from './headers/wording';
import { type Layout, keysOf } from './headers/layout';
import type { InputFile } from './list-files';
import { isKnownUnder } from './meaning/qualifiers';
import { NAMED_ROLES } from './meaning/vocabulary';
import { type Opening, type Part, lineWith, partsOf } from './parts';
import { isIgnored, reusable } from './reusable';
import { oddity, suspicion } from './rows/odd-rows';

export { readMappings } from './headers/mapping';
export { listFiles } from './list-files';

export interface Wanted {
  /** Rows to show besides the first. */
  readonly rows?: readonly number[];
  /** List each column's codes, which takes a pass over the whole file. */
  readonly codes?: boolean;
}

const MOST_CODES = 200;

function unitsIn(schema: TableSchema): string[] {
  const foreign = foreignTo(schema);
  const money = ['$', '$000', '$ millions', '¢', foreign, `${foreign} 000s`, 'EUR', 'GBP'];
  return [...money, '%', 'bps', ...(schema.units?.offered ?? [])];
}

function directionsIn(schema: TableSchema) {
  const [home, foreign] = [homeOf(schema), foreignTo(schema)];
  return { direct: `${home} per ${foreign}`, inverse: `${foreign} per ${home}` };
}

/** Each sheet of a file as an import would see it, whether or not it could be imported. */
export async function inspectFile(
  { path, name: file }: InputFile,
  opening: Opening,
  saved: readonly SavedMapping[],
  wanted: Wanted,
): Promise<ShownTable[]> {
  const grids = await gridsOf(await openSource(path));
  const tables: ShownTable[] = [];
  for (const part of await partsOf(grids, file, opening))
    tables.push({ file, ...(await shown(part, wanted)), fits: fitting(saved, part) });
  return tables;
}

async function shown(part: Part, wanted: Wanted): Promise<Omit<ShownTable, 'file' | 'fits'>> {
  const { grid, lines, header, reading, skipped } = part;
  const number = header?.line.number ?? part.row ?? likelyHeader(lines);
  const at = lines.findIndex((line) => line.number === number);
  const given = headingsOf(
    lines[at] ?? { number, cells: [] },
    lines[at + 1],
    reading.kinds,
  ).headings;
  const { further, codes } = await scan(part, wanted);
  const rows = [...lines.filter((line) => line.number), ...further].map((line) => ({
    number: line.number,
    cells: Array.from(line.cells.slice(0, LIMITS.columns), (cell) =>
      textOf(cell).slice(0, LIMITS.cellCharacters + 1),
    ),
  }));
  const length = Math.max(0, ...rows.map(({ cells }) => cells.findLastIndex(Boolean) + 1));
  const headings = Array.from({ length }, (_, index) => given[index] ?? '');
  const schema =
    header?.layout.schema ??
    reading.kinds.find((kind) => kind.schema.name === reading.options.kind)?.schema;
  const columns = keysOf(headings).map((key, index): ShownColumn => {
    const heading = headings[index] ?? '';
    return {
      letter: columnLetters(index),
      heading,
      key,
      ...(header && readAs(header.layout, index, reading.options.settings?.strict)),
      ...(reading.kinds.some((kind) => readWording(heading, kind.schema).measure) && {
        has_unit: true,
      }),
      codes: codes.get(index),
    };
  });
  const needed = schema?.columns.filter(({ optional }) => !optional).map(({ name }) => name) ?? [];
  return {
    sheet: grid.sheet,
    skipped,
    schema: schema && { ...schema, units: undefined },
    units: schema && unitsOf(schema),
    header_row: number,
    columns,
    lacking: header?.layout.lacking ?? [
      ...needed,
      ...alternativesOf(schema ?? {}).map((names) => names.join(' or ')),
    ],
    rows,
    reusable: header && reusable(header, reading.options),
  };
}

/** The first of the rows with the most words. */
function likelyHeader(lines: readonly Line[]): number {
  const words = ({ cells }: Line) =>
    cells.filter((cell) => /^\D*\p{L}{2}/u.test(textOf(cell).slice(0, 100))).length;
  return lines.toSorted((a, b) => words(b) - words(a))[0]?.number ?? 1;
}

function roleAt({ spares }: Layout, index: number) {
  const role = spares.find((spare) => spare.index === index)?.role;
  const name = role === 'type' ? 'document_type' : role;
  return role && name && NAMED_ROLES.includes(name) ? { role, name } : undefined;
}

function readAs(
  layout: Layout,
  index: number,
  strict = false,
): Pick<ShownColumn, 'read_as' | 'unit'> {
  const field = layout.fields.find((each) => each.index === index);
  if (!field) return { read_as: isIgnored(layout, index) ? IGNORE : roleAt(layout, index)?.name };
  const { column, side, measure, open, fiscal, direction } = field;
  if (column.type === 'month') return { read_as: column.name, ...(fiscal && { unit: 'fiscal' }) };
  if (direction) return { read_as: column.name, unit: directionsIn(layout.schema)[direction] };
  const isSure = !open && !field.refusal && !(strict && field.doubt);
  if (!isSure && !open) return { read_as: side ?? column.name };
  const own = column.type === 'decimal' && isSure ? column.unit : undefined;
  return { read_as: side ?? column.name, unit: measure?.name ?? own };
}

/** The name under which a column's codes are mapped, and what one of them is read as. */
function codingAt(layout: Layout, index: number) {
  const column = layout.fields.find((each) => each.index === index)?.column;
  const { role, name = column?.name ?? '' } = roleAt(layout, index) ?? {};
  if (role ? role === 'year' : column?.type !== 'choice') return undefined;
  return (text: string): string | undefined => {
    const coded = layout.mapping.codes.get(name)?.get(mappingKey(text)) ?? text;
    if (role) return isKnownUnder(role, coded, layout.schema) ? coded : undefined;
    const value = column?.type === 'choice' && readChoice(coded, column);
    return typeof value === 'string' ? value : undefined;
  };
}

const isRow = (line: Line, header: Header) =>
  suspicion(line, header.layout) !== 'total' && !oddity(line, header, []);

async function scan({ grid, lines, header }: Part, { rows = [], codes }: Wanted) {
  const last = lines.at(-1)?.number ?? Infinity;
  const unseen = new Set(rows.filter((row) => row > last));
  const further: Line[] = [];
  const coded = (codes ? (header?.layout.headings ?? []) : []).flatMap((_, index) => {
    const read = header && codingAt(header.layout, index);
    return read ? { index, read, counts: new Map<string, number>() } : [];
  });
  try {
    for await (const batch of unseen.size || coded.length ? grid.lines() : []) {
      for (const line of batch) {
        if (unseen.delete(line.number) && !isBlank(line)) further.push(line);
        if (!header || line.number <= header.end) continue;
        for (const { index, counts } of coded) {
          const text = textOf(line.cells[index]).slice(0, 200);
          const count = counts.get(text);
          if (count ?? (text && counts.size < MOST_CODES && isRow(line, header)))
            counts.set(text, (count ?? 0) + 1);
        }
      }
      if (!unseen.size && !coded.length) break;
    }
  } catch (error) {
    // What came before the damage is still worth seeing, and an import names the fault.
    if (!(error instanceof Unreadable)) throw error;
  }
  const listed = coded.map(({ index, read, counts }): [number, ShownCode[]] => [
    index,
    [...counts].map(([text, count]) => ({ text, rows: count, value: read(text) })),
  ]);
  return { further, codes: new Map(listed) };
}

function unitsOf(schema: TableSchema): Record<string, string[]> {
  const unitsFor = (name: string, stem: string) =>
    unitsIn(schema).filter((unit) => {
      const { column, measure } = readHeading(`${stem} (${unit})`, schema) ?? {};
      if (column?.name !== name || column.type !== 'decimal' || !measure) return false;
      if (column.unitIn) return /^(money|.*\/)/.test(measure.dimension);
      return isHome(measure.currency, schema) || schema.exchange !== undefined;
    });
  return Object.fromEntries(
    schema.columns.map((column) => [
      column.name,
      column.name === schema.exchange
        ? Object.values(directionsIn(schema))
        : unitsFor(column.name, stemOf(column)),
    ]),
  );
}

function fitting(saved: readonly SavedMapping[], { lines, reading }: Part): TableMapping[] {
  const size = ({ headings = [] }: TableMapping) => headings.length;
  return saved
    .flatMap(({ name, tables }) => {
      const own = tables.find(
        ({ headings }) => headings?.length && lineWith(headings, lines, reading.kinds),
      );
      return own ? { ...own, name } : [];
    })
    .sort((a, b) => size(b) - size(a));
}
