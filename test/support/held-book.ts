import pg from 'pg';
import { until } from '../../libs/database/test/scratch';

const WAITERS =
  "SELECT FROM pg_stat_activity WHERE wait_event_type = 'Lock' AND datname = current_database()";

/** Holds a book's lock, as a long import would. */
export async function holdBook(qram, id) {
  const holder = new pg.Client({ connectionString: qram.url });
  await holder.connect();
  await holder.query('BEGIN');
  await holder.query('SELECT FROM books WHERE id = $1 FOR UPDATE', [id]);
  return {
    untilWanted: () => until(async () => (await qram.sql(WAITERS)).rowCount > 0),
    release: () => holder.end(),
  };
}
