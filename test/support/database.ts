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
export async function freshDatabaseUrl(): Promise<string> {
  const name = freshName();
  await administer(`CREATE DATABASE ${name} ENCODING 'UTF8' TEMPLATE template0`);
  const url = new URL(process.env.TEST_DATABASE_URL!);
  url.pathname = name;
  return url.href;
}
