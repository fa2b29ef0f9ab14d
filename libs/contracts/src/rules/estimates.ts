import type { Fact } from '#accounting/events';
import { cell } from '#accounting/fact-kind';
import { given, named } from '#accounting/figures/figure';
import { type GasUnit, type Metering, converted, meteringOf } from '#pgva/rules/metering';
import { heatValueIn } from '#pgva/rules/settings';
import { isPipeline, unitOf } from './contracts';
import { type Market, charged, energyFormat, measureOf, termsOf } from './invoice-check';

/** The column of `purchases` that takes gas as a contract measures it, by energy or by volume. */
export function columnFor({ isOwn, unit, column, other }: Metering, { dimension }: GasUnit) {
  return dimension === unit.dimension
    ? { column, unit, places: 3 }
    : { column: other.column, unit: other, places: isOwn ? 3 : 6 };
}

/** A row of `purchases` for the energy due, less its reference. Nothing without the index's price. */
export function estimateOf(contract: Fact, market: Market) {
  const { book, month } = market;
  const [terms, { currency }] = [termsOf(contract, market), unitOf(contract)];
  // The gas that a pipeline carries is on its seller's invoice, and must not count twice†.
  const energy = isPipeline(contract)
    ? given(0, energyFormat(contract), { name: 'energy', note: 'A pipeline sells no gas' })
    : terms.quantity;
  const costs = charged(terms, energy);
  const [metering, { unit, size }] = [meteringOf(book), measureOf(contract, market)];
  const due = size ? energy.times(size) : energy;
  const { column, unit: own, places } = columnFor(metering, unit);
  // Within one dimension no heat value is asked for, so a later one cannot move what is due.
  const stated = converted(due, unit, own, () => heatValueIn(book, month));
  const gas = named(
    metering.isOwn ? 'quantity' : 'energy in GJ',
    stated.rounded({ places, unit: own.symbol }),
  );
  return (
    costs && {
      month,
      supplier: cell(contract, 'supplier'),
      contract: cell(contract, 'contract'),
      purpose: contract.purpose ?? 'base',
      gas,
      [column]: gas,
      commodity_cost: costs.gas,
      transportation_cost: costs.tolls,
      currency: currency === metering.currency ? undefined : currency,
      estimate: 'yes',
    }
  );
}
