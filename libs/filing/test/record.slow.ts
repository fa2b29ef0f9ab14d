import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { serveApi, tokenFor } from '../../../test/support/api';
import { CASES, EXAMPLE, csv, file, freshQram, readCsv } from '../../../test/support/qram';

const textOf = (bytes) =>
  execFileSync('pdftotext', ['-layout', '-', '-'], { input: bytes }).toString();
const quarter = '2014-01';
const RIDERS = readCsv(CASES, 'egd-2013/expected/rider-2014-01.csv');

let qram, api, preparer, basis;
beforeAll(async () => {
  qram = await (await freshQram()).load(EXAMPLE, '2013-11');
  await qram.ok('import', join(EXAMPLE, 'forecasts'));
  api = await serveApi(qram);
  preparer = api.as(await tokenFor(qram, 'pat', 'preparer'));
  basis = await qram.seal();
});

const post = (route, body, headers?) =>
  preparer.post(`books/egd/${route}`, { quarter, ...body }, headers);
const pdf = async (name, query = '') => {
  const { status, bytes, text } = await preparer.get(
    `books/egd/filing/${name}?quarter=${quarter}${query}`,
  );
  expect(status === 200 || text).toBe(true);
  return textOf(bytes);
};

test('only those who may post take a step, and a repeated request takes it once', async () => {
  const draft = { strip_end: '2013-11-27', handbook: 'egd-2013-04' };
  for (const role of ['reader', 'approver']) {
    const other = api.as(await tokenFor(qram, role, role));
    for (const route of ['filing-drafts', 'filings', 'filing-approvals', 'filing-withdrawals'])
      expect((await other.post(`books/egd/${route}`, { quarter })).status).toBe(403);
  }
  expect((await post('filing-drafts', { ...draft, price_shock: '25' })).status).toBe(400);
  expect((await post('filing-drafts', { ...draft, handbook: 'egd-2024-10' })).status).toBe(409);
  await post('filing-drafts?dry_run=true', draft);
  expect(await qram.seal()).toBe(basis);
  await post('filing-drafts', draft);
  const filing = { docket: 'EB-2013-0406', filed_on: '2013-11-29' };
  expect((await post(`filings?expect_seal=${basis}`, filing)).code).toBe('seal-changed');
  const first = await post('filings', filing, { 'idempotency-key': 'k' });
  expect(first.json.rows).toMatchObject([
    { stage: 'filed', comments_due: '2013-12-06', seal: basis },
  ]);
  expect((await post('filings', filing, { 'idempotency-key': 'k' })).json).toEqual(first.json);
  expect((await post('filings', filing)).status).toBe(409);
});

test('the documents print in words, and a what-if says so on every page', async () => {
  const [summary, schedules, notices] = [
    await pdf('summary'),
    await pdf('schedules'),
    await pdf('notices'),
  ];
  for (const text of ['EB-2013-0406', '181.839', '(1.9433)', '2013-12-13', basis])
    expect([summary, schedules]).toEqual([
      expect.stringContaining(text),
      expect.stringContaining(text),
    ]);
  expect(summary + schedules + notices).not.toMatch(/[a-z]_[a-z]|[a-z]-t\b|\[U\+|--[a-z]/);
  // A list, and then ten classes that buy gas and two that do not, each with three services.
  const pages = notices.split(/\f(?=Your gas rates)/).slice(1);
  expect(pages).toHaveLength(36);
  expect(notices).toContain('Page 37 of 37');
  expect([notices.includes(basis), pages.join().includes(basis)]).toEqual([true, false]);
  for (const page of pages)
    expect(page).toMatch(
      /Proposed[^]*Estimated: those of April 2013, moved to the gas price of December 2013[^]*This is the bill of a Rate/,
    );
  const supposed = await pdf('summary', '&strip_end=2013-11-27&price_shock=25');
  for (const page of supposed.split('\f').slice(0, -1)) expect(page).toContain('WHAT-IF');
  expect((await preparer.get(`books/egd/filing/approved-notices?quarter=${quarter}`)).status).toBe(
    404,
  );
  expect((await preparer.get(`books/egd/filing?quarter=${quarter}&price_shock=5`)).status).toBe(
    400,
  );
});

test('what was filed is made again, byte for byte, after other figures, closes and a restore', async () => {
  const [before, after, events] = [file('before'), file('after'), file('egd.jsonl')];
  await qram.ok('filing', quarter, '--out', before);
  expect(await qram.refused('filing', quarter, '--out', before, '--no-pdf')).toContain(
    'another filing',
  );
  const riders = RIDERS.map((row, at) => (at ? row : { ...row, commodity: '(1.9000)' }));
  for (const bad of [{ price: '181' }, { riders: [1] }, { price: { utility_price: 'high' } }])
    expect((await post('filing-approvals', { approved_on: '2013-12-19', ...bad })).code).toMatch(
      /^bad-/,
    );
  const { json } = await post('filing-approvals', { approved_on: '2013-12-19', riders });
  expect(json.rows.filter(({ status }) => status === 'changed')).toMatchObject([
    { rate_class: '1', filed: '-1.9433', posted: '-1.9000', difference: '0.0433' },
  ]);
  await qram.ok(
    'import',
    csv('volume-forecast.csv', 'month,rate_class,service,volume_m3', '2014-02,1,sales,1'),
  );
  await qram.ok('import', join(EXAMPLE, 'january-2014'));
  await qram.ok('close', quarter, '--through');
  await qram.ok('export', '--format', 'events', '--out', events);
  const steps = readFileSync(events, 'utf8')
    .split('\n')
    .filter((line) => line.includes('"type":"Quarter'));
  expect(steps.map((line) => JSON.parse(line).event.version)).toEqual([4, 4, 4]);

  const copy = await freshQram();
  await copy.ok('restore', events);
  await copy.ok('verify', '--seal', await qram.seal());
  await copy.ok('filing', quarter, '--out', after);
  for (const name of ['summary.pdf', 'schedules.pdf', 'notices.pdf', 'riders.csv', 'handbook.csv'])
    expect(readFileSync(join(after, name)).equals(readFileSync(join(before, name)))).toBe(true);
  // −1.9000 + 0.1020 − 0.0428
  expect(
    textOf(readFileSync(join(after, 'approved-notices.pdf')))
      .split('\f')[1]
      .replace(/\s+/g, ' '),
  ).toMatch(/Approved under EB-2013-0406.*refunds 1\.8408/);
  await copy.ok('import', join(after, 'approved-handbook.csv'));
  expect(await copy.rows('report', 'handbooks', '--in-force', '2014-02')).toMatchObject([
    { handbook: 'egd-2014-01' },
  ]);
});
