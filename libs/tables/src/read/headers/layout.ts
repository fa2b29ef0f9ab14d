import { alternativesOf, alternativesTo } from '../../alternatives';
import type { Faults } from '../../faults';
import { columnLetters } from '../../grid';
import { LIMITS } from '../../limits';
import { squash, wordsOf } from '../../names';
import type { Column, Fault, Place, ReadOptions } from '../../schema';
import { ignoring, say } from '../../sentence';
import { IGNORE, mappingKey } from '../../table-mapping';
import { grouped } from '../../thousands';
import { isRate, isSame, ownUnit } from '../../units';
import { type Role, TAX, roleOf } from '../meaning/vocabulary';
import { type Heading, findAlias, readHeading, resembles } from './headings';
import { readMapped, readOwn, targetOf } from './mapped';
import type { Kind } from './mapping';

export interface Field extends Heading {
  /** Negative for a column that only the headings of groups give. */
  readonly index: number;
  /** In a pivot table, what the heading gives each figure under it, such as its month. */
  readonly across?: readonly [column: string, value: string];
}

/** A column that holds no part of a row. */
export interface Spare {
  readonly index: number;
  readonly heading: string;
  /** For the option `ignore`. */
  readonly name: string;
  readonly role?: Role;
  readonly like?: Column;
}

/** A header as one kind of table would understand it. */
export interface Layout extends Kind {
  readonly headings: readonly string[];
  readonly fields: readonly Field[];
  readonly spares: readonly Spare[];
  /** The needed columns that are not there, in words. */
  readonly lacking: readonly string[];
  /** How many headings are this kind's, misspelt or not. */
  readonly score: number;
  /** A pivot table's column of totals. */
  readonly totalsAt?: number;
  /** A pivot table's one column of nested labels, and the innermost of them. */
  readonly outline?: { readonly index: number; readonly leaf: string };
  /** What was assumed, for the user to check. */
  readonly caution?: string;
}

type Headed = Pick<Layout, 'schema' | 'mapping' | 'headings'>;

export const nameOf = (heading: string, index: number) =>
  wordsOf(heading.slice(0, 60)).join('-') || `column-${columnLetters(index).toLowerCase()}`;

export const byLetter = (index: number): string => `Column ${columnLetters(index)}`;

/** What a table's mapping calls each column: its heading, or its letter if that is empty or repeated. */
export function keysOf(headings: readonly string[]): string[] {
  const folded = headings.map(mappingKey);
  return headings.map((heading, index) => {
    const own = folded[index] ?? '';
    return own && folded.indexOf(own) === folded.lastIndexOf(own) ? heading : byLetter(index);
  });
}

function mappedAt({ mapping, headings }: Headed, heading: string, index: number) {
  const { columns, ofTable } = mapping;
  if (!columns.size) return undefined;
  const lettered = ofTable ? columns.get(mappingKey(byLetter(index))) : undefined;
  // In another month's file, a column with a heading of its own may have moved to that letter.
  return lettered && (!heading || keysOf(headings)[index] !== heading)
    ? lettered
    : columns.get(mappingKey(heading));
}

const isIgnored = ({ mapping: { ignored } }: Headed, heading: string, index: number) =>
  ignored.size > 0 && ignored.has(squash(nameOf(heading, index)));

/** Nothing if the user has said to ignore it. */
export function spareAt(layout: Headed, heading: string, index: number): Spare | undefined {
  const name = nameOf(heading, index);
  const mapped = mappedAt(layout, heading, index);
  if (mapped === IGNORE || isIgnored(layout, heading, index)) return undefined;
  return { index, heading, name, role: roleOf(mapped ?? heading, layout.schema) };
}

/** A doubtful or repeated heading for an added column stays unread, as it always was. */
const isClear = ({ column, refusal }: Heading, fields: readonly Field[]) =>
  !column.added || (!refusal && !fields.some((field) => field.column === column));

/** The fields by which a table and its rows are recognised. */
export const tellingFields = ({ fields }: Pick<Layout, 'fields'>): Field[] =>
  fields.filter(({ column, index }) => index >= 0 && !column.added);

export function layOut(headings: readonly string[], kind: Kind): Layout {
  const { schema, mapping } = kind;
  const headed = { schema, mapping, headings };
  const fields: Field[] = [];
  const strangers = new Map<number, string>();
  for (const [index, text] of headings.slice(0, LIMITS.columns).entries()) {
    const name = mappedAt(headed, text, index);
    if (name === IGNORE || isIgnored(headed, text, index)) continue;
    const heading = name ? readMapped(text, name, schema) : text && readOwn(text, schema);
    if (heading && !(heading.side && text.endsWith('?')) && (name ?? isClear(heading, fields)))
      fields.push({ ...heading, index });
    else strangers.set(index, text);
  }
  const present = (name: string) =>
    name in mapping.constants || fields.some(({ column }) => column.name === name);
  const absent = () => (fields.length ? schema.columns.filter(({ name }) => !present(name)) : []);
  const takeAlias = (column: Column) => {
    // A heading that is mapped to a role, such as the unit, is no longer another name for ours.
    const free = [...strangers].map(([index, text]) => (mappedAt(headed, text, index) ? '' : text));
    const { at = -1, heading } = findAlias(column, free, schema) ?? {};
    const index = [...strangers.keys()][at];
    if (!heading || index === undefined || !isClear(heading, fields)) return;
    fields.push({ ...heading, index });
    strangers.delete(index);
  };
  for (const column of absent())
    if (!alternativesTo(schema, column.name)?.some(present)) takeAlias(column);
  // Beside a closing balance, debits and credits may be only the period's movement.
  const sided = fields.filter(({ column }) => column.name === schema.amount);
  if (sided[0] && sided.every(({ side }) => side)) takeAlias(sided[0].column);
  const missing = absent().filter(({ added }) => !added);
  const spares = [...(fields.length ? strangers : [])].flatMap(([index, text]) => {
    const spare = spareAt(headed, text, index);
    const like = text && !spare?.role ? missing.find((each) => resembles(text, each)) : undefined;
    return spare ? { ...spare, like } : [];
  });
  return withFields({ ...kind, headings, spares }, fields);
}

/** Works out what a header with these fields lacks. */
export function withFields(
  layout: Omit<Layout, 'fields' | 'lacking' | 'score'>,
  fields: readonly Field[],
): Layout {
  const { schema, mapping, spares } = layout;
  const named = new Set(
    fields.flatMap(({ column, across }) =>
      column.added ? [] : [column.name, across?.[0] ?? []].flat(),
    ),
  );
  const present = (name: string) => name in mapping.constants || named.has(name);
  const lacking = schema.columns
    .filter(({ name, optional }) => !optional && !present(name))
    .map(({ name }) => name);
  for (const names of alternativesOf(schema))
    if (!names.some(present)) lacking.push(names.join(' or '));
  const score = new Set([...named, ...spares.flatMap(({ like }) => like?.name ?? [])]).size;
  return { ...layout, fields: fields.toSorted((a, b) => a.index - b.index), lacking, score };
}

export const addsUp = ({ terms }: Heading): boolean => terms?.includes('added') ?? false;

/** One figure may have a column for each of its units or sides. */
function areTwins(a: Field, b: Field, schema: Kind['schema']): boolean {
  const [first, second] = [a, b].map(({ measure, column }) => measure ?? ownUnit(column, schema));
  const sameUnit = !first || !second || isSame(first, second);
  if (addsUp(a) || addsUp(b)) return false;
  return a.column === b.column && a.side === b.side && sameUnit && a.across?.[1] === b.across?.[1];
}

/** Tells what is wrong with a header, and whether the rows under it can be read. */
export function checkLayout(
  layout: Layout,
  place: Place,
  { settings }: ReadOptions,
  faults: Faults,
): boolean {
  const { headings, fields, spares, lacking, schema, caution } = layout;
  const at = (index: number) => ({
    ...place,
    column: columnLetters(index),
    value: headings[index],
  });
  const ignore = (index: number) => ignoring(nameOf(headings[index] ?? '', index));
  const found: Fault[] = layout.mapping.faults.map((fault) =>
    fault.file ? fault : { ...fault, ...place, row: undefined },
  );
  if (headings.findLastIndex(Boolean) >= LIMITS.columns) {
    const problem = `There are more than ${grouped(LIMITS.columns)} columns.`;
    faults.add({ ...place, problem, remedy: 'Remove the columns that are not needed.' });
    return false;
  }
  const hasUnits = spares.some(({ role }) => role === 'unit');
  const table = { ...place, row: undefined };
  for (const field of fields) {
    const { index, column, terms } = field;
    const twin = fields.find((other) => areTwins(other, field, schema));
    const refusal =
      (field.open && hasUnits ? undefined : field.refusal) ??
      (settings?.strict ? field.doubt : undefined);
    if (refusal) found.push({ ...at(index), ...refusal });
    else if (twin && twin !== field && !twin.refusal) {
      const problem = `Column ${columnLetters(twin.index)} is also ${field.across?.[1] ?? column.name}.`;
      const named = nameOf(headings[twin.index] ?? '', -1) === nameOf(headings[index] ?? '', -1);
      const adds =
        !schema.sideOf &&
        column.type === 'decimal' &&
        column.unit &&
        !isRate(column.unit) &&
        !field.across;
      const remedy = say`${adds ? `If both count, map this one to "${targetOf(field, 'added')}". If not, remove` : 'Remove'} one of them${named ? '' : say`, or ${ignore(index)}`}.`;
      found.push({ ...at(index), problem, remedy });
    } else if (addsUp(field) && fields.some((each) => each.side && each.column === column)) {
      const remedy = 'Give the whole figure in one column.';
      found.push({ ...at(index), problem: 'Nothing says on which side to add this.', remedy });
    } else if (terms?.includes('incl. tax') && !fields.some((each) => each.column.name === TAX)) {
      const remedy = `Map the column that holds it to ${TAX}.`;
      found.push({ ...at(index), problem: 'No column gives the tax to take out of this.', remedy });
    } else if (field.caution) faults.warn(field.caution, table);
  }
  for (const { index, like } of spares) {
    if (!like) continue;
    const unit = ownUnit(like, schema)?.name;
    const holds = unit ? `its figures are that, in ${unit}` : 'it is that';
    found.push({
      ...at(index),
      problem: `This is not a column of ${schema.name}, but it looks like ${like.name}.`,
      remedy: say`If ${holds}, rename it ${like.name}.${unit ? ' Convert them first if they are in another unit or currency.' : ''} If it is something else, ${ignore(index)}.`,
    });
  }
  // Whoever reviews the month is to know of it.
  for (const [index, heading] of headings.entries()) {
    const bears = () => roleOf(heading, schema) ?? readHeading(heading, schema);
    if (
      isIgnored(layout, heading, index) ||
      (layout.mapping.ofTable && mappedAt(layout, heading, index) === IGNORE && bears())
    )
      faults.warn(
        `The column ${JSON.stringify(heading || columnLetters(index))} is ignored, as asked.`,
        table,
      );
  }
  const { rates, constants, ofTable } = layout.mapping;
  for (const [currency, rate] of Object.entries(rates).filter(([, each]) => each))
    faults.warn(`Rows in ${currency} with no exchange rate are given ${rate}, as asked.`, table);
  // A saved mapping may hold the rate of an earlier month.
  const fixedRate = ofTable && constants[schema.exchange ?? ''];
  if (fixedRate && !fields.some(({ column }) => column.name === schema.exchange))
    faults.warn(`The mapping gives every row the exchange rate ${fixedRate}.`, table);
  for (const name of lacking) {
    if (spares.some(({ like }) => like && name.split(' or ').includes(like.name))) continue;
    found.push({
      ...place,
      problem: `A table of ${schema.name} needs the column ${name}.`,
      remedy: say`Add it, or name it with ${{ set: ['map'] }}.`,
    });
  }
  if (caution) faults.warn(caution, table);
  for (const fault of found) faults.add(fault);
  return !found.length;
}
