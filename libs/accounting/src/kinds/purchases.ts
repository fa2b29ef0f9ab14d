import { type Decimal, ONE, decimal, fixed, round } from '../decimal';
import type { Fact } from '../events';
import { entry } from '../journal';
import { DOLLARS, type FactKind, RATIO, VOLUME } from './fact-kind';

export const purchases: FactKind = {
  name: 'purchases',
  note: 'Supplier invoices and credit notes.',
  key: ['reference'],
  dated: 'month',
  reach: 'month',
  oneOf: ['volume_m3', 'energy_gj'],
  columns: [
    { name: 'reference', type: 'text', note: 'Unique in the book, whatever the supplier.' },
    { name: 'month', type: 'month', note: 'The month in which the gas flowed.' },
    { name: 'supplier', type: 'text', note: 'Who sold the gas.' },
    {
      name: 'purpose',
      type: 'choice',
      choices: ['base', 'balancing'],
      optional: true,
      note: 'Base supply (the default), or gas bought to balance load.',
    },
    {
      name: 'volume_m3',
      ...VOLUME,
      optional: true,
      note: 'The volume bought. Give this or energy_gj.',
    },
    {
      name: 'energy_gj',
      ...RATIO,
      places: 6,
      unit: 'GJ',
      optional: true,
      note: 'The energy bought. Give this or a volume.',
    },
    {
      name: 'heat_value',
      ...RATIO,
      unit: 'MJ/m³',
      range: 'positive',
      optional: true,
      note: 'Converts energy_gj; by default that of the book.',
    },
    { name: 'commodity_cost', ...DOLLARS, note: 'The cost of the gas; negative on a credit note.' },
    {
      name: 'transportation_cost',
      ...DOLLARS,
      optional: true,
      note: 'Pipeline tolls, unutilized demand included.',
    },
    {
      name: 'unutilized_demand',
      ...DOLLARS,
      optional: true,
      note: 'The part of the tolls paid for empty capacity.',
    },
    {
      name: 'fx_rate',
      ...RATIO,
      range: 'positive',
      optional: true,
      note: 'Dollars of the book for each unit of the costs; by default 1.',
    },
  ],

  settle(row, reject, settings) {
    const { energy_gj, transportation_cost = '0.00', unutilized_demand = '0.00' } = row;
    if (
      unutilized_demand !== '0.00' &&
      !isPartOf(decimal(unutilized_demand), decimal(transportation_cost))
    ) {
      reject(
        'unutilized_demand',
        `Unutilized demand is a part of transportation_cost, which is ${transportation_cost}.`,
        'Give the whole toll in transportation_cost, with the same sign.',
      );
    }
    const heatValue = row.heat_value ?? settings.heat_value;
    return {
      ...row,
      purpose: row.purpose ?? 'base',
      ...(energy_gj && { volume_m3: fixed(decimal(energy_gj).times(1000).div(heatValue), 3) }),
      transportation_cost,
      unutilized_demand,
    };
  },

  quantities(fact) {
    const { commodity, tolls, unutilized } = costsOf(fact);
    const volumeM3 = decimal(fact.volume_m3);
    return {
      purchase_rows: ONE,
      purchased_m3: volumeM3,
      commodity_cost: commodity,
      tolls,
      unutilized_demand: unutilized,
      ...(fact.purpose === 'balancing' && {
        balancing_rows: ONE,
        balancing_m3: volumeM3,
        balancing_cost: commodity,
      }),
    };
  },

  entries(fact, settings) {
    const { commodity, tolls, unutilized } = costsOf(fact);
    const stored = commodity.plus(tolls);
    return entry('purchase', settings, [
      [{ role: 'storage' }, stored],
      [{ role: 'gas_costs' }, unutilized],
      [{ role: 'payables' }, stored.plus(unutilized).neg()],
    ]);
  },
};

/** A purchase's costs in the book's dollars. Tolls are net of unutilized demand. */
export function costsOf(fact: Fact): Record<'commodity' | 'tolls' | 'unutilized', Decimal> {
  const converted = (cost?: string) =>
    fact.fx_rate ? round(decimal(cost).times(fact.fx_rate)) : decimal(cost);
  const unutilized = converted(fact.unutilized_demand);
  return {
    commodity: converted(fact.commodity_cost),
    tolls: converted(fact.transportation_cost).minus(unutilized),
    unutilized,
  };
}

function isPartOf(part: Decimal, whole: Decimal): boolean {
  return part.isNegative() ? part.gte(whole) : part.lte(whole);
}
