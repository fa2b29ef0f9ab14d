import { Findings } from '../../findings';
import { fold, squash } from '../../names';
import { remembered } from '../../remembered';
import type { Cells, Fault, ReadOptions, TableSchema } from '../../schema';
import { grouped } from '../../thousands';
import { NAMED_ROLES, roleOf } from '../meaning/vocabulary';
import { readValues } from '../values/values';
import { parseYaml } from '../yaml';
import { readHeading } from './headings';

/** Another system's names and codes, for one kind of table. Its own spellings are folded. */
export interface Mapping {
  readonly columns: ReadonlyMap<string, string>;
  readonly codes: ReadonlyMap<string, ReadonlyMap<string, string>>;
  readonly constants: Cells;
  /** What the user has said to pass over, squashed. */
  readonly ignored: ReadonlySet<string>;
  /** A shared constant need not suit every kind, so these count only if a table of this one is read. */
  readonly faults: readonly Fault[];
}

export interface Kind {
  readonly schema: TableSchema;
  readonly mapping: Mapping;
}

export const IGNORE = 'ignore';
export const mappingKey = (text: string): string => fold(text).replace(/\s+/g, ' ');

type Complain = (key: string, problem: string, remedy: string) => void;
const MOST_HEADINGS = 5000;
const PARTS = ['columns', 'codes', 'constants'];

/** Pairs each schema with its share of the mapping. Undefined when the mapping is faulty. */
export function readKinds(
  schemas: readonly TableSchema[],
  { map, ignore = [] }: ReadOptions,
  findings: Findings,
): Kind[] | undefined {
  const before = findings.faults.length;
  const complain: Complain = (column, problem, remedy) => {
    findings.fault({ file: map?.file, column, problem, remedy });
  };
  const top = entries(map && parse(map.text, complain), '', complain, [...PARTS, 'kinds']);
  const shared = section(top, '', schemas, complain);
  const byKind = entries(
    top.get('kinds'),
    'kinds',
    complain,
    schemas.map(({ name }) => name),
  );

  const sharedColumns = shared.columns.map(([from, to]) => [mappingKey(from), to] as const);
  const kinds = schemas.map((schema) => {
    const path = `kinds.${schema.name}`;
    const own = section(
      entries(byKind.get(schema.name), path, complain, PARTS),
      `${path}.`,
      [schema],
      complain,
    );
    const suits = remembered((to) => isHeading(to, schema));
    const ownColumns = own.columns.map(([from, to]) => [mappingKey(from), to] as const);
    const constants = Object.fromEntries([...shared.constants, ...own.constants]);
    const fixed = schema.columns.filter(({ name }) => name in constants);
    const ofConstants = new Findings();
    const values = readValues(fixed, constants, { file: map?.file }, ofConstants);
    for (const text of ofConstants.warnings) findings.warn(text);
    const mapping = {
      columns: new Map([...sharedColumns, ...ownColumns].filter(([, to]) => suits(to))),
      ignored: new Set(ignore.map(squash)),
      codes: new Map([...shared.codes, ...own.codes]),
      // A faulty constant still stands for its column, so that the table is recognised and told why.
      constants: {
        ...Object.fromEntries(ofConstants.faults.map(({ column = '' }) => [column, ''])),
        ...values,
      },
      faults: ofConstants.faults,
    };
    return { schema, mapping };
  });
  for (const [name] of shared.constants) {
    const faults = kinds
      .filter(({ mapping }) => name in mapping.constants)
      .map(({ mapping }) => mapping.faults.find(({ column }) => column === name));
    if (faults[0] && faults.every(Boolean)) findings.fault(faults[0]);
  }
  return findings.faults.length > before ? undefined : kinds;
}

const isHeading = (text: string, schema: TableSchema) =>
  text === IGNORE || (readHeading(text, schema) ?? roleOf(text)) !== undefined;

function parse(text: string, complain: Complain): unknown {
  const parsed = parseYaml(text, true);
  if ('document' in parsed) return parsed.document;
  complain('', `This is not YAML: ${parsed.reason}.`, 'Mend the mapping.');
  return undefined;
}

function section(
  parts: Map<string, unknown>,
  path: string,
  schemas: readonly TableSchema[],
  complain: Complain,
) {
  const names = [...new Set(schemas.flatMap(({ columns }) => columns.map(({ name }) => name)))];
  const codedNames = [...names, ...NAMED_ROLES];
  const isKnown = remembered((to) => schemas.some((schema) => isHeading(to, schema)));
  const columns = texts(parts.get('columns'), `${path}columns`, complain);
  if (columns.length > MOST_HEADINGS) {
    complain(
      `${path}columns`,
      `There are more than ${grouped(MOST_HEADINGS)} headings.`,
      'Keep those in use.',
    );
    columns.length = 0;
  }
  for (const [from, to] of columns) {
    if (isKnown(to)) continue;
    complain(
      `${path}columns.${from}`,
      `There is no column "${to}".`,
      `Use ${IGNORE} or one of: ${codedNames.join(', ')}.`,
    );
  }
  const codes = [...entries(parts.get('codes'), `${path}codes`, complain, codedNames)].map(
    ([name, node]) => {
      const pairs = texts(node, `${path}codes.${name}`, complain);
      return [name, new Map(pairs.map(([from, to]) => [mappingKey(from), to]))] as const;
    },
  );
  return {
    columns,
    codes,
    constants: texts(parts.get('constants'), `${path}constants`, complain, names),
  };
}

function entries(
  node: unknown,
  path: string,
  complain: Complain,
  keys?: readonly string[],
): Map<string, unknown> {
  const known = new Map<string, unknown>();
  if (node instanceof Map) {
    for (const [key, value] of node as Map<unknown, unknown>) {
      const name = String(key);
      if (!keys || keys.includes(name)) known.set(name, value);
      else complain(path, `"${name}" is not known here.`, `Use one of: ${keys.join(', ')}.`);
    }
  } else if (node)
    complain(path, 'This is not a list of pairs.', 'Write lines like "name: value".');
  return known;
}

function texts(
  node: unknown,
  path: string,
  complain: Complain,
  keys?: readonly string[],
): [string, string][] {
  const seen = new Set<string>();
  return [...entries(node, path, complain, keys)].flatMap(([key, value]): [string, string][] => {
    if (seen.has(mappingKey(key)))
      complain(`${path}.${key}`, 'This is given twice; letter case does not count.', 'Keep one.');
    seen.add(mappingKey(key));
    if (typeof value === 'string') return [[key, value]];
    complain(`${path}.${key}`, 'This is not a single value.', 'Write it like "name: value".');
    return [];
  });
}
