import type { Book } from '#accounting/book';
import type { CloseStep } from '#accounting/close';
import { Decimal, ZERO, decimal, fixed, round, sum, valueAt } from '#accounting/decimal';
import type { Fact } from '#accounting/events';
import { cell } from '#accounting/fact-kind';
import { type Month, addMonths, monthsBetween } from '#accounting/month';
import { refuseFaults } from '#accounting/refusal';
import { adjustment } from '#pgva/kinds/adjustments';
import { benchmarkIn, priceIn } from '#pgva/rules/terms';
import type { Fault } from '#tables/schema';
import { type BankedMonth, bankedMonths, lastYearEnd, settlingIn, yearEndRow } from './banked-gas';

/** The money in a sale of a shortfall, or in a purchase of a surplus. Prices are in $/10³m³. */
export interface Settlement {
  readonly type: 'banked-gas-sale' | 'banked-gas-purchase';
  readonly averagePrice: Decimal;
  /** Zero where the service's price has no transportation term. */
  readonly transportation: Decimal;
  /** What the customer pays, or is paid. */
  readonly amount: Decimal;
  readonly amountFormula: string;
  /** The credit to the PGVA: entry 12 for a sale, and entry 10 for a purchase. */
  readonly credit: Decimal;
  readonly creditFormula: string;
  /** What the year-end row would have to give for these figures to be sound. */
  readonly lacking: readonly Fault[];
}

export function contractYear(yearEnd: Month): Month[] {
  return monthsBetween(addMonths(yearEnd, -11), yearEnd);
}

/** Gas left at the deadline is sold at the prices of the year in which it was taken. */
export function settlementOf(
  book: Book,
  contract: Fact,
  { month, sold_m3, purchased_m3 }: BankedMonth,
): Settlement | undefined {
  if (sold_m3.isZero() && purchased_m3.isZero()) return undefined;
  const yearEnd = lastYearEnd(contract, month);
  const row = yearEndRow(book, contract, yearEnd);
  const lacking: Fault[] = [];
  const lack = (column: string, otherwise = '') => {
    lacking.push({
      problem: `Contract ${cell(contract, 'contract')} has gas to settle, but no ${column} for its year to ${yearEnd}.`,
      remedy: `Give it in a banked-gas-year-ends row for ${yearEnd}${otherwise}.`,
    });
    return ZERO;
  };
  const average = (
    column: string,
    source: string,
    monthly: (each: Month) => Decimal | undefined,
  ) => {
    if (row[column] !== undefined) return decimal(row[column]);
    const known = contractYear(yearEnd).flatMap((each) => monthly(each) ?? []);
    return known.length === 12
      ? round(sum(known).div(12), 3)
      : lack(column, `, or import ${source} for all twelve months`);
  };
  const sale = !sold_m3.isZero();
  const averagePrice = average('average_price', 'benchmarks', (each) => benchmarkIn(book, each));
  const transportation =
    contract.service === (sale ? 'ontario-t' : 'western-t')
      ? average(
          'average_transportation',
          'prices with a transportation part',
          (each) => priceIn(book, each)?.parts?.transportation,
        )
      : ZERO;
  if (sale && row.gas_supply_charge === undefined) lack('gas_supply_charge');
  const terms = { contract, row, averagePrice, transportation };
  const money = sale ? saleOfShortfall(sold_m3, terms) : purchaseOfSurplus(purchased_m3, terms);
  return { ...money, averagePrice, transportation, lacking };
}

type Terms = Record<'contract' | 'row', Fact> & Record<'averagePrice' | 'transportation', Decimal>;
type Money = Omit<Settlement, keyof Terms | 'lacking'>;

function valued(volumeM3: Decimal, price: string): string {
  return `round(${fixed(volumeM3, 3)} m³ × (${price}) $/10³m³ ÷ 1000)`;
}

function saleOfShortfall(volumeM3: Decimal, terms: Terms): Money {
  const { contract, row, averagePrice, transportation } = terms;
  const percent = cell(contract, 'sale_percent');
  const commodity = averagePrice.times(percent).div(100);
  const shown = `${percent}% × ${fixed(averagePrice, 3)}`;
  // 1 ¢/m³ is 10 $/10³m³.
  const [charge, badDebt] = [
    decimal(row.gas_supply_charge).times(10),
    decimal(row.bad_debt).times(10),
  ];
  return {
    type: 'banked-gas-sale',
    amount: valueAt(volumeM3, commodity.plus(transportation)),
    amountFormula: valued(volumeM3, `${shown} + ${fixed(transportation, 3)}`),
    credit: Decimal.max(valueAt(volumeM3, commodity.minus(charge).minus(badDebt)), 0),
    creditFormula: `max(0, ${valued(volumeM3, `${shown} − ${fixed(charge, 3)} − ${fixed(badDebt, 3)}`)})`,
  };
}

function purchaseOfSurplus(volumeM3: Decimal, terms: Terms): Money {
  const { contract, row, averagePrice, transportation } = terms;
  const percent = cell(contract, 'purchase_percent');
  const amount = valueAt(volumeM3, averagePrice.times(percent).div(100).minus(transportation));
  const shown = `${percent}% × ${fixed(averagePrice, 3)} − ${fixed(transportation, 3)}`;
  const included = row.pgva_price === undefined ? averagePrice : decimal(row.pgva_price);
  return {
    type: 'banked-gas-purchase',
    amount,
    amountFormula: valued(volumeM3, shown),
    credit: valueAt(volumeM3, included).minus(amount),
    creditFormula: `${valued(volumeM3, fixed(included, 3))} − ${valued(volumeM3, shown)}`,
  };
}

export const bankedGas: CloseStep = ({ book, month, settings }) => {
  const settlements = settlingIn(book, month).flatMap((contract) => {
    const last = bankedMonths(book, contract, month).at(-1);
    const settlement = last && settlementOf(book, contract, last);
    return settlement ? { ...settlement, contract: cell(contract, 'contract') } : [];
  });
  const lacking = settlements.flatMap((each) => each.lacking);
  refuseFaults(lacking, `${month} cannot be closed`, 'cannot-close');
  return {
    entries: settlements.flatMap(({ type, credit }) => adjustment(type, credit, settings)),
    // The PGVA's explanation finds each contract's part under these names.
    quantities: Object.fromEntries(
      settlements.map(({ type, contract, credit }) => [`${type}/${contract}`, credit]),
    ),
  };
};
