import type { Findings } from '../../findings';
import { columnLetters } from '../../grid';
import { LIMITS } from '../../limits';
import type { Column, Fault, Place } from '../../schema';
import { say } from '../../sentence';
import { grouped } from '../../thousands';
import { type Heading, readHeading, resembles } from './headings';
import { IGNORE, type Kind, mappingKey } from './mapping';

export interface Field extends Heading {
  readonly index: number;
}

/** A header as one kind of table would understand it. */
export interface Layout extends Kind {
  readonly headings: readonly string[];
  readonly fields: readonly Field[];
  readonly unknown: readonly { index: number; like?: Column }[];
  /** The needed columns that are not there, in words. */
  readonly lacking: readonly string[];
  /** How many headings are this kind's, misspelt or not. */
  readonly score: number;
}

export function layOut(headings: readonly string[], kind: Kind): Layout {
  const { schema, mapping } = kind;
  const fields: Field[] = [];
  const strangers: number[] = [];
  headings.slice(0, LIMITS.columns).forEach((text, index) => {
    const name = mapping.columns.get(mappingKey(text));
    if (!text || name === IGNORE) return;
    const heading = readHeading(name ?? text, schema);
    if (heading) fields.push({ ...heading, index });
    else strangers.push(index);
  });
  const present = (name: string) =>
    name in mapping.constants || fields.some(({ column }) => column.name === name);
  const absent = fields.length ? schema.columns.filter(({ name }) => !present(name)) : [];
  const unknown = strangers.map((index) => ({
    index,
    like: absent.find((column) => resembles(headings[index] ?? '', column)),
  }));
  const lacking = schema.columns
    .filter(({ name, optional }) => !optional && !present(name))
    .map(({ name }) => name);
  if (schema.oneOf && !schema.oneOf.some(present)) lacking.push(schema.oneOf.join(' or '));
  const named = [
    ...fields.map(({ column }) => column),
    ...unknown.flatMap(({ like }) => like ?? []),
  ];
  return { ...kind, headings, fields, unknown, lacking, score: new Set(named).size };
}

/** Tells what is wrong with a header, and whether the rows under it can be read. */
export function checkLayout(layout: Layout, place: Place, findings: Findings): boolean {
  const { headings, fields, unknown, lacking, schema } = layout;
  const at = (index: number) => ({
    ...place,
    column: columnLetters(index),
    value: headings[index],
  });
  const faults: Fault[] = [...layout.mapping.faults];
  if (headings.findLastIndex(Boolean) >= LIMITS.columns) {
    const problem = `There are more than ${grouped(LIMITS.columns)} columns.`;
    faults.push({ ...place, problem, remedy: 'Remove the columns that are not needed.' });
  }
  for (const field of fields) {
    // One figure may have a column for each of its units.
    const twin = fields.find(
      ({ column, shift = 0 }) => column === field.column && shift === (field.shift ?? 0),
    );
    if (field.refusal) faults.push({ ...at(field.index), ...field.refusal });
    else if (twin && twin !== field && !twin.refusal) {
      const problem = `Column ${columnLetters(twin.index)} is also ${field.column.name}.`;
      faults.push({ ...at(field.index), problem, remedy: 'Remove or rename one of them.' });
    }
  }
  for (const { index, like } of unknown) {
    if (like) {
      faults.push({
        ...at(index),
        problem: `This is not a column of ${schema.name}, but it looks like ${like.name}.`,
        remedy: say`Rename it ${like.name}; if it is something else, remove it or ignore it with ${{ set: ['map'] }}.`,
      });
    } else {
      const heading = JSON.stringify(headings[index]?.slice(0, 80));
      findings.warn(`The column ${heading} is not part of ${schema.name} and is ignored.`, {
        ...place,
        row: undefined,
      });
    }
  }
  for (const name of lacking) {
    if (unknown.some(({ like }) => like && name.split(' or ').includes(like.name))) continue;
    faults.push({
      ...place,
      problem: `A table of ${schema.name} needs the column ${name}.`,
      remedy: say`Add it, or name it with ${{ set: ['map'] }}.`,
    });
  }
  for (const fault of faults) findings.fault(fault);
  return !faults.length;
}
