import type { Book } from '#accounting/book';
import { fromCents, toCents } from '#accounting/cents';
import { type Decimal, decimal, fixed } from '#accounting/decimal';
import type { Fact } from '#accounting/events';
import { cell, keyOf } from '#accounting/fact-kind';
import { type Figure, type Rows, given, named, total } from '#accounting/figures/figure';
import { DOLLARS, RATIO } from '#accounting/figures/formats';
import type { Month } from '#accounting/month';
import type { Settings } from '#accounting/settings';
import { normalizedKey, squash } from '#tables/names';
import { remembered } from '#tables/remembered';
import { takenBackIn } from './estimates';
import { PRICE } from './gas-formats';
import { CUBIC_METRES, type Metering, converted, heatValue, meteringOf } from './metering';

/** Its reference, and its line if it has one. */
export const purchaseKey = (fact: Fact): string =>
  keyOf({ key: ['reference'], line: 'line' }, fact);

/** A supplier's name, without case, punctuation or leading zeros. */
export const supplierKey = remembered((name) => normalizedKey(squash(name)) || name);

/** A row's gas in the book's unit, with what it states in the other kind of unit, if it does. */
export function quantityOf(
  fact: Fact,
  settings: Settings,
  metering: Metering,
  from = metering.other.column,
) {
  const { unit, format, column, other } = metering;
  const text = fact[from];
  if (!text) return { volume_m3: given(decimal(fact[column]), format) };
  const stated = given(text, { ...RATIO, unit: other.symbol });
  const heat_value = heatValue(metering, fact.heat_value ?? settings.heat_value);
  const volume_m3 = converted(stated, other, unit, () => heat_value).rounded(format);
  return { stated, heat_value, volume_m3 };
}

/** A purchase's cells, and from them its volume and its costs in the book's currency. */
export function purchaseFigures(fact: Fact, settings: Settings, metering = CUBIC_METRES) {
  const dollars = (column: string) => given(decimal(fact[column]), DOLLARS);
  const cells = {
    commodity_cost: dollars('commodity_cost'),
    transportation_cost: dollars('transportation_cost'),
    unutilized_demand: dollars('unutilized_demand'),
    fx_rate: fact.fx_rate ? given(fact.fx_rate, RATIO) : undefined,
  };
  const { fx_rate } = cells;
  const booked = (cost: Figure) => (fx_rate ? cost.times(fx_rate).cents() : cost);
  const unutilized = booked(cells.unutilized_demand);
  return {
    ...cells,
    ...quantityOf(fact, settings, metering),
    commodity: booked(cells.commodity_cost),
    tolls: booked(cells.transportation_cost).minus(unutilized),
    unutilized,
    tax: booked(dollars('tax')),
  };
}

export type Purchase = Readonly<Record<'volume_m3' | 'commodity' | 'tolls', Figure>>;

/** A month's purchases together, and those among them that balance load. */
export interface Purchases extends Purchase {
  readonly balancing: Omit<Purchase, 'tolls'>;
}

/** `sumOf` adds up a column of all the purchases, or of the balancing ones. */
function purchasesBy(
  metering: Metering,
  sumOf: (name: string, column: keyof Purchase, balancing: boolean) => Figure,
): Purchases {
  return {
    volume_m3: sumOf('volume purchased', 'volume_m3', false),
    commodity: sumOf('commodity cost', 'commodity', false),
    tolls: sumOf(`${metering.tolls}, net of unutilized demand`, 'tolls', false),
    balancing: {
      volume_m3: sumOf('balancing volume', 'volume_m3', true),
      commodity: sumOf('cost of balancing gas', 'commodity', true),
    },
  };
}

/** With no volume there is no unit cost. */
export function costsOf({ volume_m3, commodity, tolls }: Purchase): {
  cost: Figure;
  unit_cost?: Figure;
} {
  const cost = named('cost', commodity.plus(tolls));
  if (volume_m3.value.isZero()) return { cost };
  return {
    cost,
    unit_cost: named('unit cost', cost.times(1000).over(volume_m3), { format: PRICE }),
  };
}

export function purchasesAmong(
  all: readonly (Purchase & { readonly balancing: boolean })[],
  metering = CUBIC_METRES,
): Purchases {
  return purchasesBy(metering, (name, column, balancing) => {
    const parts = all.filter((each) => each.balancing || !balancing).map((each) => each[column]);
    return named(name, total(parts, column === 'volume_m3' ? metering.format : DOLLARS));
  });
}

/** One column of rows that the book keeps, each at the heat value of its own month. */
export function sumOfKept(
  book: Book,
  facts: readonly Fact[],
  column: keyof Purchase | 'commodity_cost' | 'unutilized' | 'tax',
): Figure {
  const metering = meteringOf(book);
  const parts = facts.map((fact) =>
    named(
      `${fact.estimate ? 'estimate' : 'invoice'} ${purchaseKey(fact)}`,
      purchaseFigures(fact, book.settingsAt(cell(fact, 'month')), metering)[column],
      { row: { kind: 'purchases', fact } },
    ),
  );
  return total(parts, column === 'volume_m3' ? metering.format : DOLLARS);
}

/**
 * The month's totals, less the estimates that it takes back. The rows are read only if someone
 * opens a sum.
 */
export function purchasesPosted(book: Book, month: Month): Purchases {
  const [estimates, metering] = [takenBackIn(book, month), meteringOf(book)];
  return purchasesBy(metering, (name, column, balancing) => {
    const quantity = balancing
      ? { volume_m3: metering.named('balancing'), commodity: 'balancing_cost', tolls: '' }
      : { volume_m3: metering.named('purchased'), commodity: 'commodity_cost', tolls: 'tolls' };
    const rows: Rows = {
      kind: 'purchases',
      from: month,
      to: month,
      where: balancing ? { purpose: 'balancing' } : {},
      part: (event) =>
        'fact' in event
          ? purchaseFigures(event.fact, book.settingsAt(month), metering)[column]
          : undefined,
    };
    const format = column === 'volume_m3' ? metering.format : DOLLARS;
    const sum = book.inputs(month).quantity(quantity[column]);
    const back = estimates.filter(({ purpose }) => !balancing || purpose === 'balancing');
    if (back.length === 0) return given(sum, format, { name, rows });
    const posted = given(sum, format, { name: `${name}, as posted`, rows });
    return named(name, posted.minus(named('estimates taken back', sumOfKept(book, back, column))));
  });
}

export function unitCostWarning(
  cost: Decimal,
  volumeM3: Decimal,
  price: Decimal,
): string | undefined {
  return storedUnitCostWarning(toCents(fixed(cost)), fixed(volumeM3, 3), fixed(price, 3));
}

/** On figures as a row stores them. A credit note without a volume has no unit cost. */
export function storedUnitCostWarning(
  cents: bigint,
  volumeM3: string,
  price: string,
): string | undefined {
  // The volume and the price have three places each, so both sides are in billionths of a dollar.
  const volume = BigInt(volumeM3.replace('.', ''));
  if (volume === 0n) return undefined;
  const sign = volume < 0n ? -1n : 1n;
  const [cost, atPrice] = [
    sign * cents * 10_000_000n,
    sign * volume * BigInt(price.replace('.', '')),
  ];
  if (cost * 3n >= atPrice && cost <= atPrice * 3n) return undefined;
  const unitCost = fixed(decimal(fromCents(cents)).times(1000).div(volumeM3), 3);
  return `The unit cost of ${unitCost} $/10³m³ is ${cost < atPrice ? 'under a third of' : 'over three times'} the utility price of ${price}. Check the units.`;
}
