import { mkdtempSync, readdirSync, renameSync, rmSync, existsSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { isAlive } from './process-state';

/** A private, empty folder in which to build `target`, so that nobody sees it half made. */
export function stage(target: string): string {
  const prefix = `${basename(target)}.new-`;
  for (const name of readdirSync(dirname(target))) {
    if (name.startsWith(prefix) && !isAlive(parseInt(name.slice(prefix.length)))) {
      discard(join(dirname(target), name));
    }
  }
  return mkdtempSync(`${target}.new-${process.pid}-`);
}

/** Moves a staged folder into place, unless another process got there first. */
export function publish(staged: string, target: string): void {
  try {
    renameSync(staged, target);
  } catch (error) {
    discard(staged);
    if (!existsSync(target)) throw error;
  }
}

export function discard(staged: string): void {
  rmSync(staged, { recursive: true, force: true, maxRetries: 5 });
}
