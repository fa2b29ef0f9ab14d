import { plainBookInMemory } from '../../../test/support/plain-book';
import { csv } from '../../../test/support/qram';
import { BILLED, estimatedBook } from './estimated-book';

test('what was billed beyond the rate is shown and trued up as rider', async () => {
  const qram = await estimatedBook(plainBookInMemory);
  expect(await qram.line('2012-02', 'commodity')).toMatchObject({
    rider: '-80.00',
    adjustments: '0.00',
  });
  expect((await qram.rows('report', 'recoveries')).map((row) => Object.values(row).join())).toEqual(
    [
      '2012-01,1,commodity,10000.000,1.0000,93.00',
      '2012-02,1,commodity,8000.000,0.0000,80.00',
      '2012-02,6,transportation,0.000,0.0000,5.00',
    ],
  );
  // Transportation cost 200.00 + 10.00, and 2.00 of interest. Class 6 took no gas, so it gets its 5.00 back.
  expect(
    (await qram.rows('report', 'true-up')).filter((row) => row.component === 'transportation'),
  ).toMatchObject([
    { rate_class: '1', recovered: '0.00', true_up: '212.00' },
    { rate_class: '6', recovered: '5.00', true_up: '-5.00' },
  ]);
  await qram.ok('true-up', '2012', '--order', 'EB-2');
  await qram.ok('verify');
});

test('it needs a class and a component, other types ignore a class, and a credit collects', async () => {
  const qram = await plainBookInMemory();
  const rows = [
    'A,2012-01,rider-billed,1,,1',
    'B,2012-01,rider-billed,1,commodity,',
    'C,2012-01,balancing-fee,1,,1',
    'D,2012-01,rider-billed,1,commodity,9',
  ];
  const message = await qram.refused('import', csv('adjustments.csv', BILLED, ...rows));
  expect(message).toMatch(/row 2, column component: rider-billed needs/);
  expect(message).toMatch(/row 3, column rate_class: rider-billed needs/);
  expect(message).not.toMatch(/row 4/);
  expect(message).toMatch(/row 5, column rate_class: "9"/);
  await qram.post(
    'reference,month,type,debit,credit,component,rate_class',
    'A,2012-01,rider-billed,,30,commodity,Rate 6',
  );
  expect(await qram.balances('--to', '2012-01')).toMatchObject({
    '140.010': '30.00',
    '179.701': '-30.00',
  });
});
