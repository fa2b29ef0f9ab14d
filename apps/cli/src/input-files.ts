import { refuseFaults } from '#accounting/refusal';
import type { BookFile } from '#ledger/book-file/key-reader';
import { Findings } from '#tables/findings';
import type { TextFile } from '#tables/read/text-file';
import type { ReadOptions } from '#tables/schema';

export async function readSmallFile(path: string): Promise<TextFile> {
  const { readTextFile } = await import('#tables/read/text-file');
  const findings = new Findings();
  const file = await readTextFile(path, findings);
  refuseFaults(findings.faults, 'A file cannot be read');
  return file;
}

export async function readBookFile(
  path: string,
  { decimal, dateOrder }: ReadOptions,
): Promise<BookFile> {
  const { parseBookFile } = await import('#ledger/book-file/yaml');
  return {
    ...parseBookFile(path, (await readSmallFile(path)).text),
    options: { decimal, dateOrder },
  };
}
