import { refuseFaults } from '#accounting/refusal';
import type { BookFile } from '#ledger/key-reader';
import { Findings } from '#tables/findings';
import type { ReadOptions } from '#tables/schema';

export async function readSmallFile(path: string): Promise<string> {
  const { readTextFile } = await import('#tables/text-file');
  const findings = new Findings();
  const text = await readTextFile(path, findings);
  refuseFaults(findings.faults, 'A file cannot be read');
  return text;
}

export async function readBookFile(
  path: string,
  { decimal, dateOrder }: ReadOptions,
): Promise<BookFile> {
  const { parseBookFile } = await import('#ledger/book-yaml');
  return { ...parseBookFile(path, await readSmallFile(path)), options: { decimal, dateOrder } };
}
