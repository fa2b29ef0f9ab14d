import type { Cells, Column, ReadOptions } from '#tables/schema';

export const text = (name: string, note: string): Column => ({
  name,
  type: 'text',
  optional: true,
  note,
});

export const flag = (name: string, note: string): Column => ({
  name,
  type: 'boolean',
  optional: true,
  note,
});

export const choice = (name: string, choices: readonly string[], note: string): Column => ({
  name,
  type: 'choice',
  choices,
  optional: true,
  note,
});

export const BOM = flag('bom', 'Start CSV with the UTF-8 mark, which Excel needs to show accents.');

/** For every route that gives rows. */
export const OUTPUT = [
  choice(
    'format',
    ['json', 'csv', 'xlsx', 'pdf', 'table'],
    'The form of the answer; by default json.',
  ),
  flag('describe', "Add the title, notes and typed columns to the JSON, under 'sheet'."),
  BOM,
];

export const WRITE = [
  flag('dry_run', 'Show what would happen, and post nothing.'),
  text('expect_seal', 'Refuse if the book has changed since a dry run gave this seal.'),
  flag('correct', 'Let rows change posted rows, and go into closed months.'),
  text('reason', 'Why a correction, void or amendment is made; auditors read it.'),
  ...OUTPUT,
];

export const DATE_ORDER = choice(
  'date_order',
  ['dmy', 'mdy'],
  'The order of day and month, where the input does not settle it.',
);

export const CONVENTIONS = [
  choice('decimal', ['.', ','], 'The decimal mark, where a file does not settle it.'),
  DATE_ORDER,
];

export const SEAL = text('seal', 'A seal kept elsewhere, which the chain must contain.');

export function conventionsOf({ decimal, date_order }: Cells): ReadOptions {
  return { decimal, dateOrder: date_order } as ReadOptions;
}

/** The query as it was written, less the parameters that only choose how to present the answer. */
export function ownOptions({ format, describe, bom, ...options }: Cells): Cells {
  return options;
}
