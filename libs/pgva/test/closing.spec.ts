import { qramInMemory } from '../../../test/support/memory-book';
import {
  DELIVERIES,
  PURCHASES,
  RIDERS,
  owing,
  plainBookInMemory,
} from '../../../test/support/plain-book';
import { SMALL } from '../../../test/support/qram';

test('a close names everything that it lacks, and so does the status', async () => {
  const qram = qramInMemory();
  await qram.ok('open', `${SMALL}/book.yaml`);
  const lacks = [/No utility price/, /No interest rate/, /no deliveries/];
  const message = await qram.refused('close', '2013-03');
  for (const lack of lacks) expect(message).toMatch(lack);
  const status = await qram.json('status');
  expect(status).toMatchObject({ next_month: '2013-03', ready: false });
  expect(status.rows.filter((row) => row.item === 'lacks').map((row) => row.detail)).toEqual(
    lacks.map((lack) => expect.stringMatching(lack)),
  );
});

test('a benchmark is needed only for balancing gas under a split price', async () => {
  const qram = await plainBookInMemory();
  await qram.idle('2012-01', '2012-02');
  await qram.post(
    `${PURCHASES},purpose`,
    'P-1,2012-01,North,1000,250,balancing',
    'P-2,2012-02,North,1000,250,balancing',
  );
  await qram.post('effective,order,utility_price,load_balancing', '2012-02,EB-2,200,4');
  expect((await qram.rows('close', '2012-01')).map((row) => row.variance)).toEqual([
    '50.00',
    '0.00',
    '0.00',
  ]);
  expect(await qram.refused('close', '2012-02')).toContain('no benchmark');
  await qram.post('month,index_price,nova_toll,fuel_cost', '2012-02,170,7,3');
  // Load balancing is 250 − 180 − 4. Transportation has a zero part and no tolls.
  expect((await qram.rows('close', '2012-02')).map((row) => row.variance)).toEqual([
    '-16.00',
    '0.00',
    '66.00',
  ]);
});

test('months close in order, all or none, and never into negative inventory', async () => {
  const qram = await plainBookInMemory();
  await qram.post(
    DELIVERIES,
    '2012-01,1,sales,1000000',
    '2012-02,1,sales,0.001',
    '2012-02,6,ontario-t,5',
  );
  expect(await qram.refused('close', '2012-02')).toContain('2012-01 is still open');
  expect(await qram.refused('close', '2012-02', '--through')).toContain(
    'negative inventory of -0.001',
  );
  expect(await qram.json('status')).toMatchObject({ closed_through: '' });
  await qram.ok('close', '2012-01');
  expect(await qram.refused('close', '2012-01')).toContain('already closed');
});

test.each([
  ['monthly', ['365.00', '365.00']],
  // 36,500 × 12% ÷ 365 = 12 a day, for 31 and 29 days
  ['daily', ['372.00', '348.00']],
])('%s interest is simple', async (interest, expected) => {
  const qram = await plainBookInMemory({ interest, ...owing('36500') });
  await qram.idle('2012-01', '2012-02');
  const rows = await qram.rows('close', '2012-02', '--through');
  expect(rows.filter((row) => row.component === 'commodity').map((row) => row.interest)).toEqual(
    expected,
  );
});

test('each service pays its own components of the rider, which is replaced whole and then expires', async () => {
  const qram = await plainBookInMemory();
  await qram.post(
    RIDERS,
    'EB-1,2012-01,2012-12,1,1,2,3',
    'EB-1,2012-01,2012-12,6,1,1,1',
    'EB-2,2012-02,2012-02,6,-5,0,0',
  );
  await qram.post(
    DELIVERIES,
    '2012-01,1,sales,100',
    '2012-01,1,western-t,1000',
    '2012-01,1,ontario-t,10000',
    '2012-01,1,dawn-t,100000',
    '2012-02,1,sales,100',
    '2012-02,6,sales,100',
    '2012-03,6,sales,100',
  );
  const { stderr } = await qram.ok('close', '2012-03', '--through');
  expect(
    (await qram.rows('report', 'recoveries'))
      .filter((row) => row.amount !== '0.00')
      .map((row) => Object.values(row).join(' ')),
  ).toEqual([
    '2012-01 1 commodity 100.000 1.0000 1.00',
    '2012-01 1 transportation 1100.000 2.0000 22.00',
    '2012-01 1 load_balancing 111100.000 3.0000 3333.00',
    '2012-02 6 commodity 100.000 -5.0000 -5.00',
  ]);
  expect(stderr).toMatch(/2012-02: Class 1 has deliveries, but the rider from 2012-02 omits it/);
  expect(stderr).toMatch(/2012-03: The rider from 2012-02 expired/);
});

test('unit costs and volumes that look like the wrong unit are warned of, at import and at the close', async () => {
  const qram = await plainBookInMemory();
  const fine = await qram.post(
    PURCHASES,
    'P-1,2012-01,North,3000,200',
    'P-2,2012-01,North,1000,600',
    'P-3,2012-01,North,0,-5',
  );
  expect(fine.stderr).not.toContain('Warning');
  const odd = await qram.post(
    PURCHASES,
    'P-4,2012-02,North,1000,600.01',
    'P-5,2012-03,North,3000,199.99',
    'P-6,2013-01,North,40000,8000',
  );
  expect(odd.stderr).toMatch(/row 2: The unit cost of 600\.010 .* over three times/);
  expect(odd.stderr).toMatch(/row 3: .* under a third/);
  expect(odd.stderr).toMatch(/2013-01: The volume purchased, 40000\.000 m³, is ten times/);
  const sold = await qram.post(
    DELIVERIES,
    '2012-01,1,sales,5000',
    '2012-02,1,sales,5000',
    '2013-01,1,sales,5',
    '2013-02,1,sales,501',
  );
  expect(sold.stderr).toMatch(/2013-01: The volume delivered to class 1 sales/);
  expect(sold.stderr).not.toContain('2013-02');
  expect((await qram.post('effective,annual_percent', '2012-02,0.0147')).stderr).toMatch(
    /2012-02: The interest rate is 0\.0147%/,
  );
  expect((await qram.ok('close', '2012-02', '--through')).stderr).toMatch(/2012-02: The unit cost/);
});

test('with four eyes, whoever posted to a month cannot close it', async () => {
  const qram = await plainBookInMemory({ four_eyes: true });
  await qram.idle('2012-01');
  expect((await qram.ok('close', '2012-01', '--dry-run')).stderr).toContain('Someone else');
  expect(await qram.refused('close', '2012-01')).toContain('Someone else');
  expect(await qram.refused('close', '2012-01', '--actor', 'PREPARER')).toContain('Someone else');
  await qram.ok('close', '2012-01', '--actor', 'approver');
});

test('the variance report, and open months in the trial balance', async () => {
  const qram = await qramInMemory().load(SMALL, '2013-03');
  // 121,500 + 19,500 + 47,000 − 1,000 for 1,000,000 m³
  expect(await qram.rows('report', 'variance')).toMatchObject([
    { cost: '187000.00', unit_cost: '187.000', difference: '-2.211', variance: '-2211.00' },
  ]);
  const payables = async (...flags) =>
    (await qram.rows('report', 'trial-balance', ...flags)).find((row) => row.account === '259.000');
  expect(await payables()).toMatchObject({ balance: '-188000.00' });
  expect(await payables('--from', '2013-04', '--to', '2013-04')).toMatchObject({
    opening: '-188000.00',
    movement: '-186500.00',
    balance: '-374500.00',
  });
});

describe('the true-up', () => {
  /** The fiscal year ends in January, with 1,010.00 owed and 100 and 300 m³ sold. */
  async function yearEnd(...rider) {
    const qram = await plainBookInMemory({ fiscal_year_starts: '2', ...owing('1000') });
    await qram.post(DELIVERIES, '2012-01,1,sales,100', '2012-01,6,sales,300', '2012-02,1,sales,0');
    if (rider.length) await qram.post(RIDERS, ...rider);
    expect(await qram.refused('true-up', '2012', '--order', 'EB-9')).toContain('not complete');
    await qram.ok('close', '2012-01');
    return qram;
  }

  test('is posted once, and later corrections leave it as posted', async () => {
    const qram = await yearEnd();
    const posted = await qram.rows('true-up', '2012', '--order', 'EB-9');
    expect(posted.slice(0, 2)).toMatchObject([
      { true_up: '252.50', cents_per_m3: '252.5000' },
      { true_up: '757.50', cents_per_m3: '252.5000' },
    ]);
    expect(await qram.refused('true-up', '2012', '--order', 'EB-9')).toContain('was posted');
    await qram.correct(PURCHASES, 'late,2012-01,North,1000,300');
    await qram.ok('close', '2012-02');
    expect(await qram.rows('report', 'true-up', '--year', '2012')).toEqual(posted);
    // The late 100.00 stays, and February's interest is 1% of the restated 1,100.00.
    expect(await qram.line('2012-02', 'commodity')).toMatchObject({
      true_up: '-1010.00',
      prior_period: '100.00',
      interest: '11.00',
      closing: '111.00',
    });
    await qram.ok('verify');
  });

  test('is for information while a rider runs past the year', async () => {
    const qram = await yearEnd('EB-1,2012-01,2012-02,1,10,0,0');
    expect((await qram.rows('report', 'true-up'))[0]).toMatchObject({
      responsibility: '252.50',
      recovered: '10.00',
      true_up: '242.50',
    });
    expect(await qram.refused('true-up', '2012', '--order', 'EB-9')).toContain('carries forward');
  });

  test('gives no weight to a class without volume, and refuses when nobody has any', async () => {
    const qram = await plainBookInMemory({ fiscal_year_starts: '2' });
    await qram.post(
      'effective,rate_class,inventory,load_balancing',
      '2012-01,1,1,1',
      '2012-01,6,0,0',
    );
    await qram.post('reference,month,type,amount', 'J-1,2012-01,balancing-fee,90');
    await qram.idle('2012-01');
    await qram.ok('close', '2012-01');
    expect(await qram.refused('report', 'true-up')).toContain('no class has a volume');
    await qram.correct(DELIVERIES, '2012-01,6,ontario-t,10');
    expect((await qram.rows('report', 'true-up')).slice(4).map((row) => row.true_up)).toEqual([
      '0.00',
      '90.00',
    ]);
  });
});

test('a row with a mistyped year is warned of', async () => {
  const qram = await plainBookInMemory();
  expect(
    (await qram.post(PURCHASES, 'P-1,2012-12,North,1000,200', 'P-2,2013-12,North,1000,200')).stderr,
  ).not.toContain('Warning');
  expect((await qram.post(PURCHASES, 'P-3,2021-01,North,1000,200')).stderr).toMatch(
    /2021-01: .* Check the year/,
  );
});

test('storage and a rider in the wrong unit are warned of', async () => {
  const qram = await plainBookInMemory();
  await qram.idle('2012-01');
  await qram.post('month,closing_m3', '2012-01,1000');
  const rider = await qram.post(
    RIDERS,
    'EB-1,2012-01,2012-12,1,-20,0,0',
    'EB-1,2012-01,2012-12,6,-20.0001,0,0',
  );
  expect(rider.stderr).toContain('The rider for class 6 is larger');
  expect((await qram.ok('close', '2012-01')).stderr).toContain(
    '1000.000 m³, is ten times or more off the 1000000.000',
  );
});
