import { readFileSync } from 'node:fs';
import { tokenFor } from '../support/api';
import { SMALL, csv, file, freshQram } from '../support/qram';
import { button, inspect, sees, serveDashboard, visit } from './browser';

async function saved(page, control) {
  const [download] = await Promise.all([page.waitForEvent('download'), control.click()]);
  return { name: download.suggestedFilename(), bytes: readFileSync(await download.path()) };
}

it('gives a file back wherever it is named, or says why it cannot', async () => {
  const qram = await (await freshQram()).load(SMALL, '2013-03');
  const path = csv(
    'late é.csv',
    'reference,month,supplier,volume_m3,commodity_cost',
    'L-1,2013-03,Spot,10,1.90',
  );
  await qram.ok('import', path, '--correct', '--reason', 'Late invoice');
  const page = await visit(
    await serveDashboard(qram),
    '/books/small',
    await tokenFor(qram, 'ana', 'reader'),
  );
  for (const [address, name] of [
    ['audit/log?key=L-1', 'late é.csv, row 2'],
    ['schedules/corrections', 'late é.csv, row 2'],
    ['schedules?view=restated&explain=variance+2013-03+cost', 'late é.csv, row 2'],
    ['audit/files?month=2013-03', 'late é.csv'],
  ]) {
    await page.goto(`/books/small/${address}`);
    expect(await saved(page, button(page, name).first())).toEqual({
      name: 'late é.csv',
      bytes: readFileSync(path),
    });
    await inspect(page, address);
  }
  expect(String((await saved(page, button(page, 'PDF'))).bytes)).toMatch(/^%PDF-/);
  await page.goto('/books/small/audit/verify');
  const archive = await saved(page, button(page, 'Archive (events and files)'));
  expect(String(archive.bytes)).toContain(readFileSync(path, 'base64'));

  const [events, copy] = [file('events.jsonl'), await freshQram()];
  await qram.ok('export', '--format', 'events', '--out', events);
  await copy.ok('restore', events);
  const token = await tokenFor(copy, 'ana', 'reader');
  const other = await visit(
    await serveDashboard(copy),
    '/books/small/audit/log?key=L-1',
    token,
    [404],
  );
  await button(other, 'late é.csv, row 2').click();
  await sees(other, 'was not carried');
});
