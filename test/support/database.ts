import { randomUUID } from 'node:crypto';
import pg from 'pg';

/** Runs one statement on the tests' server, as the role that may create databases. */
export async function administer(statement: string) {
  if (!process.env.TEST_DATABASE_URL) throw new Error("Jest's global setup has not run.");
  const client = new pg.Client({ connectionString: process.env.TEST_DATABASE_URL });
  await client.connect();
  try {
    return (await client.query(statement)).rows;
  } finally {
    await client.end();
  }
}

/** A name for a database or role, which the end of this test run clears away. */
export function freshName(): string {
  return `${process.env.TEST_RUN}_${randomUUID().slice(0, 8)}`;
}

/** The URL of a new, empty database. */
export function freshDatabaseUrl(): Promise<string> {
  return create(freshName(), 'template0');
}

let template;

/** The URL of a new database with no books. It is a copy of one that `migrate` was given once. */
export async function migratedDatabaseUrl(migrate): Promise<string> {
  template ??= templateOfThisWorker(migrate);
  // On a server that does not flush, copying the files is twice as quick as logging each page.
  return create(freshName(), await template, 'FILE_COPY');
}

async function templateOfThisWorker(migrate) {
  const name = `${process.env.TEST_RUN}_template_${process.pid}`;
  if ((await administer(`SELECT FROM pg_database WHERE datname = '${name}'`)).length) return name;
  // It takes its name last, so that a failed migration leaves no template.
  const draft = freshName();
  await migrate(await create(draft, 'template0'));
  await administer(`ALTER DATABASE ${draft} RENAME TO ${name}`);
  return name;
}

async function create(name, from, strategy = 'WAL_LOG') {
  await administer(`CREATE DATABASE ${name} ENCODING 'UTF8' TEMPLATE ${from} STRATEGY ${strategy}`);
  const url = new URL(process.env.TEST_DATABASE_URL!);
  url.pathname = name;
  return url.href;
}
