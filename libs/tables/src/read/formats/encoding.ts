import { isAscii } from 'node:buffer';
import { Unreadable, overLimit } from '../../grid';
import { LIMITS } from '../../limits';
import type { Source } from './source';

const RESAVE = 'Save it as CSV UTF-8 or as XLSX.';
/** An accented letter, ³, ¢ or curly punctuation in UTF-8, seen as Latin-1. */
const UTF8_SEQUENCE = /[\xc2\xc3][\x80-\xbf]|\xe2\x80[\x80-\xbf]|^\xef\xbb\xbf/;
/**
 * What Western text never has in Windows-1252: unassigned bytes and ƒ, the é and è of Mac and DOS
 * files after a letter, or a whole word of high bytes.
 */
const OTHER_CODE_PAGE =
  /[\x81\x83\x8d\x8f\x90\x9d]|[A-Za-z][\x82\x8a\x8e]|([\xa1-\xff])(?!\1{3})[\xa1-\xff]{3}/;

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
  let [sound, holdsUtf8, foreign, lines] = [true, false, false, 0];
  for await (const chunk of source.chunks()) {
    sound &&= decodes(chunk);
    const bytes = isAscii(chunk) ? '' : chunk.toString('latin1');
    holdsUtf8 ||= UTF8_SEQUENCE.test(bytes);
    foreign ||= OTHER_CODE_PAGE.test(bytes);
    for (let at = chunk.indexOf(10); at >= 0; at = chunk.indexOf(10, at + 1)) lines += 1;
    if (lines > LIMITS.rows) throw overLimit(LIMITS.rows, 'rows');
  }
  if (sound && decodes()) return wide ?? 'utf-8';
  if (wide || holdsUtf8)
    throw new Unreadable('The text is damaged, or mixes two encodings.', RESAVE);
  if (foreign) throw new Unreadable('The text is not in UTF-8, UTF-16 or Windows-1252.', RESAVE);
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
