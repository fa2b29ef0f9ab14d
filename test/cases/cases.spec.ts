import { join } from 'node:path';
import { expectReports } from '../support/expected';
import { CASES, EXAMPLE, SMALL, freshQram, readCsv } from '../support/qram';

test('three months in round numbers', async () => {
  await expectReports(await (await freshQram()).load(SMALL, '2013-05'), SMALL, '2013');
});

test('2013, with rolling clearing and monthly interest', async () => {
  await expectReports(
    await (await freshQram()).load(EXAMPLE, '2013-12'),
    join(CASES, 'egd-2013'),
    '2013',
  );
});

test('2008, with daily interest and a posted true-up', async () => {
  const folder = join(CASES, 'egd-2008');
  const qram = await (await freshQram()).load(folder, '2008-12');
  await expectReports(qram, folder, '2008');
  await qram.ok('true-up', '2008', '--order', 'EB-1');
  await qram.ok('close', '2009-01');
  expect(await qram.rows('report', 'continuity')).toEqual(readCsv(folder, 'expected/trued-up.csv'));
  await qram.ok('verify');
});

test('2013, corrected after September', async () => {
  const qram = await (await freshQram()).load(EXAMPLE, '2013-09');
  await qram.ok('import', join(EXAMPLE, 'corrections'), '--correct', '--reason', 'Late invoices');
  await qram.ok('close', '2013-12', '--through');
  for (const view of ['booked', 'restated']) {
    const expected = readCsv(CASES, `egd-2013/expected/corrected-${view}.csv`);
    expect(await qram.rows('report', 'continuity', '--view', view)).toEqual(expected);
  }
  await qram.ok('verify');
});
