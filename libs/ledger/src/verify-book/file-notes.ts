import type { StoredFile } from '#event-store/files';

/** What a verdict says of the imported files. */
export function fileNotes(files: readonly StoredFile[]): string[] {
  if (files.length === 0) return ['The book keeps no imported file, only their names and hashes.'];
  const carried = files.filter((file) => file.carried).length;
  const lost = files.length - carried;
  return [
    carried && `Kept files that match their SHA-256: ${carried}.`,
    lost && `Kept files that were not carried, as an export of events holds none: ${lost}.`,
  ].filter((note) => note !== 0);
}
