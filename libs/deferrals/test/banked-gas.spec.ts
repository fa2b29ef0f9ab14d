import { monthsBetween } from '#accounting/month';
import { refusal } from '../../../test/support/bus';
import { account, pick, roundBooks } from './round-book';

const open = roundBooks();

/**
 * The contract year ends in January 2013, with a tolerance of 20 × 500 = 10,000 m³. Its average
 * price is 150 and its transportation 40. The 180th day after it is July 30.
 */
async function contract(service, balanceM3, yearEnd = {}, inKind = {}) {
  const book = await open();
  await book.post(
    'benchmarks',
    monthsBetween('2012-02', '2013-01').map((month, index) => ({
      month,
      index_price: index % 2 ? '133' : '153',
      nova_toll: '6',
      fuel_cost: '1',
    })),
  );
  await book.post('banked-gas-contracts', [
    { contract: 'C', service, first_year_end: '2013-01', mean_daily_m3: '500' },
  ]);
  const volumes = (month, netM3) => ({
    month,
    contract: 'C',
    delivered_m3: String(50_000 + netM3),
    taken_m3: '50000',
  });
  await book.post('banked-gas-volumes', [
    volumes('2013-01', balanceM3),
    ...Object.entries(inKind).map(([month, m3]) => ({
      ...volumes(month, -Math.sign(balanceM3) * m3),
      in_kind_m3: String(m3),
    })),
  ]);
  if (yearEnd) {
    await book.post('banked-gas-year-ends', [
      { month: '2013-01', contract: 'C', elected_m3: '99999', gas_supply_charge: '12', ...yearEnd },
    ]);
  }
  return book;
}

async function settled(book) {
  await book.close('2013-08');
  const rows = await book.report('banked-gas-settlements');
  return pick(rows, 'month', 'volume_m3', 'amount', 'entry_10', 'entry_12');
}

// A sale is at 180, or 220 in Ontario, and 180 − 120 goes to the PGVA.
// A purchase is at 120, or 80 in the west, and the rest of 150 goes to the PGVA.
test.each([
  ['western-t', -10_000, {}, { '2013-07': 10_000 }, []],
  ['western-t', -10_001, {}, { '2013-03': 10_000 }, ['2013-01 1.000 0.18 0.00 -0.06']],
  [
    'western-t',
    -10_000,
    {},
    { '2013-03': 4000, '2013-08': 6000 },
    ['2013-07 6000.000 1080.00 0.00 -360.00'],
  ],
  [
    'ontario-t',
    -4000,
    { elected_m3: '0', bad_debt: '0.5' },
    {},
    ['2013-01 4000.000 880.00 0.00 -220.00'],
  ],
  [
    'ontario-t',
    -4000,
    { elected_m3: '0', gas_supply_charge: '19' },
    {},
    ['2013-01 4000.000 880.00 0.00 0.00'],
  ],
  ['western-t', 10_000, {}, {}, []],
  ['western-t', 12_000, {}, {}, ['2013-01 2000.000 160.00 -140.00 0.00']],
  ['ontario-t', 12_000, { elected_m3: '3000' }, {}, ['2013-01 9000.000 1080.00 -270.00 0.00']],
  [
    'ontario-t',
    12_000,
    { mean_daily_m3: '550', pgva_price: '200' },
    {},
    ['2013-01 1000.000 120.00 -80.00 0.00'],
  ],
  ['ontario-t', 1000, null, {}, ['2013-01 1000.000 120.00 -30.00 0.00']],
])('%s with %i m³, electing %j and settling %j', async (service, m3, yearEnd, inKind, expected) => {
  expect(await settled(await contract(service, m3, yearEnd, inKind))).toEqual(expected);
});

test("a surplus that is not drawn down is forfeited, apart from the new year's gas", async () => {
  const book = await contract('western-t', 12_000, {}, { '2013-03': 7000 });
  await book.post('banked-gas-volumes', [
    { month: '2013-04', contract: 'C', delivered_m3: '100', taken_m3: '600' },
  ]);
  await book.close('2013-07');
  const rows = await book.report('banked-gas', { from: '2013-06' });
  expect(pick(rows, 'opening_m3', 'forfeited_m3', 'closing_m3', 'carried_m3')).toEqual([
    '2500.000 0.000 2500.000 3000.000',
    '2500.000 3000.000 -500.000 0.000',
  ]);
});

test('worked and typed entries share the PGVA, and entry 11 draws on their sub-account', async () => {
  const book = await contract('western-t', 12_000);
  await book.post('adjustments', [
    { reference: 'J-1', month: '2013-02', type: 'banked-gas-purchase', amount: '60' },
    { reference: 'J-2', month: '2013-03', type: 'unforecast-udc', amount: '150' },
    { reference: 'J-3', month: '2014-01', type: 'unforecast-udc', amount: '30' },
  ]);
  await book.close('2014-01');
  const pgva = await book.report('continuity', { to: '2013-02' });
  expect(
    pick(
      pgva.filter((row) => row.component === 'transportation'),
      'adjustments',
    ),
  ).toEqual(['-140.00', '-60.00']);
  const rows = pick(
    await book.report('banked-gas-sub-account'),
    'entry_10',
    'offset',
    'rolled_up',
    'closing',
    'not_offset',
  );
  expect([...rows.slice(1, 3), ...rows.slice(11)]).toEqual([
    '-60.00 0.00 0.00 -200.00 0.00',
    '0.00 150.00 0.00 -50.00 0.00',
    '0.00 0.00 50.00 0.00 0.00',
    '0.00 0.00 0.00 0.00 30.00',
  ]);
  await book.verify();
});

test('a close names every price that it lacks, and a contract in use stays', async () => {
  const book = await contract('western-t', -1, null);
  await book.void('benchmarks', '2012-05');
  expect(await refusal(book.close('2013-01'))).toMatch(/no average_price[^]*no gas_supply_charge/);
  expect(await refusal(book.void('banked-gas-contracts', 'C'))).toMatch(/still name this contract/);
  const row = { month: '2013-02', contract: 'C', elected_m3: '0' };
  expect(await refusal(book.post('banked-gas-year-ends', [row]))).toMatch(/No year of C ends/);
});

test('a close warns of volumes that stop, and of a rule with no result at the year-end', async () => {
  const book = await contract('western-t', 100);
  await book.post('deferral-accounts', [account('OHCVA', '179.221')]);
  await book.post('deferral-rules', [
    { account: 'OHCVA', year: '2013', rule: 'cost-variance', in_rates: '10' },
  ]);
  expect((await book.close('2013-12')).warnings).toEqual([
    expect.stringMatching(/^2013-02: Contract C had banked-gas volumes last month/),
    expect.stringMatching(/^2013-12: OHCVA has a rule but no result for 2013/),
  ]);
});
