import { createReadStream } from 'node:fs';
import { Refusal } from '#accounting/refusal';
import { parseSeal } from '#event-store/chain';
import { type StoredEvent, parseExportLine } from '#event-store/format';
import type { Answer } from '../answer';
import { Audit, failure, verdict } from './audit';

const LONGEST_LINE = 256 * 1024 * 1024;

/** Verifies an export. It needs no database. */
export async function verifyFile(path: string, seal?: string, book?: string): Promise<Answer> {
  const audit = new Audit(seal === undefined ? undefined : parseSeal(seal));
  for await (const batch of readExport(path)) for (const stored of batch) audit.check(stored);
  const { id } = audit.finish();
  if (id !== (book ?? id))
    throw new Refusal('verify-failed', `${path} holds book ${id}, not ${book ?? ''}.`);
  return verdict(audit, 'Export verified');
}

/** The events of an export, in batches. A mark or line endings that an editor added do no harm. */
export async function* readExport(path: string): AsyncGenerator<Iterable<StoredEvent>> {
  let position = 0;
  // Lazy, so that a bad line is not reported ahead of an earlier event's fault.
  function* parsed(lines: readonly string[]): Generator<StoredEvent> {
    for (const line of lines.map((each) => each.trim()).filter(Boolean)) {
      const stored = parseExportLine(line, ++position);
      if (!stored)
        throw failure(
          position,
          `its line in ${path} is cut off, or is not as "qram export --format events" writes it.`,
        );
      yield stored;
    }
  }
  let rest = '';
  for await (const chunk of chunksOf(path)) {
    const lines = chunk.split('\n');
    lines[0] = rest + (lines[0] ?? '');
    rest = lines.pop() ?? '';
    if (rest.length > LONGEST_LINE)
      throw failure(position + 1, `its line in ${path} is longer than any event.`);
    yield parsed(lines);
  }
  yield parsed([rest]);
}

async function* chunksOf(path: string): AsyncGenerator<string> {
  try {
    yield* createReadStream(path, {
      encoding: 'utf8',
      highWaterMark: 1 << 20,
    }) as AsyncIterable<string>;
  } catch (error) {
    const { code = 'unknown error' } = error as NodeJS.ErrnoException;
    throw new Refusal(
      'bad-input',
      `${path} cannot be read (${code}). Name a file written by "qram export --format events".`,
    );
  }
}
