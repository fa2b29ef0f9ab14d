import { statSync } from 'node:fs';
import { dirname } from 'node:path';

/** Who the server runs as when we are root, which PostgreSQL refuses to be. */
export interface Account {
  readonly uid: number;
  readonly gid: number;
}

export const NOBODY: Account = { uid: 65534, gid: 65534 };

export const isRoot = (): boolean => process.getuid?.() === 0;

/** Whether `account` may enter or run `path`, and enter every folder above it. */
export function canReach(account: Account, path: string): boolean {
  const { mode, uid, gid } = statSync(path);
  const execute = uid === account.uid ? 0o100 : gid === account.gid ? 0o010 : 0o001;
  return (mode & execute) !== 0 && (dirname(path) === path || canReach(account, dirname(path)));
}
