import type { TableSchema } from './schema';

type Choosing = Pick<TableSchema, 'oneOf' | 'alsoOneOf'>;

/** The sets of columns of which a row fills one each. The first of a set is worked out from the other. */
export const alternativesOf = ({ oneOf, alsoOneOf }: Choosing): (readonly string[])[] =>
  [oneOf, alsoOneOf].filter((names) => names !== undefined);

export const alternativesTo = ({ oneOf, alsoOneOf }: Choosing, name: string) =>
  oneOf?.includes(name) ? oneOf : alsoOneOf?.includes(name) ? alsoOneOf : undefined;
