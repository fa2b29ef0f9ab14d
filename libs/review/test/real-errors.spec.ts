import { monthsBetween } from '#accounting/month';
import { CLEAN, exampleThrough } from './seeded-errors';

// Errors that utilities have made, put into the example's year.

const raised = async (book, month) =>
  (await book.report('review', { month })).map(({ check, subject }) => `${check} ${subject}`);
const withDeliveries = (month, factorFor) =>
  exampleThrough(month, (kind) =>
    CLEAN[kind].map((row) =>
      kind === 'deliveries'
        ? { ...row, volume_m3: String(Math.round(row.volume_m3 * factorFor(row))) }
        : row,
    ),
  );

test('the clean year raises one finding', async () => {
  const book = await exampleThrough('2013-12');
  const all = [];
  for (const month of monthsBetween('2013-01', '2013-12')) all.push(...(await raised(book, month)));
  expect(all).toEqual(['supplier-cost Winter delivered supply, balancing']);
});

test.each([
  ['thousands', () => 0.001, 'supply sales'],
  ['Mcf', () => 1 / 28.3, 'supply sales'],
  ['a tenth', () => 0.1, 'supply sales'],
  ['ten times', () => 10, 'supply sales'],
  [
    'thousands for one class',
    ({ rate_class }) => (rate_class === '6' ? 0.001 : 1),
    'supply 6/sales',
  ],
])('deliveries keyed as %s from the first month on are found in it', async (_, factor, finding) => {
  expect(await raised(await withDeliveries('2013-01', factor), '2013-01')).toContain(finding);
});

test('purchases keyed in thousands from the first month on are found in it', async () => {
  const book = await exampleThrough('2013-01', (kind) =>
    CLEAN[kind].map((row) =>
      kind === 'purchases' ? { ...row, volume_m3: (row.volume_m3 / 1000).toFixed(3) } : row,
    ),
  );
  expect(await raised(book, '2013-01')).toContain('unit-cost INV-2013-01-1');
});

test('sales that are overstated by a tenth are found when storage is measured', async () => {
  const book = await withDeliveries('2013-03', ({ service }) => (service === 'sales' ? 1.1 : 1));
  expect([await raised(book, '2013-02'), await raised(book, '2013-03')]).toEqual([
    [],
    ['storage 2013-03'],
  ]);
});

test('an invoice posted twice under two spellings is found', async () => {
  const book = await exampleThrough('2013-06');
  const may = CLEAN.purchases.find(({ reference }) => reference === 'INV-2013-05-3');
  await book.post('purchases', [
    { ...may, reference: 'inv 2013/5/3', month: '2013-06', supplier: 'CHICAGO' },
  ]);
  expect(await raised(book, '2013-06')).toContain('duplicate INV-2013-05-3 and inv 2013/5/3');
});

test('a rider that is billed after it expired is found each month, and by the tie-out until it is booked', async () => {
  const book = await exampleThrough('2013-12', (kind) =>
    kind === 'riders'
      ? CLEAN.riders
          .filter(({ from }) => from < '2013-05')
          .map((row) => ({ ...row, to: '2013-04' }))
      : CLEAN[kind],
  );
  for (const month of monthsBetween('2013-05', '2013-12'))
    expect(await raised(book, month)).toContain(`rider ${month}`);

  await book.close('2013-04');
  const control = (balance) =>
    book.post('control-balances', [{ month: '2013-05', account: '179.701', balance }]);
  await control('0');
  const [{ ledger }] = await book.report('tie-out');
  // The billing system has refunded $1,000,000 more, which the general ledger has booked.
  await control((Number(ledger) + 1_000_000).toFixed(2));
  expect(await raised(book, '2013-05')).toContain('tie-out 179.701');
  await book.post('adjustments', [
    {
      reference: 'R-1',
      month: '2013-05',
      type: 'rider-billed',
      amount: '-1000000',
      rate_class: '1',
      component: 'commodity',
    },
  ]);
  expect(await raised(book, '2013-05')).toEqual(['rider 2013-05']);
});
