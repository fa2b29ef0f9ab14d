import { DatabaseFailure } from './failure';
import type { Sql } from './sql';

const LOOK_EVERY_MS = 1000;
const SETTING = 'QRAM_FROZEN_WRITER_SECONDS';

// Our own sessions that keep another waiting while the server waits for them. The mark changes with
// each statement and each piece of a COPY.
const BLOCKERS = `
  WITH ours AS (
    SELECT * FROM pg_stat_activity
    WHERE datname = current_database() AND application_name = current_setting('application_name'))
  SELECT pid, concat_ws(' ', pid, state_change, bytes_processed) AS mark
  FROM ours LEFT JOIN pg_stat_progress_copy USING (pid)
  WHERE wait_event_type = 'Client'
    AND pid IN (SELECT unnest(pg_blocking_pids(pid)) FROM ours WHERE wait_event_type = 'Lock')`;

export function patienceMsOf(env: NodeJS.ProcessEnv): number {
  const seconds = env[SETTING] || '120';
  if (/^[1-9]\d*$/.test(seconds) && Number(seconds) <= 86_400) return Number(seconds) * 1000;
  throw new DatabaseFailure(
    'database-setting',
    `${SETTING} is ${JSON.stringify(seconds)}. Give a whole number of seconds, from 1 to 86400.`,
  );
}

/**
 * Ends the session of a writer that holds others up and has been silent for `patienceMs`, which rolls
 * its command back. The waiter must do this: no timeout of PostgreSQL 15 ends a session that stops
 * in the middle of a COPY. Returns the function that ends the watch.
 */
export function watchForFrozenWriters(sql: Sql, patienceMs: number): () => void {
  let silentSince = new Map<string, number>();
  let watching = true;
  const look = async () => {
    const blockers = await sql.query<{ pid: number; mark: string }>(BLOCKERS);
    const now = performance.now();
    silentSince = new Map(blockers.map(({ mark }) => [mark, silentSince.get(mark) ?? now]));
    for (const { pid, mark } of blockers) {
      if (now - (silentSince.get(mark) ?? now) >= patienceMs)
        await sql.query('SELECT pg_terminate_backend($1)', [pid]);
    }
  };
  const timer = setTimeout(() => {
    // A failure of the database is for the transaction itself to report.
    void look()
      .catch(() => undefined)
      .then(() => watching && timer.refresh());
  }, LOOK_EVERY_MS);
  return () => {
    watching = false;
    clearTimeout(timer);
  };
}
