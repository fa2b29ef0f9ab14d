import { monthsBetween } from '#accounting/month';
import { bookInMemory } from '../../../test/support/memory-book';

export const CORRECT = { correct: true, reason: 'Revised' };

export const account = (name, number, against = '251.010', more = {}) => ({
  account: name,
  name: `The ${name}`,
  number,
  interest_number: `${number}i`,
  against,
  ...more,
});

export const pick = (rows, ...columns) =>
  rows.map((row) => columns.map((column) => row[column]).join(' '));

/**
 * Illustrative books of 2013 and 2014 with round figures: interest is 1% a month, and the price is
 * 200 until June 2013 and 250 after. Each month class 1 buys 3,000 m³, and class 6 buys 1,000 m³ and
 * has 1,000 m³ of Ontario T-service.
 */
export function roundBooks(openBook = bookInMemory) {
  return async (accounts = [], settings = {}) => {
    const book = await openBook({
      first_month: '2013-01',
      fiscal_year_starts: '1',
      heat_value: '37.69',
      rate_classes: ['1', '6'],
      opening: { inventory_m3: '1000000', utility_price: '200' },
      ...settings,
    });
    await book.post('prices', [
      { effective: '2012-01', order: 'EB-1', utility_price: '200', transportation: '40' },
      { effective: '2013-07', order: 'EB-2', utility_price: '250', transportation: '50' },
    ]);
    await book.post('interest-rates', [{ effective: '2012-01', annual_percent: '12' }]);
    await book.post(
      'deliveries',
      monthsBetween('2013-01', '2014-12').flatMap((month) => [
        { month, rate_class: '1', service: 'sales', volume_m3: '3000' },
        { month, rate_class: '6', service: 'sales', volume_m3: '1000' },
        { month, rate_class: '6', service: 'ontario-t', volume_m3: '1000' },
      ]),
    );
    if (accounts.length) await book.post('deferral-accounts', accounts);
    return {
      ...book,
      /** An account's rows: opening, entries, cleared, prior period, interest and closing. */
      async continuity(name, options = {}) {
        const rows = await book.report('deferral-continuity', options);
        return pick(
          rows.filter((row) => row.account === name),
          ...['opening', 'entries', 'cleared', 'prior_period', 'interest', 'closing'],
        );
      },
      async balances() {
        const rows = await book.report('trial-balance');
        return Object.fromEntries(rows.map((row) => [row.account, row.balance]));
      },
    };
  };
}
