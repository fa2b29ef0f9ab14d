import { appendFileSync, mkdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { Database } from '#database/database';
import { Cluster } from '#database/embedded/cluster';
import { postmaster } from '#database/embedded/postmaster';
import { privateFolder, until } from './scratch';

const parent = privateFolder();
const folder = join(parent, 'gas, "costs" é', 'long'.repeat(30));
const open = (QRAM_DATA = folder) => Database.open({ QRAM_DATA });
const server = () => postmaster(new Cluster(folder));

afterAll(() => {
  const socketFolder = new URL(new Cluster(folder).endpoint.url).searchParams.get('host');
  if (socketFolder) rmSync(socketFolder, { recursive: true, force: true });
});

it('is shared by simultaneous first starts, and stopped by the last to leave', async () => {
  const [first, last] = await Promise.all([open(), open(relative('.', folder))]);
  await first.query('CREATE TABLE notes AS SELECT 1 AS n');
  await first.close();
  expect(await last.query('TABLE notes')).toEqual([{ n: 1 }]);
  await last.close();
  expect(server()).toBeUndefined();
  expect(statSync(parent).mode & 0o777).toBe(0o700);
});

it('is stopped when two leave together', async () => {
  const both = await Promise.all([open(), open()]);
  await Promise.all(both.map((database) => database.close()));
  expect(server()).toBeUndefined();
});

it('serves one that arrives while another is leaving', async () => {
  const leaver = await open();
  const leaving = leaver.close();
  await until(() => !server()?.ready);
  const newcomer = await open();
  await leaving;
  expect(await newcomer.query('SHOW fsync')).toEqual([{ fsync: 'on' }]);
  await newcomer.close();
});

it('comes back, with what was committed, after the server is killed', async () => {
  const database = await open();
  await database.query('CREATE TABLE kept AS SELECT 2 AS n');
  const { pid } = server()!;
  process.kill(pid, 'SIGKILL');
  await until(async () => {
    await database.query('SELECT').catch((error) => expect(error.name).toBe('DatabaseFailure'));
    // Read once: the old server could be ready at one reading and gone at the next.
    const now = server();
    return now?.ready && now.pid !== pid;
  });
  expect(await database.query('TABLE kept')).toEqual([{ n: 2 }]);
  await database.close();
  expect(server()).toBeUndefined();
});

it('gives the reason when the server will not start', async () => {
  await (await open()).close();
  const settings = join(folder, 'postgres', 'postgresql.auto.conf');
  appendFileSync(settings, 'no_such_setting = 1\n');
  await expect(open()).rejects.toMatchObject({
    code: 'database-embedded',
    message: expect.stringContaining('no_such_setting'),
  });
  writeFileSync(settings, '');
});

it('refuses a folder that it cannot use', async () => {
  const other = privateFolder();
  mkdirSync(join(other, 'postgres'));
  writeFileSync(join(other, 'postgres', 'mine.txt'), '');
  await expect(open(other)).rejects.toThrow('holds files but no database');
  await expect(open(join(other, 'postgres', 'mine.txt'))).rejects.toThrow('Set QRAM_DATA');
});
