import { join } from 'node:path';
import { qramInMemory } from '../support/memory-book';
import { SMALL, csv } from '../support/qram';

export const sample = (name) => join(__dirname, 'files', name);
export const PURCHASES = 'reference,month,supplier,volume_m3,commodity_cost';

/** The three-months case with its tables imported, and ways to try a file on it. */
export async function smallBook() {
  const qram = await qramInMemory().load(SMALL);
  const path = (input) => (Array.isArray(input) ? csv('in.csv', ...input) : input);
  const preview = (input, ...flags) => qram.json('import', path(input), '--dry-run', ...flags);
  return {
    qram,
    preview,
    facts: async (input, ...flags) => (await preview(input, ...flags)).rows.map(({ fact }) => fact),
    warnings: async (input, ...flags) => (await preview(input, ...flags)).warnings ?? [],
    post: (input, ...flags) => qram.json('import', path(input), ...flags),
    refused: (input, ...flags) => qram.refused('import', path(input), ...flags),
  };
}

/** Each fact as the named values, with spaces between. */
export const shown = (facts, ...names) =>
  facts.map((fact) => names.map((name) => fact[name]).join(' '));
