import { type FileHandle, open } from 'node:fs/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Content } from '#tables/write/bom';
import { Rejection } from '../problem';

// A long answer passes through a file, so the worker and the reader each go at their own pace.

const PIECE = 256 * 1024;
const POLL_MS = 25;

/** Gives a short content whole. A longer one goes to the file, and `begun` is told once that exists. */
export async function spool(
  content: Content,
  path: string,
  begun: () => void,
): Promise<Uint8Array | undefined> {
  let file: FileHandle | undefined;
  let held: Uint8Array[] = [];
  let size = 0;
  const flush = async () => {
    const isFirst = !file;
    file ??= await open(path, 'wx', 0o600);
    await file.writeFile(Buffer.concat(held));
    [held, size] = [[], 0];
    if (isFirst) begun();
  };
  try {
    for await (const piece of content) {
      const bytes = Buffer.from(piece);
      held.push(bytes);
      if ((size += bytes.length) >= PIECE) await flush();
    }
    if (!file) return Buffer.concat(held);
    await flush();
    return undefined;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ENOSPC') throw error;
    throw new Rejection('disk-full', 'The server has no room for the answer. Ask for less of it.');
  } finally {
    await file?.close();
  }
}

/** Reads a file as it grows, until `written` settles. It fails if that does. */
export async function* follow(path: string, written: Promise<unknown>): AsyncGenerator<Uint8Array> {
  const writer = { isDone: false };
  void Promise.allSettled([written]).then(() => (writer.isDone = true));
  const file = await open(path);
  try {
    for (;;) {
      const { isDone } = writer;
      if (isDone) await written;
      const { buffer, bytesRead } = await file.read({ buffer: Buffer.allocUnsafe(PIECE) });
      if (bytesRead) yield buffer.subarray(0, bytesRead);
      else if (isDone) return;
      else await sleep(POLL_MS);
    }
  } finally {
    await file.close();
  }
}
