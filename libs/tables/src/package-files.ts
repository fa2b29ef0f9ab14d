import { readFileSync } from 'node:fs';
import { join, sep } from 'node:path';

// The source sits three folders down, and its build one more, under dist.
const above = join(__dirname, '..', '..', '..');
const root = above.endsWith(`${sep}dist`) ? join(above, '..') : above;

/** A file that ships with the package. */
export function packageFile(...path: string[]): string {
  return join(root, ...path);
}

export function packageVersion(): string {
  return (JSON.parse(readFileSync(packageFile('package.json'), 'utf8')) as { version: string })
    .version;
}
