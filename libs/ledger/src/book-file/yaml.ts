import { parseDocument } from 'yaml';
import { refuseFaults } from '#accounting/refusal';
import type { BookFile } from './key-reader';

/** Every value is read as text, so that `01` and `0.10` survive. */
export function parseBookFile(name: string, text: string): BookFile {
  // Text copied from a page or a message has no-break spaces, which YAML does not count as spaces.
  const parsed = parseDocument(text.replace(/[\u00a0\u202f]/g, ' '), { schema: 'failsafe' });
  const fault = (message: string, row?: number) => ({
    file: name,
    row,
    problem: `This is not valid YAML: ${message.replace(/( at line \d+.*|\n.*)$/s, '')}.`,
    remedy: 'Compare it with "qram template book".',
  });
  // The errors after the first mostly follow from it.
  const faults = parsed.errors
    .slice(0, 1)
    .map(({ message, linePos }) => fault(message, linePos?.[0].line));
  let document: unknown;
  try {
    document = faults.length ? undefined : parsed.toJS();
  } catch (error) {
    faults.push(fault((error as Error).message));
  }
  refuseFaults(faults, 'The settings cannot be read');
  return { name, document };
}
