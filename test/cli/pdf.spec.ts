import { readFileSync } from 'node:fs';
import { print } from '#ledger/print';
import { qramInMemory } from '../support/memory-book';
import { SMALL, file } from '../support/qram';

test('a report is a PDF by its flag or its ending, with the same bytes at any time', async () => {
  const qram = await qramInMemory().load(SMALL, '2013-03');
  const [first, second] = [file('a.pdf'), file('b')];
  await qram.ok('report', 'continuity', '--out', first);
  jest.useFakeTimers({ now: new Date('2040-01-01'), advanceTimers: true });
  await qram
    .ok('report', 'continuity', '--format', 'pdf', '--out', second)
    .finally(() => jest.useRealTimers());
  expect(readFileSync(first, 'latin1')).toMatch(/^%PDF-/);
  expect(readFileSync(first).equals(readFileSync(second))).toBe(true);
  expect((await qram('template', 'prices', '--out', file('t.pdf'))).status).toBe(2);
});

test("a report's own document is refused past the limit, without reading on", async () => {
  let read = 0;
  function* endless() {
    for (;;) yield { line: String(++read) };
  }
  const sheet = { title: 'Lines', columns: [{ name: 'line' }], rows: [] };
  const document = () => ({ title: 'Long', sections: [{ ...sheet, rows: endless() }] });
  await expect(print({ envelope: {}, sheet, document })).rejects.toThrow(
    'A PDF holds at most 5,000 rows. Ask for fewer months',
  );
  expect(read).toBe(5001);
});
