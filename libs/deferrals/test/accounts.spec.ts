import { refusal } from '../../../test/support/bus';
import { CORRECT, account, roundBooks } from './round-book';

const open = roundBooks();
const [A, B] = [account('A', '179.100'), account('B', '179.200')];
const TSDA = account('TSDA', '179.801', '319.010');
const entry = (amount, more = {}) => ({
  reference: 'D-1',
  month: '2013-01',
  account: 'A',
  amount,
  ...more,
});
const entryFour = (month = '2013-01', reference = 'J-1') => [
  { reference, month, type: 'transactional-services', amount: '500' },
];

test('an entry earns simple interest from the next month, and every account has every month', async () => {
  const book = await open([A, B]);
  await book.post('deferral-entries', [entry('1000.50')]);
  await book.close('2013-03');
  // 1% of 1,000.50 is 10.005, and the half cent goes away from zero.
  expect(await book.continuity('A')).toEqual([
    '0.00 1000.50 0.00 0.00 0.00 1000.50',
    '1000.50 0.00 0.00 0.00 10.01 1010.51',
    '1010.51 0.00 0.00 0.00 10.01 1020.52',
  ]);
  expect(await book.continuity('B')).toEqual(Array(3).fill('0.00 0.00 0.00 0.00 0.00 0.00'));
  expect(await book.balances()).toMatchObject({
    '179.100': '1000.50',
    '179.100i': '20.02',
    '251.010': '-1000.50',
    '323.000': '-20.02',
  });
});

test('an opening balance earns in the first month, by the day count of the book', async () => {
  const opening = { opening_principal: '-36500', opening_interest: '-40' };
  const book = await open([{ ...A, ...opening }], { interest: 'daily' });
  await book.close('2013-01');
  // 36,500 × 12% × 31/365 = 372
  expect(await book.continuity('A')).toEqual(['-36540.00 0.00 0.00 0.00 -372.00 -36912.00']);
});

test('a correction is a prior-period adjustment with its interest', async () => {
  const book = await open([A]);
  await book.post('deferral-entries', [entry('1000')]);
  await book.close('2013-02');
  await book.post('deferral-entries', [entry('3000')], CORRECT);
  await book.close('2013-03');
  const march = { from: '2013-03' };
  expect(await book.continuity('A', march)).toEqual(['1010.00 0.00 0.00 2020.00 30.00 3060.00']);
  expect(await book.continuity('A', { ...march, view: 'restated' })).toEqual([
    '3030.00 0.00 0.00 0.00 30.00 3060.00',
  ]);
  await book.verify();
});

test('an account declared late needs a reason only if it changes a figure', async () => {
  const book = await open();
  await book.post('adjustments', entryFour());
  await book.close('2013-02');
  await book.post('deferral-accounts', [A]);
  expect(await book.continuity('A')).toHaveLength(2);
  expect(await refusal(book.post('deferral-accounts', [TSDA]))).toMatch(/--correct/);
  await book.post('deferral-accounts', [TSDA], CORRECT);
  await book.close('2013-03');
  expect((await book.continuity('TSDA')).at(-1)).toBe('-500.00 0.00 0.00 -5.00 -5.00 -510.00');
  await book.verify();
});

test.each(['179.801', '179.802'])('PGVA entry 4 is in a TSDA numbered %s, once', async (number) => {
  const book = await open([{ ...TSDA, number, interest_number: '179.811' }]);
  await book.post('adjustments', entryFour());
  await book.close('2013-02');
  expect(await book.continuity('TSDA')).toEqual([
    '0.00 -500.00 0.00 0.00 0.00 -500.00',
    '-500.00 0.00 0.00 0.00 -5.00 -505.00',
  ]);
  const balances = Object.entries(await book.balances()).filter(([each]) => /^179\.8/.test(each));
  expect(balances).toEqual([
    [number, '-500.00'],
    ['179.811', '-5.00'],
  ]);
  expect(await book.report('journal', { account: number })).toHaveLength(1);
});

test("renumbering the book leaves the TSDA's balance whole, and entries follow the role", async () => {
  const book = await open([TSDA, account('NEXT', '179.802'), account('A', '179.100', '259.000')]);
  await book.post('adjustments', [...entryFour(), ...entryFour('2013-02', 'J-2')]);
  await book.post('deferral-entries', [
    entry('70'),
    entry('30', { reference: 'D-2', month: '2013-02' }),
  ]);
  await book.close('2013-01');
  await book.amend({ accounts: { transactional_services: '179.802', payables: '260' } }, '2013-02');
  await book.close('2013-02');
  await book.void('deferral-entries', 'D-1');
  await book.close('2013-03');
  const balances = await book.balances();
  expect(balances).toMatchObject({ '179.801': '-500.00', '179.802': '-500.00', 260: '-30.00' });
  expect(balances['259.000']).toBeUndefined();
  expect((await book.continuity('TSDA')).at(-1)).toBe('-505.00 0.00 0.00 0.00 -5.00 -510.00');
  await book.verify();
});

test('a roll-over moves principal and interest, and no interest is lost', async () => {
  const book = await open([A, B]);
  await book.post('deferral-entries', [entry('1000')]);
  await book.post('deferral-rollovers', [{ month: '2013-02', account: 'A', successor: 'B' }]);
  await book.close('2013-03');
  const from = { from: '2013-02' };
  expect(await book.continuity('A', from)).toEqual([
    '1000.00 -1010.00 0.00 0.00 10.00 0.00',
    '0.00 0.00 0.00 0.00 0.00 0.00',
  ]);
  expect(await book.balances()).toMatchObject({ '179.200': '1000.00', '179.200i': '20.00' });
  const circle = [{ month: '2013-04', account: 'A', successor: 'A' }];
  expect(await refusal(book.post('deferral-rollovers', circle))).toMatch(/itself rolled over/);
});

test("an entry against another account's number moves that account too", async () => {
  const book = await open([A, B]);
  await book.post('deferral-entries', [entry('1000', { against: '179.200' })]);
  await book.close('2013-02');
  expect((await book.continuity('B')).at(-1)).toBe('-1000.00 0.00 0.00 0.00 -10.00 -1010.00');
});

test('an account cannot be split from its entries, even ones that net to nothing', async () => {
  const book = await open([A]);
  await book.post('deferral-entries', [entry('5'), entry('-5', { reference: 'D-2' })]);
  for (const change of [{ number: '179.999' }, { against: '300.000' }]) {
    const changed = book.post('deferral-accounts', [{ ...A, ...change }], CORRECT);
    expect(await refusal(changed)).toMatch(/A has entries booked with/);
  }
  expect(await refusal(book.void('deferral-accounts', 'A'))).toMatch(/deferral-entries still name/);
});

test('with its entries voided, an account takes new numbers in its closed months too', async () => {
  const book = await open([A]);
  await book.post('deferral-entries', [entry('1000')]);
  await book.close('2013-02');
  await book.void('deferral-entries', 'D-1');
  await book.post('deferral-accounts', [account('A', '179.999', '300.000')], CORRECT);
  await book.post('deferral-entries', [entry('1000')], CORRECT);
  await book.close('2013-03');
  const balances = await book.balances();
  expect(balances).toMatchObject({
    '179.999': '1000.00',
    '179.999i': '20.00',
    '300.000': '-1000.00',
  });
  expect(Object.keys(balances).filter((number) => /^179\.100|^251/.test(number))).toEqual([]);
  await book.verify();
});

test('a voided account keeps its booked months, and has no restated ones', async () => {
  const book = await open([{ ...A, opening_principal: '100' }]);
  await book.close('2013-01');
  await book.void('deferral-accounts', 'A');
  await book.close('2013-02');
  expect((await book.continuity('A')).at(-1)).toBe('101.00 0.00 0.00 -101.00 0.00 0.00');
  expect(await book.continuity('A', { view: 'restated' })).toEqual([]);
  await book.verify();
});

test.each([
  [{ number: '179.701' }, /keeps pgva_principal/],
  [{ number: '179.100' }, /also the number of A/],
  [{ against: '179.701' }, /PGVA moves only/],
  [{ against: '179.200' }, /own number/],
  [{ number: '179 200' }, /cannot be an account number/],
  [{ account: 'B/1' }, /slash/],
])('the declaration %j is refused', async (change, message) => {
  const book = await open([A]);
  expect(await refusal(book.post('deferral-accounts', [{ ...B, ...change }]))).toMatch(message);
});
