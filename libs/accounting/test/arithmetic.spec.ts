import { Decimal, fixed } from '#accounting/decimal';
import { given, shares as sharesOf } from '#accounting/figures/figure';
import { entry } from '#accounting/journal';
import { addMonths, daysIn, fiscalYearEnd, fiscalYearOf } from '#accounting/month';

const shares = (amount, weights) =>
  [
    ...sharesOf(given(amount), new Map(weights.map((weight, at) => [at, given(weight)]))).values(),
  ].map((each) => each.fixed(2));

const valueAt = (volume, price) => given(volume).times(given(price)).over(1000).cents().value;

test('halves round away from zero, and nothing prints as minus zero', () => {
  expect(['0.005', '-0.005', '2.675', '-0.004'].map((text) => fixed(new Decimal(text)))).toEqual([
    '0.01',
    '-0.01',
    '2.68',
    '0.00',
  ]);
});

test('a product of more than twenty digits keeps its last cent', () => {
  // 999,999,999,999,999.999 × 100.005 ÷ 1000 = 100,004,999,999,999.999899995
  expect(fixed(valueAt(new Decimal('999999999999999.999'), new Decimal('100.005')))).toBe(
    '100005000000000.00',
  );
  // 4,999,999,999,999,999,999,994.999 ÷ 1000 falls just short of the half cent.
  expect(fixed(valueAt(new Decimal('4999999999999999999994.999'), new Decimal('1')))).toBe(
    '4999999999999999999.99',
  );
});

test('odd cents go to the largest remainders, and ties to the class listed first', () => {
  expect(shares('1.00', [1, 1, 1])).toEqual(['0.34', '0.33', '0.33']);
  expect(shares('-1.00', [1, 1, 1])).toEqual(['-0.34', '-0.33', '-0.33']);
  // 10 cents × 1/7, 2/7, 4/7 = 1.43, 2.86, 5.71
  expect(shares('0.10', [1, 2, 4])).toEqual(['0.01', '0.03', '0.06']);
  expect(shares('0.01', [0, 1, 1])).toEqual(['0.00', '0.01', '0.00']);
});

test('an entry that does not balance in whole cents cannot be made', () => {
  const settings = { accounts: { storage: '1', payables: '2' } };
  const make = (debit, credit) => () =>
    entry('test', settings, [
      [{ role: 'storage' }, new Decimal(debit)],
      [{ role: 'payables' }, new Decimal(credit)],
    ]);
  expect(make('1.00', '-0.99')).toThrow('must balance');
  expect(make('1.005', '-1.005')).toThrow('must balance');
  expect(make('0', '0')()).toEqual([]);
});

test('months and fiscal years', () => {
  expect([addMonths('2013-01', -1), addMonths('2013-12', 13)]).toEqual(['2012-12', '2015-01']);
  expect(['2012-02', '2013-02', '2013-12'].map(daysIn)).toEqual([29, 28, 31]);
  expect([
    fiscalYearOf('2004-09', 10),
    fiscalYearOf('2004-10', 10),
    fiscalYearOf('2004-12', 1),
  ]).toEqual([2004, 2005, 2004]);
  expect([fiscalYearEnd(2005, 10), fiscalYearEnd(2005, 1)]).toEqual(['2005-09', '2005-12']);
});
