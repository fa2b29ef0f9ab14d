import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import pg from 'pg';
import { Database } from '#database/database';
import { EmbeddedServer } from '#database/embedded/server';

// Only a server of its own is sure not to have the role yet.
it('migrates on a new server: without the right to make the role, then four databases at once', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'qram-role-'));
  const server = new EmbeddedServer(folder);
  await server.ensureRunning();
  const superuser = new pg.Client({ connectionString: server.url });
  const isGranted = async (name, role) => {
    const url = new URL(server.url);
    url.pathname = name;
    url.search += `${url.search ? '&' : ''}options=-c%20role%3D${role}`;
    const database = await Database.open({ DATABASE_URL: url.href });
    const granted =
      "SELECT FROM pg_namespace WHERE nspname = 'reporting' AND nspacl::text LIKE '%qram_reporting%'";
    return (await database.query(granted).finally(() => database.close())).length === 1;
  };
  try {
    await superuser.connect();
    await superuser.query('CREATE ROLE plain');
    const names = ['a', 'b', 'c', 'd'];
    for (const name of ['first', ...names])
      await superuser.query(`CREATE DATABASE ${name} OWNER plain`);
    expect(await isGranted('first', 'plain')).toBe(false);
    expect(await Promise.all(names.map((name) => isGranted(name, 'none')))).toEqual(
      names.map(() => true),
    );
  } finally {
    await superuser.end();
    await server.leave();
    rmSync(folder, { recursive: true, force: true });
  }
});
