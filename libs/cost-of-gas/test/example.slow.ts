import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { strFromU8, unzipSync } from 'fflate';
import { argvOf, checkSteps } from '../../../test/support/explanations';
import {
  converted,
  recalculatedAt,
  sheetsOf,
  withLibreOffice,
} from '../../../test/support/libre-office';
import { ONTARIO } from '../../../test/support/ontario';
import { csv, file, freshQram } from '../../../test/support/qram';

const RATE = ['--from', '2025-11', '--deadband-percent', '5', '--cap', '0.05'];
const MONTHS = ['--from', '2025-08', '--to', '2025-09'];
const ACCOUNT = ['month', 'pool', 'account'];
const REPORTS = [
  ['gas-cost-continuity', ACCOUNT, MONTHS],
  ['gas-cost-balances', ACCOUNT, ['--from', '2025-09']],
  ['cost-against-rate', ['month', 'pool'], ['--from', '2025-09']],
  ['gas-storage', ['month'], ['--from', '2025-09']],
  ['gas-balance', ['month'], ['--from', '2025-09']],
  ['adjustments', ['month', 'type', 'pool', 'account'], []],
  ['estimates', ['reference'], []],
  ['gas-rate', ['pool'], RATE],
  ['gas-rate-workings', ['pool', 'item'], RATE],
  ['gas-rate-projection', ACCOUNT, RATE],
];

let qram;
const saved = async (name, ...argv) => {
  const path = file(name);
  await qram.ok(...argv, '--out', path);
  return path;
};

beforeAll(async () => {
  qram = await freshQram();
  await qram.ok('demo', '--clause');
  const late = csv(
    'late.csv',
    'reference,month,supplier,quantity,commodity_cost',
    'LATE,2025-06,Hollow Wells,900,411.07',
  );
  await qram.ok('import', late, '--correct', '--reason', 'Late');
  await qram.ok(
    'import',
    csv('unbilled.csv', 'month,rate_class,service,quantity', '2025-09,Residential,sales,800'),
  );
  await qram.ok('close', '2025-09');
  await qram.ok('rate', 'draft', '2025-11');
  await qram.ok('rate', 'file', '2025-11', '--docket', '25-1', '--filed-on', '2025-09-15');
  await qram.ok('rate', 'approve', '2025-11', '--approved-on', '2025-10-24');
  await qram.ok('batch', '2025-09');
});

test.each(REPORTS)('every figure of %s is explained, and adds up', async (report, keys, flags) => {
  let worked = 0;
  const pointers = new Map();
  for (const row of await qram.rows('report', report, ...flags))
    for (const [column, value] of Object.entries(row)) {
      if (!/^-?\d+\.\d+$/.test(value)) continue;
      const key = keys.map((name) => row[name]).join('/');
      const steps = await qram.rows('explain', report, key, column, ...flags);
      expect([key, column, steps[0].value]).toEqual([key, column, value]);
      expect(JSON.stringify(steps).match(ONTARIO)).toBeNull();
      worked += checkSteps(steps);
      for (const step of steps) if (step.see) pointers.set(step.see, step.value);
    }
  expect(worked).toBeGreaterThan(0);
  for (const [see, value] of pointers)
    expect([see, (await qram.rows(...argvOf(see)))[0].value]).toEqual([see, value]);
});

withLibreOffice('recalculated by LibreOffice', () => {
  const differencesIn = (path) => {
    const sheet = sheetsOf(path).Continuity;
    const [column] = Object.keys(sheet)
      .find((at) => /^Difference/.test(sheet[at].v))
      .match(/[A-Z]+/);
    return Object.keys(sheet)
      .filter((at) => at.startsWith(column) && sheet[at].f)
      .map((at) => sheet[at].v);
  };

  test.each(['booked', 'restated'])('the %s workpapers come to the ledger', async (view) => {
    const path = await saved('w.xlsx', 'report', 'workpapers', '--view', view);
    recalculatedAt(path);
    expect(new Set(differencesIn(path))).toEqual(new Set([0]));
  });

  test('a dearer invoice moves the workpapers by as much', async () => {
    const path = await saved('w.xlsx', 'report', 'workpapers', '--from', '2025-09');
    const edited = converted(path, (xml) =>
      xml.replace(/(?<!<\/f>)<v>24800(\.0+)?<\/v>/, '<v>26400</v>'),
    );
    // 1,600, and half a month of interest on it at 7.5%.
    expect(differencesIn(edited).slice(0, 4)).toEqual([0, 0, 1605, 0]);
  });

  test('the rate comes to the same figures', async () => {
    const path = await saved('r.xlsx', 'report', 'gas-rate', ...RATE);
    expect(Object.values(Object.values(sheetsOf(path))[0]).filter(({ f }) => f)).toHaveLength(4);
    recalculatedAt(path);
  });
});

const textOf = (name, bytes) =>
  name.endsWith('.pdf')
    ? execFileSync('pdftotext', [file(name, bytes), '-']).toString()
    : name.endsWith('.xlsx')
      ? Object.entries(unzipSync(bytes))
          .map(([part, xml]) =>
            /sheet|Strings/.test(part) ? strFromU8(xml).replace(/<[^>]*>/g, ' ') : '',
          )
          .join()
      : strFromU8(bytes);

/** But for the command's name, and the header of the journal, which programs read in any book. */
const ontarioIn = (text) => text.replace(/qram(?=[ -][a-z])|,component,/g, '').match(ONTARIO);

test('no report, template or paper of the audit pack has a word of Ontario', async () => {
  const { 'archive.jsonl': archive, ...pack } = unzipSync(
    readFileSync(await saved('pack.zip', 'audit-pack', '--year', '2025')),
  );
  const papers = { ...pack, 'tables.xlsx': readFileSync(await saved('t.xlsx', 'template')) };
  expect(Object.keys(papers)).toEqual(
    expect.arrayContaining(['sample.xlsx', 'close-packages/2025-09.pdf']),
  );
  for (const [name, bytes] of Object.entries(papers))
    expect([name, ontarioIn(textOf(name, bytes))]).toEqual([name, null]);
  for (const { report } of await qram.rows('report', 'reports')) {
    const { stdout, stderr } = await qram('report', report);
    expect([report, ontarioIn(stdout + stderr)]).toEqual([report, null]);
  }
  await qram.ok('verify', '--file', file('archive.jsonl', archive));
});

test("a template's header is in the book's unit, or says that it is not", async () => {
  expect(await qram('template', 'unbilled')).toMatchObject({
    stdout: 'month,rate_class,service,unbilled_quantity,volume_mcf,heat_value\n',
    stderr: '',
  });
  expect(await qram('template', 'unbilled', '--book', 'vally')).toMatchObject({
    stdout: 'month,rate_class,service,unbilled_m3\n',
    stderr: expect.stringMatching(/for a book in m³.*There is no book "vally"/),
  });
});

test("the sample ties to the closes, and a batch is in the book's currency", async () => {
  expect(await qram.json('report', 'sample', '--from', '2025-04')).toMatchObject({
    difference: '0.00',
  });
  const columns = ['reference', 'YYYY-MM-DD', 'account', 'amount', 'currency'].map(
    (name, at) => `own,${at + 1},${name},{${name}}`,
  );
  await qram.ok('import', csv('gl-layouts.csv', 'layout,position,heading,value', ...columns));
  expect((await qram.ok('batch', '2025-08', '--layout', 'own', '--format', 'csv')).stdout).toMatch(
    /,USD/,
  );
});

test("a rate's PDF has the docket only of the rates that were filed", async () => {
  const text = async (...flags) =>
    String(
      execFileSync('pdftotext', [
        '-layout',
        await saved('rate.pdf', 'report', 'gas-rate', '--from', '2025-11', ...flags),
        '-',
      ]),
    );
  expect(await text()).toMatch(/Docket +25-1/);
  expect(await text('--months', '3')).toContain('Other rates were filed under 25-1');
});

test('what is asked of a PGVA across books is refused, and never shown as zero', async () => {
  const quarter = ['2026-01', '--strip-end', '2025-12-01'];
  for (const argv of [
    ['zones', '--books', 'valley'],
    ['filing', ...quarter, '--out', file('filing')],
    ['quarter', 'draft', ...quarter, '--books', 'valley'],
  ])
    expect(await qram.refused(...argv)).toMatch(/has a cost-of-gas clause/);
  expect(await qram.rows('books')).toMatchObject([{ book: 'valley', mechanism: 'cost-of-gas' }]);
});

test("the SQL views have the clause's own rows, and none of the PGVA's", async () => {
  const { rows } = await qram.sql(
    `SELECT month, pool, account, opening, transfer, cost, billed, prior_period, interest, closing
     FROM reporting.gas_cost_continuity WHERE view = 'booked' ORDER BY month, pool, account DESC`,
  );
  expect(rows).toEqual(await qram.rows('report', 'gas-cost-continuity'));
  const count = async (view) => (await qram.sql(`SELECT FROM reporting.${view}`)).rowCount;
  expect([await count('continuity'), await count('inventory'), await count('gas_balance')]).toEqual(
    [0, 0, 0],
  );
  const [own] = (
    await qram.sql(
      `SELECT mechanism, currency, unit, (SELECT sum(quantity) FROM reporting.deliveries WHERE month = '2024-11' AND service = 'sales') AS sold, (SELECT sum(quantity) FROM reporting.purchases WHERE month = '2024-11') AS bought FROM reporting.books`,
    )
  ).rows;
  expect(own).toEqual({
    mechanism: 'cost-of-gas',
    currency: 'USD',
    unit: 'therm',
    sold: '226559.000',
    bought: '207500.000',
  });
});
