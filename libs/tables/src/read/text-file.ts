import type { Findings } from '../findings';
import { faultOf } from '../grid';
import { LIMITS } from '../limits';
import { decode, detectEncoding } from './formats/encoding';
import { openSource, tooLarge } from './formats/source';

/** A small file such as settings or a mapping, in whatever encoding it was saved. */
export async function readTextFile(path: string, findings: Findings): Promise<string> {
  let text = '';
  try {
    const source = await openSource(path);
    if (source.size > LIMITS.yamlBytes) throw tooLarge('file', LIMITS.yamlBytes);
    for await (const head of source.chunks()) {
      for await (const piece of decode(source, await detectEncoding(source, head))) text += piece;
      break;
    }
  } catch (error) {
    findings.fault({ file: path, ...faultOf(error) });
  }
  return text;
}
