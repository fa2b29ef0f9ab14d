import { distance } from 'fastest-levenshtein';
import type { Refusal } from '../../grid';
import { fold, squash, wordsOf } from '../../names';
import type { Column, TableSchema } from '../../schema';
import { type Measure, readUnit, shiftInto, stemOf } from '../../units';

/** What one cell of a header means in one kind of table. */
export interface Heading {
  readonly column: Column;
  /** The power of ten into the column's unit. Absent when the heading states no unit. */
  readonly shift?: number;
  readonly refusal?: Refusal;
}

const LONGEST = 120;
const unitOf = (column: Column) => (column.type === 'decimal' ? column.unit : undefined);

export function readHeading(written: string, schema: TableSchema): Heading | undefined {
  if (written.length > LONGEST) return undefined;
  const text = fold(written)
    .replace(/\((optional|required)\)|[*:]+$/g, '')
    .trim();
  // Try each cut into a name and what follows it, the longest name first.
  const cuts = [...text.matchAll(/[\p{L}\p{N}]+/gu)].map((word) => word.index + word[0].length);
  for (const cut of cuts.reverse()) {
    const name = squash(text.slice(0, cut));
    const column = namesOf(schema).get(name);
    const heading = column && qualified(column, name, text.slice(cut).trim(), schema);
    if (heading) return heading;
  }
  // A unit alone, such as `GJ`, names the only column that it can. That is too little to go on
  // in a table of two columns.
  const unit = schema.columns.length > 2 ? readUnit(text) : undefined;
  return unit && onlyColumnIn(unit, schema.columns);
}

const NAMES = new WeakMap<TableSchema, Map<string, Column>>();

function namesOf(schema: TableSchema): Map<string, Column> {
  const names =
    NAMES.get(schema) ??
    new Map([
      ...schema.columns.map((column) => [squash(stemOf(column)), column] as const),
      ...schema.columns.map((column) => [squash(column.name), column] as const),
    ]);
  NAMES.set(schema, names);
  return names;
}

function qualified(
  column: Column,
  name: string,
  rest: string,
  schema: TableSchema,
): Heading | undefined {
  const bracketed = /^[([].*[)\]]$/s.test(rest);
  const bare = /^[.#?]?$/.test(rest);
  if (column.type !== 'decimal') {
    const padding = column.type === 'month' ? /^[\s_]*(date|month)$/ : /^[\s_]*name$/;
    return bare || bracketed || padding.test(rest) ? { column } : undefined;
  }
  const example = `${stemOf(column)} (${column.unit ?? ''})`;
  const refused = (problem: string): Heading => ({
    column,
    refusal: {
      problem,
      remedy: column.unit
        ? `Give the figures in ${column.unit} or a multiple of it, and head them like "${example}".`
        : `Head the column "${column.name}".`,
    },
  });
  const byStem = name !== squash(column.name);
  if (bare) return byStem ? refused('This heading does not say its unit.') : { column };

  const unit = readUnit(rest);
  if (!unit) return bracketed ? refused('This unit is not known.') : undefined;
  // A column with no unit holds ratios or weights, which are the same on any scale.
  if (!column.unit) return { column, shift: 0 };
  const shift = shiftInto(column.unit, unit);
  if (!byStem && stemOf(column) !== column.name && shift !== 0) {
    return refused('This heading gives two units.');
  }
  if (shift !== undefined) return { column, shift };
  const others = schema.oneOf?.includes(column.name)
    ? schema.columns.filter((other) => schema.oneOf?.includes(other.name))
    : [];
  return onlyColumnIn(unit, others) ?? refused(`This unit does not convert to ${column.unit}.`);
}

function onlyColumnIn(unit: Measure, columns: readonly Column[]): Heading | undefined {
  const fits = columns
    .map((column) => ({ column, shift: shiftInto(unitOf(column), unit) }))
    .filter(({ shift }) => shift !== undefined);
  return fits.length === 1 ? fits[0] : undefined;
}

/** Whether an unknown heading may be `column` misspelt, shortened or lengthened. */
export function resembles(written: string, column: Column): boolean {
  if (written.length > LONGEST) return false;
  const words = wordsOf(written.replace(/[([].*/s, ''));
  const given = words.join('');
  if (column.lookalikes?.some((name) => squash(name) === given)) return true;
  return [column.name, stemOf(column)].some((name) => {
    const wanted = squash(name);
    if (wanted.length < 4 || given.length < 2) return false;
    const slips = wanted.length < 6 ? 1 : wanted.length < 12 ? 2 : 3;
    const parts = wordsOf(name);
    const shortened = words.every((word, at) => parts[at]?.startsWith(word));
    const figure = column.type === 'decimal';
    return (
      distance(given, wanted) <= slips ||
      sorted(given) === sorted(wanted) ||
      (shortened && (given.length >= 4 || given === parts[0])) ||
      // `Transport charges` for transportation_cost: an amount must not vanish.
      (figure && (given.includes(wanted) || given.startsWith(wanted.slice(0, 7))))
    );
  });
}

const sorted = (text: string) => text.split('').sort().join('');
