import { addMonths } from '#accounting/month';
import { PURCHASES, plainBook } from './plain-book';
import { csv, file, freshQram } from './qram';

export const monthNumber = (number) => addMonths('2012-01', number);

/** A plain book whose first months need nothing more to close, on a new database or the one given. */
export async function closableBook(months, url?) {
  const plain = await plainBook();
  await plain.idle(...Array.from({ length: months }, (_, number) => monthNumber(number)));
  if (!url) return plain;
  const backup = file('plain.jsonl');
  await plain.ok('export', '--format', 'events', '--out', backup);
  const qram = await freshQram({ DATABASE_URL: url });
  await qram.ok('restore', backup);
  return qram;
}

/** A file of illustrative purchases, each of 1,000 m³. */
export function purchasesFile(prefix, count, month, cost = '210.00') {
  const rows = Array.from(
    { length: count },
    (_, number) => `${prefix}-${number},${month},Illustrative Gas,1000,${cost}`,
  );
  return csv('purchases.csv', PURCHASES, rows.join('\n'));
}

/** Verifies the book, and that its positions run from 1 to its head with none beyond. */
export async function expectWhole(qram, seal?) {
  await qram.ok('verify', ...(seal ? ['--seal', seal] : []));
  const head = parseInt(await qram.seal());
  const { rows } = await qram.sql('SELECT count(*)::int, max(position) FROM events');
  expect(rows).toEqual([{ count: head, max: head }]);
}

export async function isCopying(qram) {
  const { rowCount } = await qram.sql(
    'SELECT FROM pg_stat_progress_copy WHERE datname = current_database() AND tuples_processed > 0',
  );
  return rowCount > 0;
}
