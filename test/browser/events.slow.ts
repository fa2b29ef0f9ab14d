import { join } from 'node:path';
import { tokenFor } from '../support/api';
import { EXAMPLE, freshQram } from '../support/qram';
import { cellsOf, inspect, sees, serveDashboard, visit } from './browser';

it('shows every type of event, and the corrections, in words', async () => {
  const qram = await freshQram();
  await qram.ok('demo');
  await qram.ok('import', join(EXAMPLE, 'corrections'), '--correct', '--reason', 'Late');
  await qram.ok('quarter', 'draft', '2014-01', '--strip-end', '2013-11-27');
  const [{ id }] = await qram.rows('report', 'review', '--check', 'volume');
  await qram.ok('accept', id, '--note', 'Curtailed');
  await qram.ok('close', '2014-01');
  const last = new Map((await qram.rows('log')).map(({ type, position }) => [type, position]));
  expect([...last.keys()]).toEqual(expect.arrayContaining(['MonthClosed', 'BookRestated']));

  const token = await tokenFor(qram, 'aud', 'reader');
  const page = await visit(await serveDashboard(qram), '/books/egd/schedules/corrections', token);
  await sees(page, 'Commodity cost ($): 20,851,326.91 → 23,251,326.91');
  await inspect(page, 'events corrections');
  await page.goto('/books/egd/month-end?month=2014-01');
  await sees(page, 'Delivered volume: Class 145 Ontario T-service');
  await inspect(page, 'events sign-off');
  for (const [type, position] of last) {
    await page.goto(`/books/egd/audit/log?after=${position - 1}&event=${position}`);
    await sees(page.getByRole('dialog'), /^By /);
    await inspect(page, `events ${type}`);
  }

  await page.goto(`/books/egd/audit/log?event=${last.get('MonthClosed')}`);
  await page.getByText('Workings kept with it').press('Enter');
  expect(await cellsOf(page.getByRole('dialog'), 'Utility price')).toEqual([
    ['Utility price', '176.606'],
  ]);
});
