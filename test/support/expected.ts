import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { readCsv } from './qram';

/** Holds a closed case's four reports against its `expected` folder. */
export async function expectReports(qram, folder, year) {
  const expected = (name) =>
    readFileSync(join(folder, 'expected', `${name}.csv`), 'utf8').replaceAll('\r', '');
  const report = async (...argv) => (await qram.ok('report', ...argv, '--format', 'csv')).stdout;
  expect(await report('continuity')).toBe(expected('continuity'));
  expect(await report('inventory')).toBe(expected('inventory'));
  expect(await report('true-up', '--year', year)).toBe(expected(`true-up-${year}`));
  expect(await qram.rows('report', 'trial-balance')).toMatchObject(
    readCsv(folder, 'expected/trial-balance.csv'),
  );
  await qram.ok('verify');
}
