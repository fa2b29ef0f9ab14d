import { refuseFaults } from '#accounting/refusal';
import type { BookFile } from '#ledger/book-file/key-reader';
import { Findings } from '#tables/findings';
import type { ReadOptions } from '#tables/schema';

export async function readSmallFile(path: string): Promise<string> {
  const { readTextFile } = await import('#tables/read/text-file');
  const findings = new Findings();
  const text = await readTextFile(path, findings);
  refuseFaults(findings.faults, 'A file cannot be read');
  return text;
}

export async function readBookFile(
  path: string,
  { decimal, dateOrder }: ReadOptions,
): Promise<BookFile> {
  const { parseBookFile } = await import('#ledger/book-file/yaml');
  return { ...parseBookFile(path, await readSmallFile(path)), options: { decimal, dateOrder } };
}
