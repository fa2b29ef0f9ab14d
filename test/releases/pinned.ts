import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { freshDatabaseUrl } from '../support/database';
import { freshQram } from '../support/qram';

/** The folders that scripts/pin-release wrote. They are never made again. */
export const RELEASES = readdirSync(__dirname).filter((name) => name.startsWith('version-'));

export function pinned(release) {
  const text = (name) => readFileSync(join(__dirname, release, name), 'utf8');
  const lines = (name) =>
    text(name)
      .trimEnd()
      .split('\n')
      .map((line) => JSON.parse(line));
  return {
    ...JSON.parse(text('release.json')),
    answers: lines('answers.jsonl'),
    views: lines('views.jsonl'),
    nextMonth: lines('next-month.jsonl'),
    /** The command line, on a new database that holds the dump. */
    async load() {
      const qram = await freshQram({ DATABASE_URL: await freshDatabaseUrl() });
      // Roles belong to the server, so a dump leaves them out.
      await qram.sql(`DO $$ BEGIN CREATE ROLE qram_reporting NOLOGIN;
        EXCEPTION WHEN duplicate_object OR unique_violation THEN NULL; END $$`);
      await qram.sql(text('database.sql'));
      return qram;
    },
  };
}
