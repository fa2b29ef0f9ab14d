import { execFileSync, spawn } from 'node:child_process';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { codeOf } from '../diagnosis';
import type { Cluster } from './cluster';
import { isAlive, isPostgres } from './process-state';

export const POLL_MS = 2;
const LONGEST_LOG_BYTES = 1_000_000;
// Another server is coming or going.
const CONTENDED = /lock file .* (already exists|is empty)|shared memory block .* in use/;

const SETTINGS = {
  fsync: 'on',
  synchronous_commit: 'on',
  full_page_writes: 'on',
  // Lets an import of a million rows finish between two checkpoints.
  max_wal_size: '4GB',
  // Every start pays for shared memory and for each worker process.
  shared_buffers: '128MB',
  io_method: 'sync',
  max_logical_replication_workers: 0,
  work_mem: '32MB',
  jit: 'off',
  log_checkpoints: 'off',
};

/** The live server of a cluster, as its lock file describes it. */
export function postmaster(cluster: Cluster): { pid: number; ready: boolean } | undefined {
  const lines = readLines(pidFile(cluster));
  const pid = Number(lines[0]);
  return pid > 0 && isPostgres(pid) ? { pid, ready: lines[7]?.trim() === 'ready' } : undefined;
}

export const isLocked = (cluster: Cluster): boolean => fs.existsSync(pidFile(cluster));

export interface Launch {
  readonly pid: number | undefined;
  /** Set once the server has exited. `passing` means that another launch may well succeed. */
  exit?: { reason: string; passing: boolean };
}

/** Spawns a server without waiting for it. Of several at once, PostgreSQL lets one live. */
export function launch(cluster: Cluster): Launch {
  // On a full disk the server could not even log why it failed.
  const { blocks, bavail } = fs.statfsSync(cluster.directory);
  if (blocks > 0 && bavail === 0) throw new Error('No space left on device');
  cluster.claim();
  clearFalseLocks(cluster);
  const settings = Object.entries({ ...SETTINGS, ...cluster.endpoint.prepare() });
  const flags = settings.map(([name, value]) => `--${name}=${value}`);
  const program = join(cluster.binaries, 'postgres');
  const options = cluster.spawnOptions();
  const log = fs.openSync(cluster.logFile, 'a', 0o600);
  try {
    if (fs.fstatSync(log).size > LONGEST_LOG_BYTES) fs.truncateSync(cluster.logFile);
    const start = fs.fstatSync(log).size;
    // Detached, so that Ctrl-C in one terminal does not stop the server under another.
    const child = spawn(program, flags, {
      ...options,
      detached: true,
      stdio: ['ignore', log, log],
    });
    const launched: Launch = { pid: child.pid };
    child.on('error', (error) => (launched.exit = { reason: error.message, passing: false }));
    child.on('exit', (status, signal) => {
      const logged = readLines(cluster.logFile, start).slice(-12).join('\n').trim();
      launched.exit = {
        reason: logged || `postgres ended with ${String(signal ?? status)}`,
        passing: status === 0 || signal === 'SIGKILL' || CONTENDED.test(logged),
      };
    });
    child.unref();
    return launched;
  } finally {
    fs.closeSync(log);
  }
}

/** Asks for a fast shutdown, which ends every session and writes a checkpoint, and waits for it. */
export async function shutDown(cluster: Cluster, pid: number): Promise<void> {
  if (process.platform === 'win32') {
    execFileSync(join(cluster.binaries, 'pg_ctl'), ['kill', 'INT', String(pid)]);
  } else {
    process.kill(pid, 'SIGINT');
  }
  while (isPostgres(pid)) await sleep(POLL_MS);
}

/**
 * PostgreSQL clears the locks of a dead server itself, but takes a zombie or a reused process id
 * for a live one. Its shared memory still keeps two servers from one data directory.
 */
function clearFalseLocks(cluster: Cluster): void {
  for (const file of [pidFile(cluster), cluster.endpoint.lockFile]) {
    if (!file) continue;
    const pid = Number(readLines(file)[0]);
    if (pid > 0 ? !isPostgres(pid) && isAlive(pid) : isLongEmpty(file)) {
      fs.rmSync(file, { force: true });
    }
  }
}

/** A server killed between creating its lock file and writing it leaves one that nothing clears. */
function isLongEmpty(file: string): boolean {
  const stats = fs.statSync(file, { throwIfNoEntry: false });
  return stats?.size === 0 && Date.now() - stats.mtimeMs > 2000;
}

const pidFile = (cluster: Cluster) => join(cluster.directory, 'postmaster.pid');

function readLines(file: string, start = 0): string[] {
  try {
    return fs.readFileSync(file).toString('utf8', start).split('\n');
  } catch (error) {
    if (codeOf(error) === 'ENOENT') return [];
    throw error;
  }
}
