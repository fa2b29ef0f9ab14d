import { MigrationExecutor } from 'typeorm';
import { codeOf } from './diagnosis';
import { DatabaseFailure } from './failure';
import type { Session } from './session';

const UNDEFINED_TABLE = '42P01';
// "qram" in ASCII.
const LOCK = 'SELECT pg_advisory_xact_lock(1903321453, 1)';

/** Brings the schema up to date. If it already is, this costs one SELECT and takes no lock. */
export async function migrate(session: Session, place: string): Promise<void> {
  const { runner } = session;
  const known = runner.dataSource.migrations.map((each) => each.name ?? each.constructor.name);
  const applied = await appliedNames(session);
  refuseUnknown(applied, known, place);
  if (known.every((name) => applied.includes(name))) return;

  await session.transaction(async () => {
    await session.query(LOCK);
    const executor = new MigrationExecutor(runner.dataSource, runner);
    executor.transaction = 'none';
    // A newer release may have held the lock first.
    const executed = await session.attempt(() => executor.getExecutedMigrations());
    const names = executed.map(({ name }) => name);
    refuseUnknown(names, known, place);
    await session.attempt(() => executor.executePendingMigrations());
  });
}

async function appliedNames(session: Session): Promise<string[]> {
  try {
    const rows = await session.query<{ name: string }>('SELECT name FROM migrations');
    return rows.map(({ name }) => name);
  } catch (error) {
    if (codeOf(error) === UNDEFINED_TABLE) return [];
    throw error;
  }
}

function refuseUnknown(applied: string[], known: string[], place: string): void {
  const unknown = applied.filter((name) => !known.includes(name));
  if (unknown.length === 0) return;
  throw new DatabaseFailure(
    'database-newer-release',
    `A newer release has upgraded ${place} (${unknown.join(', ')}), so this one left it ` +
      'untouched. Upgrade qram.',
  );
}
