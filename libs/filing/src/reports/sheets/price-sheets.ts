import { type Decimal, ZERO, fixed, sum } from '#accounting/decimal';
import { addMonths } from '#accounting/month';
import type { Price } from '#pgva/rules/terms';
import { cubicMetres, dollars } from '#projections/report';
import type { Cells } from '#tables/schema';
import { firstDayOf } from '../../rules/calendar';
import { groupBy } from '../../rules/forecasts';
import type { PlannedPurchase } from '../../rules/priced-plan';
import type { Pricing } from '../../rules/proposal';
import { priceCells } from '../../rules/utility-price';
import { type Schedule, cents, per103M3, perGj, schedule, shown } from './schedule';

/** A row of the `prices` table and nothing more, so that it imports as it is. */
export function utilityPriceSheet(pricing: Pricing): Schedule {
  const { book, request, price } = pricing;
  const { total } = price.proposed;
  const { heat_value } = book.settingsAt(request.quarter);
  return schedule(pricing, 'Utility price', {
    columns: [
      { name: 'effective' },
      { name: 'order' },
      ...['utility_price', 'transportation', 'load_balancing'].map((name) => per103M3(name)),
    ],
    rows: [
      {
        effective: firstDayOf(request.quarter),
        order: request.order,
        ...priceCells(price.proposed),
      },
    ],
    notes: [
      `That is ${fixed(total.div(10), 4)} ¢/m³, or ${fixed(total.div(heat_value), 3)} $/GJ at ${heat_value} MJ/m³.`,
      thresholdTest(pricing),
    ],
  });
}

export function thresholdTest({ price }: Pricing): string {
  const { old, recalculated, changeCents, thresholdCents, stays, tollsOnly } = price;
  const basis = old.parts ? 'Net of transportation, that' : 'That';
  const change = changeCents.isZero()
    ? 'no change'
    : `a ${changeCents.gt(0) ? 'rise' : 'fall'} of ${fixed(changeCents.abs(), 4)} ¢/m³`;
  const threshold = `the threshold of ${thresholdCents.toFixed()} ¢/m³`;
  const tolls = ({ parts }: Price) => fixed(parts?.transportation ?? ZERO, 3);
  const within = tollsOnly
    ? `only the transportation part changes, from ${tolls(old)} to ${tolls(recalculated)}`
    : 'the old price stays';
  return (
    `The price recalculates to ${fixed(recalculated.total, 3)} $/10³m³, from ${fixed(old.total, 3)}. ` +
    `${basis} is ${change}, ${stays || tollsOnly ? `within ${threshold}, so ${within}` : `over ${threshold}, so the new price applies`}.`
  );
}

/** Each price in its parts and in all three units. */
export function priceChangeSheet(pricing: Pricing): Schedule {
  const { book, request, price } = pricing;
  const heatValueIn = (months: number) =>
    book.settingsAt(addMonths(request.quarter, months)).heat_value;
  const row = (name: string, each: Price, heatValue: string): Cells => ({
    price: name,
    ...priceCells(each),
    ...(each.parts && { commodity: fixed(each.total.minus(sum(Object.values(each.parts))), 3) }),
    cents_per_m3: fixed(each.total.div(10), 4),
    dollars_per_gj: fixed(each.total.div(heatValue), 3),
  });
  return schedule(pricing, 'Price change', {
    columns: [
      { name: 'price' },
      ...['commodity', 'transportation', 'load_balancing'].map((name) => per103M3(name)),
      per103M3('utility_price', 'Total'),
      cents('cents_per_m3', 'Total'),
      perGj('dollars_per_gj', 'Total', 3),
    ],
    rows: [
      row('old', price.old, heatValueIn(-1)),
      ...(price.stays || price.tollsOnly
        ? [row('recalculated', price.recalculated, heatValueIn(0))]
        : []),
      row('proposed', price.proposed, heatValueIn(0)),
      row('change', difference(price.proposed, price.old), heatValueIn(0)),
    ],
    notes: [
      thresholdTest(pricing),
      `Prices in $/GJ are at ${heatValueIn(0)} MJ/m³${heatValueIn(-1) === heatValueIn(0) ? '' : `, and the old one at ${heatValueIn(-1)}`}.`,
    ],
  });
}

function difference(after: Price, before: Price): Price {
  return {
    total: after.total.minus(before.total),
    parts: after.parts &&
      before.parts && {
        transportation: after.parts.transportation.minus(before.parts.transportation),
        loadBalancing: after.parts.loadBalancing.minus(before.parts.loadBalancing),
      },
  };
}

const COSTS = [dollars('commodity_cost'), dollars('tolls')];

export function pricedPlanSheet(pricing: Pricing): Schedule {
  return schedule(pricing, 'Priced plan', {
    columns: [
      { name: 'month' },
      { name: 'source' },
      { name: 'index' },
      cubicMetres('planned_m3', 'Planned'),
      perGj('strip', 'Strip', 6),
      perGj('basis', 'Basis', 6),
      ...COSTS,
      { ...per103M3('benchmark'), places: 6 },
    ],
    rows: pricing.plan.map((row) => ({
      month: row.month,
      source: row.source,
      index: row.index,
      planned_m3: fixed(row.volumeM3, 3),
      strip: shown(row.stripPerGj, 6),
      basis: fixed(row.basisPerGj, 6),
      commodity_cost: fixed(row.commodityCost),
      tolls: fixed(row.tolls),
      ...(row.benchmark && { benchmark: shown(row.benchmark, 6) }),
    })),
    notes: ['Only balancing rows have a benchmark. Costs use the strip unrounded.'],
  });
}

export function gasCostsSheet(pricing: Pricing): Schedule {
  const sources = groupBy(pricing.plan, ({ source }) => source);
  return schedule(pricing, 'Gas costs to operations', {
    columns: [
      { name: 'source' },
      cubicMetres('planned_m3', 'Planned'),
      ...COSTS,
      dollars('total_cost'),
      per103M3('unit_cost'),
    ],
    rows: [...sources].map(([source, rows]) => {
      const total = (of: (row: PlannedPurchase) => Decimal) => sum(rows.map(of));
      const volumeM3 = total((row) => row.volumeM3);
      const cost = total((row) => row.commodityCost.plus(row.tolls));
      return {
        source,
        planned_m3: fixed(volumeM3, 3),
        commodity_cost: fixed(total((row) => row.commodityCost)),
        tolls: fixed(total((row) => row.tolls)),
        total_cost: fixed(cost),
        unit_cost: volumeM3.isZero() ? '' : fixed(cost.times(1000).div(volumeM3), 3),
      };
    }),
    notes: [forecastPrice(pricing)],
  });
}

export function forecastPrice({ plan, strip, request }: Pricing): string {
  const cost = sum(plan.map((row) => row.commodityCost));
  const perGjBought = cost.div(sum(plan.map((row) => row.energyGj)));
  return `On the strip of ${strip.window[0] ?? ''} to ${strip.window.at(-1) ?? ''}, the gas planned for the 12 months from ${request.quarter} costs ${fixed(perGjBought, 3)} $/GJ before tolls.`;
}
