import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { BIN } from './qram';

const children = new Set();
afterAll(() => children.forEach((child) => child.kill('SIGKILL')));

/** The built command line in a process of its own. `done` gives a null status if it was killed. */
export function spawnQram(env, ...argv) {
  const child = spawn(process.execPath, [BIN, ...argv], {
    env: { QRAM_ACTOR: 'preparer', ...env },
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  children.add(child);
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr'])
    child[name].setEncoding('utf8').on('data', (text) => (output[name] += text));
  const done = once(child, 'close').then(([status]) => {
    children.delete(child);
    return { status, ...output };
  });
  return { child, output, done, isRunning: () => children.has(child) };
}

/** `qram serve`, once it listens. */
export async function spawnServe(env, port = 0) {
  const serving = spawnQram(env, 'serve', '--port', String(port));
  await Promise.race([once(serving.child.stdout, 'data'), serving.done]);
  const [, origin] = /Serving on (\S+)\./.exec(serving.output.stdout) ?? [];
  if (!origin) throw new Error(`qram serve did not start:\n${serving.output.stderr}`);
  return { ...serving, origin };
}

/** A loopback port that was ours a moment ago, and is now closed. */
export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** Signals a PostgreSQL server and each of its processes, which are in no common group. */
export function signalServer(pid, signal) {
  process.kill(pid, 'SIGSTOP');
  const workers = readFileSync(`/proc/${pid}/task/${pid}/children`, 'utf8').match(/\d+/g) ?? [];
  for (const each of [...workers, pid]) process.kill(Number(each), signal);
}

/** Numbers from 0 up to 1, the same for the same FAULT_SEED. */
export function seededRandom() {
  let state = Number(process.env.FAULT_SEED || 2013);
  return () => (state = (state * 48_271) % 2_147_483_647) / 2_147_483_647;
}
