import { isAscii } from 'node:buffer';
import { Unreadable } from './grid';
import { counted, LIMITS } from './limits';
import type { Source } from './source';

const RESAVE = 'Save it as CSV UTF-8 or as XLSX.';
/** An accented letter, ³, ¢ or curly punctuation in UTF-8, seen as Latin-1. */
const UTF8_SEQUENCE = /[\xc2\xc3][\x80-\xbf]|\xe2\x80[\x80-\xbf]|^\xef\xbb\xbf/;

export const tooManyRows = (): Unreadable =>
  new Unreadable(`There are more than ${counted(LIMITS.rows)} rows.`, 'Split the file.');

/** Looks at every byte, since the first accent may be in the last row. */
export async function detectEncoding(source: Source, head: Buffer): Promise<string> {
  const wide = utf16(head);
  if (!wide && head.includes(0))
    throw new Unreadable('This is not a text file or a workbook.', RESAVE);
  const decoder = new TextDecoder(wide ?? 'utf-8', { fatal: true });
  const decodes = (chunk?: Buffer) => {
    try {
      decoder.decode(chunk, { stream: chunk !== undefined });
      return true;
    } catch {
      return false;
    }
  };
  let [sound, holdsUtf8, lines] = [true, false, 0];
  for await (const chunk of source.chunks()) {
    sound &&= decodes(chunk);
    holdsUtf8 ||= !isAscii(chunk) && UTF8_SEQUENCE.test(chunk.toString('latin1'));
    for (let at = chunk.indexOf(10); at >= 0; at = chunk.indexOf(10, at + 1)) lines += 1;
    if (lines > LIMITS.rows) throw tooManyRows();
  }
  if (sound && decodes()) return wide ?? 'utf-8';
  if (wide || holdsUtf8)
    throw new Unreadable('The text is damaged, or mixes two encodings.', RESAVE);
  return 'windows-1252';
}

function utf16(head: Buffer): string | undefined {
  const start = head.subarray(0, 8).toString('hex');
  if (/^(fffe(?!0000)|((?!00)..00){4})/.test(start)) return 'utf-16le';
  return /^(feff|(00(?!00)..){4})/.test(start) ? 'utf-16be' : undefined;
}

/** The text in pieces, with every line ending made LF. */
export async function* decode(source: Source, encoding: string): AsyncIterable<string> {
  const decoder = new TextDecoder(encoding);
  let afterReturn = false;
  for await (const chunk of source.chunks()) {
    const text = decoder.decode(chunk, { stream: true });
    const rest = afterReturn && text.startsWith('\n') ? text.slice(1) : text;
    afterReturn = text.endsWith('\r');
    yield rest.includes('\r') ? rest.replace(/\r\n?/g, '\n') : rest;
  }
}
