import { readFile } from 'node:fs/promises';
import { EFFECT_COLUMNS } from '#projections/reports/effect';
import { type RowShape, eitherOf } from '#projections/row-shape';
import { firstOfEachName } from '#tables/grouped-by';
import { packageFile } from '#tables/package-files';
import { headingOf } from '#tables/presentation';
import type { SheetColumn } from '#tables/schema';
import type { Operation, Schema } from './operation';
import { STRING, listOf, objectOf } from './schemas';

interface ObjectSchema extends Schema {
  readonly properties?: Record<string, Schema>;
  readonly required?: string[];
}

/** What the build makes of `answer-types.ts`, and of what the routes' methods return. */
export interface Typed {
  readonly answers: Readonly<Record<string, ObjectSchema | undefined>>;
  readonly components: Readonly<Record<string, Schema>>;
}

export async function readTyped(): Promise<Typed> {
  const path = packageFile('dist', 'apps', 'api', 'answer-schemas.json');
  return JSON.parse(await readFile(path, 'utf8')) as Typed;
}

export const ref = (name: string, among = 'schemas') => ({ $ref: `#/components/${among}/${name}` });

const ANY_OBJECT = { type: 'object', additionalProperties: true };

export const isWrite = ({ query = [] }: Operation) => query.some(({ name }) => name === 'dry_run');

/** What every answer of rows may have. */
export function rowsInGeneral({ answers }: Typed): ObjectSchema {
  const described = Object.keys(answers.Described?.properties ?? {});
  return objectOf(
    {
      book: STRING,
      seal: STRING,
      rows: listOf(ANY_OBJECT),
      warnings: listOf(STRING),
      ...Object.fromEntries(described.map((name) => [name, ref(`Described/properties/${name}`)])),
    },
    ['rows'],
  );
}

/** `route` is as `answer-types.ts` names it. */
export function jsonOf(
  route: string,
  operation: Operation & { readonly rows?: RowShape; readonly isOfBook: boolean },
  typed: Typed,
): Schema {
  const { gives, handler = '', rows, effect = { columns: EFFECT_COLUMNS }, query = [] } = operation;
  const own = typed.answers[route];
  if (gives) return own ?? typed.answers[handler] ?? ANY_OBJECT;
  const parts: (ObjectSchema | false | undefined)[] = [
    rowsInGeneral(typed),
    operation.isOfBook && { required: ['book', 'seal'] },
    query.some(({ name }) => name === 'books') && typed.answers.Joint,
    isWrite(operation) &&
      objectOf({ dry_run: { type: 'boolean' }, effect: listOf(rowOf(effect)) }, ['dry_run']),
    rows && objectOf({ rows: listOf(rowOf(rows)) }),
    own,
  ];
  const all = parts.filter((part) => typeof part === 'object');
  return objectOf(
    Object.fromEntries(all.flatMap(({ properties = {} }) => Object.entries(properties))),
    [...new Set(all.flatMap(({ required = [] }) => required))],
  );
}

function rowOf({ columns, sometimes = [], elsewhere = columns, others }: RowShape): Schema {
  const all = firstOfEachName([...columns, ...sometimes, ...elsewhere]);
  return {
    ...objectOf(
      Object.fromEntries(all.map((each) => [each.name, cellOf(each)])),
      eitherOf(columns, elsewhere).columns.map(({ name }) => name),
    ),
    ...(others && { additionalProperties: { ...STRING, description: others } }),
  };
}

function cellOf(column: SheetColumn): Schema {
  const { nested, places } = column;
  if (nested) return ANY_OBJECT;
  if (places === undefined) return STRING;
  // It gets no pattern: in a list of mixed items, such a column may also hold a month or a word.
  return { ...STRING, description: `${headingOf(column)}. A figure is a plain decimal.` };
}
