import { qramInMemory } from './memory-book';
import { csv, file, freshQram } from './qram';

export const PURCHASES = 'reference,month,supplier,volume_m3,commodity_cost';
export const DELIVERIES = 'month,rate_class,service,volume_m3';
export const RIDERS = 'order,from,to,rate_class,commodity,transportation,load_balancing';

/**
 * A book for hand arithmetic. It opens in 2012-01 with 1,000,000 m³ at 200 $/10³m³, and interest is
 * 12% a year, so 1% a month.
 */
export const plainBook = async (settings?) => openPlain(await freshQram(), settings);

/** The same book, for a test of rules alone. */
export const plainBookInMemory = (settings?) => openPlain(qramInMemory(), settings);

async function openPlain(qram, settings = {}) {
  const book = {
    id: 'plain',
    first_month: '2012-01',
    heat_value: '40',
    rate_classes: ['1', '6'],
    opening: { inventory_m3: '1000000', utility_price: '200' },
    ...settings,
  };
  await qram.ok('open', file('book.yaml', JSON.stringify(book)));
  qram.post = (...lines) => qram.ok('import', csv('table.csv', ...lines));
  qram.correct = (...lines) =>
    qram.json('import', csv('table.csv', ...lines), '--correct', '--reason', 'Revised');
  /** Rows of zero, which is all that a close needs. */
  qram.idle = (...months) => qram.post(DELIVERIES, ...months.map((month) => `${month},1,sales,0`));
  qram.balances = async (...flags) =>
    Object.fromEntries(
      (await qram.rows('report', 'trial-balance', ...flags)).map((row) => [
        row.account,
        row.balance,
      ]),
    );
  qram.line = async (month, component, ...flags) =>
    (await qram.rows('report', 'continuity', '--from', month, '--to', month, ...flags)).find(
      (row) => row.component === component,
    );
  await qram.ok(
    'import',
    csv('prices.csv', 'effective,order,utility_price', '2012-01,EB-1,200'),
    csv('rates.csv', 'effective,annual_percent', '2012-01,12'),
  );
  return qram;
}

export const owing = (principal) => ({
  opening: { inventory_m3: '1000000', utility_price: '200', pgva: { commodity: { principal } } },
});
