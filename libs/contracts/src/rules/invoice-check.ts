import type { Book } from '#accounting/book';
import type { Fact } from '#accounting/events';
import { cell } from '#accounting/fact-kind';
import { type Figure, named, posted, total } from '#accounting/figures/figure';
import { DOLLARS, RATIO } from '#accounting/figures/formats';
import { type Month, daysIn } from '#accounting/month';
import { UNITS, converted, heatValue, meteringOf } from '#pgva/rules/metering';
import { gjPerMmbtuIn, heatValueIn } from '#pgva/rules/settings';
import type { Bought } from '#review/rules/survey';
import { groupedBy } from '#tables/grouped-by';
import { hasQuantity, isPipeline, unitNamed, unitOf } from './contracts';
import { tolerance } from './settings';
import { sumOf } from './sums';

export type Parts = Readonly<Record<'gas' | 'tolls' | 'whole', Figure>>;

export const PART_NAMES = { gas: 'gas', tolls: 'transportation' } as const;

/** A month, and the prices of its indices. */
export interface Market {
  readonly book: Book;
  readonly month: Month;
  readonly prices: readonly Fact[];
}

export const energyFormat = (contract: Fact) => ({ places: 3, unit: unitOf(contract).measure });

/** The figures of a contract's terms. The price is absent while that of its index is. */
export function termsOf(contract: Fact, { month, prices }: Market) {
  const perUnit = { ...RATIO, unit: contract.unit };
  const term = (column: string, name: string, format: Figure['about']['format'] = perUnit) =>
    posted('supply-contracts', contract, column, format, name);
  const row = prices.find(({ index, unit }) => index === contract.index && unit === contract.unit);
  const index = row && posted('index-prices', row, 'price', perUnit, `${cell(row, 'index')} index`);
  const own = term('price', contract.index ? 'premium' : 'price');
  const daily = term('daily_quantity', 'daily quantity', {
    ...RATIO,
    unit: unitOf(contract).measure,
  });
  return {
    index,
    own,
    price: contract.index ? index?.plus(own) : own,
    toll: term('toll', 'pipeline rate'),
    demand: term('demand_charge', 'demand charge', DOLLARS),
    quantity: named('energy due', daily.times(daysIn(month)), { format: energyFormat(contract) }),
  };
}

export type Terms = ReturnType<typeof termsOf>;

function partsOf(how: string, gas: Figure, tolls: Figure): Parts {
  return { gas, tolls, whole: named(how, gas.plus(tolls)) };
}

/** What a contract charges for some energy. */
export function charged({ price, toll, demand }: Terms, energy: Figure): Parts | undefined {
  if (!price) return undefined;
  const gas = named('expected gas', energy.times(price).cents());
  return partsOf(
    'expected',
    gas,
    named('expected transportation', energy.times(toll).cents().plus(demand)),
  );
}

/** A row that has a rate and no currency does not say which foreign one it is in. */
export function currencyOf({ currency, fx_rate = '1' }: Fact, home: string): string | undefined {
  return currency ?? (fx_rate === '1' ? home : undefined);
}

/** Any row can be held to a contract in the book's currency, as it was booked. */
const isIn = (currency: string, fact: Fact, home: string) =>
  currency === home || (currencyOf(fact, home) ?? currency) === currency;

export type Checked = ReturnType<typeof check>;

/** A contract beside the rows for its gas of one month, in the contract's currency. */
export function check(contract: Fact, rows: readonly Bought[], market: Market) {
  const [{ currency }, home] = [unitOf(contract), meteringOf(market.book).currency];
  const settings = market.book.settingsAt(market.month);
  const terms = termsOf(contract, market);
  const energy = energyOf(contract, rows, market);
  const expected = charged(terms, energy);
  const foreign = rows.filter(({ fact }) => !isIn(currency, fact, home));
  const sum = (name: string, column: Parameters<typeof sumOf>[2]) =>
    sumOf(name, rows, column, market);
  const invoiced = foreign.length
    ? undefined
    : currency === home
      ? partsOf(
          'invoiced',
          sum('invoiced gas', 'commodity'),
          named(
            'invoiced transportation',
            sum('net transportation', 'tolls').plus(sum('unutilized demand', 'unutilized')),
          ),
        )
      : partsOf(
          'invoiced',
          sum('invoiced gas', 'commodity_cost'),
          sum('invoiced transportation', 'transportation_cost'),
        );
  const difference =
    expected &&
    invoiced &&
    ({
      gas: invoiced.gas.minus(expected.gas),
      tolls: invoiced.tolls.minus(expected.tolls),
      whole: invoiced.whole.minus(expected.whole),
    } satisfies Parts);
  const exceeds = (gap: Figure, base: Figure, name: Parameters<typeof tolerance>[1]) =>
    gap.value
      .abs()
      .times(100)
      .gt(base.value.abs().times(tolerance(settings, name)));
  return {
    contract,
    month: market.month,
    home,
    rows,
    foreign,
    terms,
    energy,
    expected,
    invoiced,
    difference,
    // Gas that is entered as tolls moves cost between components, though the whole agrees.
    differs:
      !!difference &&
      Object.values(difference).some(
        (gap) =>
          gap.value.abs().gt(tolerance(settings, 'review_contract_dollars')) &&
          exceeds(gap, expected.whole, 'review_contract_percent'),
      ),
    isOffQuantity:
      hasQuantity(contract) &&
      !(isPipeline(contract) && energy.value.isZero()) &&
      exceeds(energy.minus(terms.quantity), terms.quantity, 'review_quantity_percent'),
  };
}

/** In a book of m³ an MMBtu has the size that its settings give, so the rules pass through GJ. */
export function measureOf(contract: Fact, { book, month }: Market) {
  const { measure } = unitOf(contract);
  if (!meteringOf(book).isOwn)
    return { unit: UNITS.gj, size: measure === 'GJ' ? undefined : gjPerMmbtuIn(book, month) };
  return { unit: unitNamed(measure) };
}

/** What the rows state, or else their quantity, by the heat value where that is needed. */
function energyOf(contract: Fact, rows: readonly Bought[], market: Market): Figure {
  const [metering, { unit, size }] = [meteringOf(market.book), measureOf(contract, market)];
  const { other } = metering;
  const isOther = unit.dimension === other.dimension;
  const groups = groupedBy(rows, ({ fact }) =>
    isOther ? (fact[other.column] ? 'stated' : fact.heat_value) : undefined,
  );
  const whole = total(
    [...groups].map(([group, own]) => {
      const heat = () =>
        group
          ? heatValue(metering, group, { name: 'heat value of the rows' })
          : heatValueIn(market.book, market.month);
      return group === 'stated'
        ? converted(sumOf(`${other.dimension} stated`, own, 'stated', market), other, unit, heat)
        : converted(sumOf('volume', own, 'volume_m3', market), metering.unit, unit, heat);
    }),
  );
  return named('energy', size ? whole.over(size) : whole, { format: energyFormat(contract) });
}
