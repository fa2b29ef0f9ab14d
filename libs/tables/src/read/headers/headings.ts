import { distance } from 'fastest-levenshtein';
import { alternativesTo } from '../../alternatives';
import type { Refusal } from '../../grid';
import { fold, squash, wordsOf } from '../../names';
import { madeOnce, remembered } from '../../remembered';
import { columnOf } from '../../row-words';
import type { Column, DecimalColumn, Side, TableSchema } from '../../schema';
import { say } from '../../sentence';
import type { Term } from '../../table-mapping';
import {
  type Measure,
  type Measuring,
  converts,
  foreignTo,
  homeOf,
  isSame,
  ownUnit,
  readUnit,
  stemOf,
} from '../../units';

/** What one cell of a header means in one kind of table. */
export interface Heading {
  readonly column: Column;
  /** The unit that the heading states. */
  readonly measure?: Measure;
  /** It states none, and needs one from each row. */
  readonly open?: true;
  readonly side?: Side;
  readonly fiscal?: boolean;
  /** What a mapping says of its figures. */
  readonly terms?: readonly Term[];
  /** For an exchange rate, the way round that it is said to be. */
  readonly direction?: 'direct' | 'inverse';
  readonly refusal?: Refusal;
  /** A strict book refuses it for this. */
  readonly doubt?: Refusal;
  /** What the user is told if it is not refused. */
  readonly caution?: string;
}

type Name = Pick<Heading, 'column' | 'side'>;

const LONGEST = 120;
export const FISCAL = /fisc|\bfy\b|exercice/i;
/** How a pivot table heads its figures. */
const SUM_OF = /^(sum of|sum -|somme de) /;
const MONTH_ALIASES = ['fiscal period', 'fiscal month', 'fiscal year period'];

/** Each cut into a name and what follows it, the longest name first. */
const cutsOf = remembered((written): (readonly [name: string, rest: string])[] => {
  const text = fold(written)
    .replace(/\((optional|required)\)|[*:]+$/g, '')
    .replace(SUM_OF, '')
    .trim();
  return [...text.matchAll(/[\p{L}\p{N}]+/gu)]
    .map((word) => word.index + word[0].length)
    .map((cut) => [squash(text.slice(0, cut)), text.slice(cut).trim()] as const)
    .reverse();
});

export function readHeading(
  written: string,
  schema: TableSchema,
  names = namesOf(schema),
): Heading | undefined {
  if (written.length > LONGEST) return undefined;
  for (const [name, rest] of cutsOf(written)) {
    const named = names.get(name);
    const heading = named && qualified(named.column, name, rest, schema);
    if (heading) return { ...heading, side: named.side, fiscal: FISCAL.test(written) };
  }
  // A unit alone, such as `kg`, names the only column that it can. That is too little to go on
  // in a table of two columns.
  const alone = names === namesOf(schema) && schema.columns.length > 2;
  const unit = alone ? readUnit(written.replace(/^sum of /i, ''), schema) : undefined;
  return unit && !unit.currency ? onlyColumnIn(unit, schema.columns, schema) : undefined;
}

/** The first of the headings that is another system's name for the column, and what it means. */
export function findAlias(column: Column, headings: readonly string[], schema: TableSchema) {
  for (const alias of column.name === 'month' ? MONTH_ALIASES : (column.aliases ?? [])) {
    const names = new Map([[squash(alias), { column }]]);
    for (const [at, text] of headings.entries()) {
      const heading = readHeading(text, schema, names);
      if (heading) return { at, heading };
    }
  }
  return undefined;
}

const namesOf = madeOnce((schema: TableSchema): ReadonlyMap<string, Name> => {
  const names = new Map<string, Name>();
  const column = schema.columns.find(({ name }) => name === schema.amount);
  for (const [side, short] of [['debit', 'dr'] as const, ['credit', 'cr'] as const]) {
    for (const name of [
      side,
      `${side}s`,
      short,
      `${side}amount`,
      `amount${side}`,
      `${short}amount`,
    ])
      if (column) names.set(name, { column, side });
  }
  for (const column of schema.columns)
    names.set(squash(column.label ?? stemOf(column)), { column });
  for (const column of schema.columns) names.set(squash(column.name), { column });
  return names;
});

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
  const inName = stemOf(column) === column.name ? undefined : ownUnit(column, schema);
  const byStem = inName && name !== squash(column.name);
  if (bare && !byStem) return { column, measure: inName };
  if (bare) return { ...withoutUnit(column, schema), open: true };

  const unit = readUnit(rest, schema);
  if (!unit && !bracketed) return undefined;
  if (!unit && column.name === schema.exchange)
    return { column, refusal: whichWay(column, schema) };
  if (!unit) return refused(column, 'This unit is not known.');
  const isScale = unit.dimension === 'scale';
  if (byStem && isScale) return withoutUnit(column, schema);
  if (inName && !byStem && !isScale && !isSame(unit, inName))
    return refused(column, 'This heading gives two units.');
  return measured(column, unit, schema);
}

/** The column that takes figures in this unit: the one named, or its alternative. */
export function measured(column: DecimalColumn, measure: Measure, schema: TableSchema): Heading {
  if (converts(measure, ownUnit(column, schema)) || column.unitIn) return { column, measure };
  if (column.name === schema.exchange) return exchanged(column, measure, schema);
  // Weights are the same on any scale.
  if (!column.unit) return { column };
  const names = alternativesTo(schema, column.name);
  const others = schema.columns.filter(
    (other) => names?.includes(other.name) ?? stemOf(other) === stemOf(column),
  );
  return (
    onlyColumnIn(measure, others, schema) ??
    refused(column, `This unit does not convert to ${column.unit}.`)
  );
}

/** Markets write USD/CAD for what is, as a unit, CAD/USD. So only `per` gives a rate's direction. */
function exchanged(column: DecimalColumn, measure: Measure, schema: Measuring): Heading {
  const [[over, under], home] = [measure.parts ?? [], homeOf(schema)];
  if (measure.power) return { column, refusal: whichWay(column, schema) };
  if (measure.dimension !== 'money/money') return { column };
  if (/[\s_]per[\s_]/i.test(measure.name) && (over?.currency === home || under?.currency === home))
    return { column, direction: over?.currency === home ? 'direct' : 'inverse' };
  return { column, [measure.currency === home ? 'doubt' : 'refusal']: whichWay(column, schema) };
}

export const whichWay = (
  { name }: Column,
  table: Measuring,
  currency = foreignTo(table),
): Refusal => ({
  problem: 'This may not be dollars of the book for each foreign one.',
  remedy: say`Say which way round it is, in its heading or with ${{ set: ['map'] }}: "${name} (${homeOf(table)} per ${currency})" multiplies the amounts, and "${name} (${currency} per ${homeOf(table)})" divides them.`,
});

/** An alternative whose name has no unit is in the book's own, which is then the likelier. */
function withoutUnit(column: DecimalColumn, schema: TableSchema): Heading {
  const own = columnOf(schema, alternativesTo(schema, column.name)?.[0]);
  const likely = own?.type === 'decimal' && stemOf(own) === own.name ? own : column;
  return refused(column, 'This heading does not say its unit.', likely.unit);
}

function refused(column: DecimalColumn, problem: string, unit = column.unit): Heading {
  const remedy = unit
    ? `Head the column with the unit that its figures are in, like "${stemOf(column)} (${unit})". Convert them first if that unit is not known here.`
    : `Check the figures, and head the column "${column.name}".`;
  return { column, refusal: { problem, remedy } };
}

function onlyColumnIn(
  measure: Measure,
  columns: readonly Column[],
  table: Measuring,
): Heading | undefined {
  const [column, other] = columns.filter(
    (each) => ownUnit(each, table)?.dimension === measure.dimension,
  );
  return column && !other ? { column, measure } : undefined;
}

const spelt = remembered((text) => {
  const words = wordsOf(text.replace(/[([].*/s, ''));
  const whole = words.join('');
  return { words, whole, sorted: whole.split('').sort().join('') };
});
const stemOfColumn = madeOnce<Column, string>(stemOf);

/** Whether an unknown heading may be `column` misspelt, shortened or lengthened. */
export function resembles(written: string, column: Column): boolean {
  if (written.length > LONGEST) return false;
  const { words, whole: given, sorted } = spelt(written);
  if (column.lookalikes?.some((name) => spelt(name).whole === given)) return true;
  return [column.name, stemOfColumn(column)].some((name) => {
    const { words: parts, whole: wanted, sorted: letters } = spelt(name);
    if (wanted.length < 4 || given.length < 2) return false;
    const slips = wanted.length < 6 ? 1 : wanted.length < 12 ? 2 : 3;
    const shortened = words.every((word, at) => parts[at]?.startsWith(word));
    const figure = column.type === 'decimal';
    return (
      (Math.abs(given.length - wanted.length) <= slips && distance(given, wanted) <= slips) ||
      sorted === letters ||
      (shortened && (given.length >= 4 || given === parts[0])) ||
      // `Insurance charges` for insurance_cost: an amount must not vanish.
      (figure && (given.includes(wanted) || given.startsWith(wanted.slice(0, 7))))
    );
  });
}
