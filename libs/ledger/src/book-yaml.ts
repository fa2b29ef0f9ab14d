import { parseDocument } from 'yaml';
import { refuseFaults } from '#accounting/refusal';
import type { BookFile } from './key-reader';

/** Every value is read as text, so that `01` and `0.10` survive. */
export function parseBookFile(name: string, text: string): BookFile {
  const parsed = parseDocument(text, { schema: 'failsafe' });
  const fault = (message: string, row?: number) => ({
    file: name,
    row,
    problem: `This is not valid YAML: ${message.replace(/( at line \d+.*|\n.*)$/s, '')}.`,
    remedy: 'Compare it with "qram template book".',
  });
  const faults = parsed.errors.map(({ message, linePos }) => fault(message, linePos?.[0].line));
  let document: unknown;
  try {
    document = faults.length ? undefined : parsed.toJS();
  } catch (error) {
    faults.push(fault((error as Error).message));
  }
  refuseFaults(faults, 'The settings cannot be read');
  return { name, document };
}
