import { MigrationExecutor } from 'typeorm';
import { codeOf, reasonOf } from './diagnosis';
import { DatabaseFailure } from './failure';
import type { Session } from './session';

const UNDEFINED_TABLE = '42P01';
const ALREADY_THERE = ['42P06', '42P07'];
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
    await session
      .attempt(() => executor.executePendingMigrations())
      .catch((error: unknown) => {
        if (!ALREADY_THERE.includes(codeOf(error))) throw error;
        const missing = known.filter((name) => !names.includes(name));
        throw new DatabaseFailure(
          'database-schema',
          `The table migrations of ${place} does not list ${missing.join(', ')}, but ` +
            `${reasonOf(error)}. Restore that table's rows, or give the ledger a database of its own.`,
        );
      });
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
