import type { FactKind } from '#accounting/book';
import { type Addend, toCents } from '#accounting/cents';
import { decimal, fixed } from '#accounting/decimal';
import type { Fact } from '#accounting/events';
import { LINES, type Reject, cell } from '#accounting/fact-kind';
import { DOLLARS, RATIO } from '#accounting/figures/formats';
import { entryInCents } from '#accounting/journal';
import type { Month } from '#accounting/month';
import type { Role } from '#accounting/settings';
import { homeInWords } from '#tables/units';
import { purchaseRates } from '../rules/exchange-rates';
import { GAS_UNITS } from '../rules/gas-units';
import { CUBIC_METRES, type Metering } from '../rules/metering';
import { storedUnitCostWarning } from '../rules/purchases';
import { namedAccount } from '../rules/settings';
import { derivedQuantity, otherUnitColumns, quantityColumn } from './quantities';
import { guardReplacements } from './replacements';

export const EXCHANGE_RATE = [
  'exchange rate',
  'exch rate',
  'fx',
  'currency rate',
  'taux de change',
];

const ADDED = { optional: true, added: true } as const;

/** `role` is that of the account which takes their cost. */
export const purchaseKind = (metering: Metering, role: Role): FactKind => ({
  name: 'purchases',
  job: 'month end',
  alsoFor: 'moving in',
  needed: () => true,
  note: 'Supplier invoices and credit notes.',
  monthEnd: true,
  key: ['reference'],
  line: 'line',
  dated: 'month',
  affectsCloses: 'month',
  oneOf: [metering.column, metering.other.column],
  replaces: 'replaces',
  issuer: 'supplier',
  amount: 'commodity_cost',
  exchange: 'fx_rate',
  currency: 'currency',
  rates: purchaseRates(metering.currency),
  costs: ['commodity_cost', 'transportation_cost'],
  units: GAS_UNITS,
  columns: [
    {
      name: 'reference',
      type: 'text',
      reference: true,
      aliases: [
        'invoice number',
        'invoice no',
        'external document no',
        'ref',
        'num',
        'invoice',
        'document number',
        'document no',
      ],
      note: 'Unique in the book, whatever the supplier. The lines of an invoice share it.',
    },
    {
      name: 'month',
      type: 'month',
      note: 'The month in which the gas flowed; if it replaces an estimate, in which it arrived.',
    },
    {
      name: 'supplier',
      type: 'text',
      aliases: ['vendor name', 'vendor', 'payee', 'name'],
      note: 'Who sold the gas.',
    },
    {
      name: 'purpose',
      type: 'choice',
      choices: ['base', 'balancing'],
      optional: true,
      note: 'Base supply (the default), or gas bought to balance load.',
    },
    {
      ...quantityColumn(metering, ['quantity', 'qty']),
      optional: true,
      note: `The ${metering.isOwn ? 'gas' : 'volume'} bought. Give this or ${metering.other.column}.`,
    },
    ...otherUnitColumns(metering),
    { name: 'commodity_cost', ...DOLLARS, note: 'The cost of the gas; negative on a credit note.' },
    {
      name: 'transportation_cost',
      lookalikes: ['toll', 'tolls', 'toll cost', 'freight', 'pipeline cost', 'pipeline charges'],
      ...DOLLARS,
      optional: true,
      note: 'Pipeline charges, unutilized demand included.',
    },
    {
      name: 'unutilized_demand',
      ...DOLLARS,
      optional: true,
      note: 'The part of those paid for empty capacity.',
    },
    {
      name: 'fx_rate',
      aliases: EXCHANGE_RATE,
      ...RATIO,
      range: 'positive',
      optional: true,
      note: 'Dollars of the book for each unit of the costs. By default 1, or for another currency its rate in exchange-rates.',
    },
    {
      name: 'estimate',
      type: 'choice',
      choices: ['yes', 'no'],
      synonyms: {
        true: 'yes',
        y: 'yes',
        oui: 'yes',
        vrai: 'yes',
        1: 'yes',
        false: 'no',
        n: 'no',
        non: 'no',
        faux: 'no',
        0: 'no',
      },
      optional: true,
      note: 'Yes if an invoice is still to come.',
    },
    {
      name: 'replaces',
      type: 'text',
      optional: true,
      note: 'The reference of the estimate that this invoice replaces whole.',
    },
    {
      name: 'line',
      type: 'text',
      aliases: ['line number', 'line no', 'invoice line', 'line item', 'ligne'],
      ...ADDED,
      note: 'Tells apart the rows of one invoice.',
    },
    {
      name: 'invoice_date',
      type: 'date',
      aliases: ['document date', 'doc date', 'bill date', 'inv date', 'date de facture'],
      ...ADDED,
      note: 'The date on the invoice. It decides the exchange rate, and never the month.',
    },
    {
      name: 'currency',
      type: 'text',
      ...ADDED,
      note: `That of the costs and the tax, such as USD; by default ${metering.currency}.`,
    },
    {
      name: 'tax',
      aliases: ['gst/hst', 'hst/gst', 'hst', 'gst', 'tax amount', 'hst amount', 'gst amount'],
      ...DOLLARS,
      ...ADDED,
      note: `Recoverable ${metering.currency === 'CAD' ? 'HST or GST' : 'tax'}, on top of the costs. It is no part of the cost of gas.`,
    },
    {
      name: 'contract',
      type: 'text',
      aliases: ['contract number', 'contract no'],
      ...ADDED,
      note: 'The contract under which the gas was bought.',
    },
    { name: 'memo', type: 'text', ...ADDED, note: 'Free text.' },
  ],
  keeps: ({ estimate, replaces }) => (estimate ?? replaces) !== undefined,
  guardKept: guardReplacements,
  addedLater: 'replaces',

  settle(row, reject, settings) {
    const { transportation_cost = '0.00', unutilized_demand = '0.00' } = row;
    if (
      unutilized_demand !== '0.00' &&
      !isPartOf(toCents(unutilized_demand), toCents(transportation_cost))
    ) {
      reject(
        'unutilized_demand',
        `Unutilized demand is a part of transportation_cost, which is ${transportation_cost}.`,
        'Give the whole charge in transportation_cost, with the same sign.',
      );
    }
    // In Node 20 a spread that gains keys has a shape of its own, and every later read is slow.
    const fact: Record<string, string> = Object.assign({}, row);
    if (row.estimate === 'no') delete fact.estimate;
    fact.purpose = row.purpose ?? 'base';
    if (row[metering.other.column])
      fact[metering.column] = derivedQuantity(row, reject, settings, metering);
    fact.transportation_cost = transportation_cost;
    fact.unutilized_demand = unutilized_demand;
    if (row.line) fact.line = readLine(row.line, reject);
    if (row.currency)
      checkRate(
        row,
        (fact.currency = readCurrency(row.currency, reject)),
        metering.currency,
        reject,
      );
    if (row.tax) checkTax(fact, reject);
    return fact;
  },

  quantities(fact) {
    const { commodity, tolls, unutilized } = centsOf(fact);
    const quantity = cell(fact, metering.column);
    const all: Record<string, Addend> = {
      purchase_rows: '1',
      commodity_cost: commodity,
      tolls,
      unutilized_demand: unutilized,
    };
    all[metering.named('purchased')] = quantity;
    if (fact.line) all[LINES] = '1';
    if (fact.purpose !== 'balancing') return all;
    all[metering.named('balancing')] = quantity;
    return Object.assign(all, { balancing_rows: '1', balancing_cost: commodity });
  },

  entries(fact, settings) {
    const { commodity, tolls, unutilized } = centsOf(fact);
    const recoverable = fact.tax ? namedAccount(settings, 'tax_recoverable') : undefined;
    const tax = recoverable ? converted(fact.tax, fact.fx_rate) : 0n;
    return entryInCents('purchase', settings, [
      [{ role }, commodity + tolls],
      [{ role: 'gas_costs' }, unutilized],
      [recoverable ?? { role: 'payables' }, tax],
      [{ role: 'payables' }, -(commodity + tolls + unutilized + tax)],
    ]);
  },

  screen(book) {
    const prices = new Map<Month, string | undefined>();
    return (fact) => {
      const month = cell(fact, 'month');
      if (!prices.has(month)) prices.set(month, book.inEffect('prices', month)[0]?.utility_price);
      const [price, { commodity, tolls }] = [prices.get(month), centsOf(fact)];
      return price && storedUnitCostWarning(commodity + tolls, cell(fact, 'volume_m3'), price);
    };
  },
});

export const purchases = purchaseKind(CUBIC_METRES, 'storage');

type Costs = Readonly<Record<'commodity' | 'tolls' | 'unutilized', bigint>>;

/** Several steps ask for the same row in turn. */
let last: { readonly fact: Fact; readonly costs: Costs } | undefined;

/** The same costs as `purchaseFigures`, in whole cents, for the steps that run on every row. */
export function centsOf(fact: Fact): Costs {
  if (last?.fact === fact) return last.costs;
  const { fx_rate } = fact;
  const unutilized = converted(fact.unutilized_demand, fx_rate);
  const tolls = converted(fact.transportation_cost, fx_rate) - unutilized;
  last = { fact, costs: { commodity: converted(fact.commodity_cost, fx_rate), tolls, unutilized } };
  return last.costs;
}

function converted(cost = '0.00', rate?: string): bigint {
  return cost === '0.00' ? 0n : toCents(rate ? fixed(decimal(cost).times(rate)) : cost);
}

/** A spreadsheet shows line 1 as `001` or `1.00` too. */
function readLine(line: string, reject: Reject): string {
  if (line.includes('/'))
    reject('line', 'A line cannot have a slash in its number.', 'Number the lines 1, 2, 3.');
  return /^0*(\d+)(?:\.0+)?$/.exec(line)?.[1] ?? line;
}

export function readCurrency(written: string, reject: Reject): string {
  if (!/^[a-z]{3}$/i.test(written))
    reject(
      'currency',
      'This is not the code of a currency.',
      'Write its three letters, such as USD.',
    );
  return written.toUpperCase();
}

function checkRate({ fx_rate }: Fact, currency: string, home: string, reject: Reject): void {
  if (currency !== home && !fx_rate) {
    const remedy = `Give the ${homeInWords({ home })} for each unit of it, in a column fx_rate.`;
    reject('fx_rate', `This is in ${currency}, so the row needs an exchange rate.`, remedy);
  } else if (currency === home && (fx_rate ?? '1') !== '1') {
    const problem = `This is in ${home} already, but the exchange rate would convert it again.`;
    reject('fx_rate', problem, 'Empty the rate, or give the amounts in their own currency.');
  }
}

/** An invoice may have a line of tax alone. */
function checkTax(fact: Fact, reject: Reject): void {
  const cents = (column: string) => toCents(cell(fact, column));
  if (cents('tax') * (cents('commodity_cost') + cents('transportation_cost')) < 0n)
    reject(
      'tax',
      'The tax and the costs have opposite signs.',
      'Give the tax the sign of the costs.',
    );
}

function isPartOf(part: bigint, whole: bigint): boolean {
  return part < 0n ? part >= whole : part <= whole;
}
