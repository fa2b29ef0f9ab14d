import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { unzipSync } from 'fflate';
import { serveApi, tokenFor } from '../support/api';
import { file, readCsv } from '../support/qram';
import { BOTH, STRIP, twoZones } from './two-zones';

test('the zones stand side by side in a month that all have closed', async () => {
  const { qram } = await twoZones();
  expect(await qram.rows('zones', ...BOTH)).toMatchObject([
    {
      book: 'north',
      opening: '1000.00',
      variance: '500.00',
      closing: '1500.00',
      commodity: '1500.00',
      sold_m3: '100000.000',
    },
    { book: 'south', opening: '3000.00', variance: '500.00', closing: '3500.00' },
  ]);
  expect((await qram.ok('zones', ...BOTH)).stdout).toMatch(/Total.* 5,000\.00/);
  expect(await qram.refused('zones', ...BOTH, '--month', '2021-01')).toMatch(
    /Book north has closed only 2020-12/,
  );
  for (const books of ['north,north', 'north,', Array.from({ length: 21 }, (_, at) => at).join()])
    expect((await qram('zones', '--books', books)).status).toBe(2);
  expect((await qram('zones', ...BOTH, '--book', 'north')).stderr).toMatch(/not both/);
});

test('one package holds each zone, the average by energy and every seal', async () => {
  const { qram, seals, pack } = await twoZones();
  const { out, seal } = await pack(...BOTH, ...STRIP);
  expect(readCsv(out, 'seals.csv').map((row) => row.seal)).toEqual(await seals());
  expect(
    readCsv(out, 'reference-prices.csv').map(
      (row) => `${row.reference} ${row.old} ${row.proposed}`,
    ),
  ).toEqual(['AECO 5.000 5.000', 'AECO 4.000 5.000', 'Weighted average  5.211']);
  expect(readCsv(out, 'zones/north/prices.csv')).toMatchObject([
    { utility_price: '240.000', transportation: '40.000' },
  ]);
  expect(readCsv(out, 'zones/south/prices.csv')).toMatchObject([{ utility_price: '250.000' }]);
  const summary = readFileSync(join(out, 'summary.html'), 'utf8');
  expect(summary).not.toContain('<north>');
  for (const each of await seals()) expect(summary).toContain(each);

  await qram.ok('import', join(out, 'zones/north/weighted-averages.csv'), '--book', 'north');
  const again = await pack(...BOTH, ...STRIP, '--as-of', seal);
  expect(readFileSync(join(again.out, 'summary.html'), 'utf8')).toBe(summary);
  // South's folder would pass for a part of the smaller filing.
  expect(
    await qram.refused('filing', '2021-01', '--books', 'north', ...STRIP, '--no-pdf', '--out', out),
  ).toMatch(/holds zones\/south\/.* from another filing/);

  const shocked = await pack(...BOTH, ...STRIP, '--price-shock', '10');
  expect(readCsv(shocked.out, 'zones.csv')).toMatchObject([
    { order: 'WHAT-IF' },
    { order: 'WHAT-IF' },
  ]);
  expect(
    await qram.refused(
      'import',
      join(shocked.out, 'zones/south/weighted-averages.csv'),
      '--book',
      'south',
    ),
  ).toMatch(/what-if/);
});

test('zones that were given different quotes for one reference price are refused', async () => {
  const { qram } = await twoZones('5.1');
  const out = file('joint');
  const clash = /5\.000 \$\/GJ in book north, and to 5\.100 in book south/;
  expect(await qram.refused('filing', '2021-01', ...BOTH, ...STRIP, '--out', out)).toMatch(clash);
  expect(await qram.refused('quarter', 'draft', '2021-01', ...BOTH, ...STRIP)).toMatch(clash);
  expect(existsSync(out)).toBe(false);
});

test('each step is taken in every book or in none', async () => {
  const { qram, seals, pack } = await twoZones();
  const step = (name, ...flags) => ['quarter', name, '2021-01', ...flags];
  const filing = ['--docket', 'EB-1', '--filed-on', '2020-12-22'];
  const stages = async () =>
    Promise.all(
      ['north', 'south'].map(
        async (id) => (await qram.rows('report', 'filings', '--book', id))[0]?.stage,
      ),
    );

  const before = await seals();
  const preview = await qram.json(...step('draft', ...BOTH, ...STRIP, '--dry-run'));
  expect(await seals()).toEqual(before);
  await qram.ok(...step('draft', ...BOTH, ...STRIP, '--expect-seal', preview.seal));
  expect(
    await qram.refused(...step('file', ...BOTH, ...filing, '--expect-seal', preview.seal)),
  ).toMatch(/Book north: The book has changed/);

  await qram.ok(...step('withdraw', '--book', 'south', '--note', 'Stale'));
  expect(await qram.refused(...step('file', ...BOTH, ...filing))).toMatch(
    /Book south: .* was withdrawn/,
  );
  expect(await stages()).toEqual(['draft', 'withdrawn']);

  await qram.ok(...step('draft', '--book', 'south', ...STRIP));
  expect((await pack(...BOTH)).warnings.join()).toMatch(/not drafted together/);
  expect(
    (await qram.json(...step('file', ...BOTH, ...filing, '--dry-run'))).warnings.join(),
  ).toMatch(/not made together/);

  // In opposite orders at once, two commands take turns.
  await Promise.all(
    ['north,south', 'south,north'].map((books) =>
      qram.ok(...step('draft', '--books', books, ...STRIP)),
    ),
  );
  await qram.ok(...step('file', ...BOTH, ...filing));
  await qram.ok(...step('approve', ...BOTH, '--approved-on', '2020-12-28'));
  expect(await stages()).toEqual(['approved', 'approved']);

  const { out, warnings = [] } = await pack(...BOTH);
  expect(warnings.join()).not.toMatch(/together/);
  for (const id of ['north', 'south']) {
    const filed = join(out, 'zones', id, 'weighted-averages.csv');
    expect(await qram.rows('import', filed, '--dry-run', '--book', id)).toMatchObject([
      { status: 'unchanged', fact: { order: 'EB-1', weighted_average: '5.211' } },
    ]);
    await qram.ok('verify', '--book', id);
  }
});

test('the API serves only the books that a caller may see, and repeats no step', async () => {
  const { qram, seals } = await twoZones();
  const api = await serveApi(qram);
  const all = api.as(await tokenFor(qram, 'pat', 'preparer'));
  const northOnly = api.as(await tokenFor(qram, 'nora', 'preparer', '--books', 'north'));
  const reader = api.as(await tokenFor(qram, 'rae', 'reader'));
  const asked = 'quarter=2021-01&strip_end=2020-12-21';
  const body = { quarter: '2021-01', strip_end: '2020-12-21' };
  const before = await seals();
  for (const books of ['north,south', 'north,%20south', 'north,nowhere']) {
    for (const path of [
      'zones?',
      'zones/explain?report=zones&row=north&column=closing&',
      `zones/filing?${asked}&`,
      `zones/filing/summary?${asked}&`,
    ])
      expect(await northOnly.get(`${path}books=${books}`)).toMatchObject({ status: 403 });
  }
  for (const route of [
    'filing-drafts',
    'filings',
    'filing-approvals',
    'filing-handbooks',
    'filing-withdrawals',
  ]) {
    for (const caller of [northOnly, reader])
      expect(await caller.post(`zones/${route}?books=north,south`, body)).toMatchObject({
        status: 403,
      });
  }
  expect(
    await northOnly.post('zones/filing-drafts?books=north', { ...body, books: 'north,south' }),
  ).toMatchObject({ status: 400 });
  expect(await seals()).toEqual(before);
  expect((await northOnly.get('zones?books=north')).json.rows).toHaveLength(1);

  const { json } = await reader.get(`zones/filing/summary?books=north,south&${asked}`);
  expect(json.books.map(({ seal }) => seal)).toEqual(before);
  expect(json.schedules.find(({ name }) => name === 'reference-prices').rows.at(-1).proposed).toBe(
    '5.211',
  );
  const zip = await reader.get(`zones/filing?books=north,south&${asked}&no_pdf=true`);
  expect(Object.keys(unzipSync(zip.bytes))).toEqual(
    expect.arrayContaining(['summary.html', 'zones/south/riders.csv']),
  );

  const draft = () =>
    all.post('zones/filing-drafts?books=north,south', body, { 'idempotency-key': 'once' });
  const first = await draft();
  expect((await draft()).json).toEqual(first.json);
  expect(first.json.seal).toBe((await seals()).join());
  expect((await seals()).map((seal) => parseInt(seal))).toEqual(
    before.map((seal) => parseInt(seal) + 1),
  );
});
