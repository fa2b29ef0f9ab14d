// An archive is this line, the lines of an export of events, and then the lines of each file.

export const ARCHIVE_LINE = '{"archive":1}';

/** A file's next part. With no bytes, it says that the book no longer had the file. */
export interface FilePart {
  readonly file: string;
  readonly bytes?: Buffer;
}

export function fileLine({ file, bytes }: FilePart): string {
  return `{"file":"${file}",${bytes ? `"base64":"${bytes.toString('base64')}"` : '"carried":false'}}\n`;
}

export function parseFileLine(line: string): FilePart | undefined {
  const [, file, base64] =
    /^\{"file":"([\da-f]{64})",(?:"base64":"([^"]+)"|"carried":false)\}$/.exec(line) ?? [];
  if (!file) return undefined;
  return { file, bytes: base64 === undefined ? undefined : Buffer.from(base64, 'base64') };
}
