import { bookInMemory } from '../../../test/support/memory-book';

export const CLAUSE = {
  mechanism: 'cost-of-gas',
  currency: 'USD',
  unit: 'therm',
  first_month: '2025-01',
  rate_classes: ['R', 'C'],
};

export const QRAM = { first_month: '2025-01', heat_value: '38', rate_classes: ['R'] };

const HEADERS = {
  purchases:
    'reference,month,supplier,quantity,commodity_cost,transportation_cost,estimate,replaces',
  deliveries: 'month,rate_class,service,quantity',
  'volume-forecast': 'month,rate_class,service,quantity',
  unbilled: 'month,rate_class,service,quantity',
  'gas-rates': 'effective,pool,order,cost_rate,adjustment_rate',
  'interest-rates': 'effective,annual_percent,account',
  'storage-moves': 'month,injected,withdrawn',
  transfers: 'month,pool,order,amount',
  adjustments: 'reference,month,type,amount,pool,account,part',
  'gas-uses': 'month,use,quantity',
  'cost-forecast': 'month,pool,amount',
};

/** A book in therms and US dollars, whose tables are given as lines of CSV. */
export async function clauseBook(settings = {}, open = bookInMemory) {
  const book = await open({ ...CLAUSE, ...settings });
  const rowsOf = (kind, lines) =>
    lines.map((line) => {
      const cells = line.split(',');
      return Object.fromEntries(
        HEADERS[kind].split(',').map((name, at) => [name, cells[at] ?? '']),
      );
    });
  return {
    ...book,
    async add(tables, options?) {
      for (const [kind, lines] of Object.entries<string[]>(tables))
        if (lines.length) await book.post(kind, rowsOf(kind, lines), options);
    },
    /** Each row's cells, with commas between. */
    async lines(report, options?) {
      return (await book.report(report, options)).map((row) => Object.values(row).join());
    },
    async findings(month) {
      return (await book.report('review', { month })).map(
        ({ check, message }) => `${check}: ${message}`,
      );
    },
  };
}

/** A month that buys 104,000 therms for $57,200 and sells 100,000. */
export const usualMonth = (month) => ({
  purchases: [`P-${month},${month},Ridge,104000,57200`],
  deliveries: [`${month},R,sales,100000`],
});

/** One pool at $0.50 and 6%, with January posted. */
export async function january(settings = {}) {
  const book = await clauseBook(settings);
  await book.add({
    'gas-rates': ['2025-01,commodity,O-1,0.5,0'],
    'interest-rates': ['2025-01,6'],
    ...usualMonth('2025-01'),
  });
  return book;
}
