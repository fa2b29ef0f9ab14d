import type { Book } from '#accounting/book';
import { type Decimal, ZERO, fixed, sum } from '#accounting/decimal';
import { type Month, addMonths } from '#accounting/month';
import { Refusal } from '#accounting/refusal';
import { Totals } from '#accounting/totals';
import { weightsIn } from '#pgva/rules/allocators';
import type { Component } from '#pgva/rules/components';
import { revaluation } from '#pgva/rules/month-close';
import type { Price } from '#pgva/rules/terms';
import { type Clearing, type ProposedRider, balanceOf } from './clearing';
import { payingByClass } from './forecasts';
import { type Layer, liveLayers, stacked, stillToBill } from './layers';
import { centsPerM3, roundQuotient } from './quotient';
import { billsAnything, byComponent, ratesFor } from './rates';
import { clearingPeriod } from './request';

/** A class's part of one amount. Nothing in it is rounded. */
export interface LayerShare {
  readonly pool: Component | 'revaluation';
  readonly component: Component;
  readonly rateClass: string;
  /** Absent where all classes pay one rate. */
  readonly weight?: Decimal;
  readonly amount: Decimal;
  readonly volumeM3: Decimal;
  readonly centsPerM3: Decimal;
}

export interface RollingRider extends ProposedRider {
  readonly method: 'rolling';
  readonly liveLayers: readonly Layer[];
  readonly newLayer: Layer;
  readonly trueUps: Readonly<Record<Component, Decimal>>;
  readonly stillToBill: Readonly<Record<Component, Decimal>>;
  readonly newAmounts: Readonly<Record<Component, Decimal>>;
  readonly revaluation: Decimal;
  readonly shares: readonly LayerShare[];
}

export function rollingRider(clearing: Clearing): RollingRider {
  const { projected, request, price, volumes } = clearing;
  const { quarter, order } = request;
  const live = liveLayers(projected, quarter);
  const balances = byComponent((component) => balanceOf(projected, component));
  const toBill = byComponent((component) =>
    sum(live.map((layer) => stillToBill(projected, quarter, volumes, layer, component))),
  );
  // A true-up posted in the quarter's first month has settled part of the balance before it.
  const trueUps = byComponent((component) =>
    projected.inputs(quarter).amount({ entry: 'true-up', role: 'receivables', component }),
  );
  const newAmounts = byComponent((component) =>
    sum(Object.values(balances[component])).minus(trueUps[component]).minus(toBill[component]),
  );
  const revalued = revaluationAt(projected, quarter, price);
  const shares = [
    ...share(clearing, 'commodity', newAmounts.commodity),
    ...share(clearing, 'revaluation', revalued, 'inventory'),
    ...share(clearing, 'transportation', newAmounts.transportation),
    ...share(clearing, 'load_balancing', newAmounts.load_balancing, 'load_balancing'),
  ];
  const classes = projected.settingsAt(quarter).rate_classes;
  const newRates = ratesFor(classes, (rateClass, component) => {
    const own = shares.filter(
      (each) => each.rateClass === rateClass && each.component === component,
    );
    return roundQuotient(sum(own.map((each) => each.centsPerM3)), 4);
  });
  const to = addMonths(quarter, clearingPeriod(projected, request).length - 1);
  const newLayer = { order, from: quarter, to, rates: newRates };
  const rates = ratesFor(classes, (...which) => stacked([...live, newLayer], ...which));
  return {
    method: 'rolling',
    projected,
    trueUps,
    to,
    rates,
    clears: billsAnything(rates),
    balanceAt: addMonths(quarter, -1),
    balances,
    liveLayers: live,
    newLayer,
    stillToBill: toBill,
    newAmounts,
    revaluation: revalued,
    shares,
  };
}

/** The close's own first rule, without the rest of the month. */
function revaluationAt(book: Book, month: Month, price: Price): Decimal {
  const { entries } = revaluation({
    book,
    month,
    settings: book.settingsAt(month),
    price,
    annualPercent: ZERO,
    opening: book.balances,
    figures: new Totals(),
  });
  return new Totals().addEntries(entries).amount({ role: 'pgva_principal' });
}

/** By an allocator's weights if one is named, and else at one rate for all. */
function share(
  { projected, request, spread }: Clearing,
  pool: LayerShare['pool'],
  whole: Decimal,
  allocator?: 'inventory' | 'load_balancing',
): LayerShare[] {
  const component = pool === 'revaluation' ? 'commodity' : pool;
  const volumesM3 = payingByClass(projected, spread, component);
  const totalM3 = sum(volumesM3.values());
  if (totalM3.isZero() && !whole.isZero()) {
    throw new Refusal(
      'cannot-propose',
      `The ${fixed(whole)} of ${pool} cannot be cleared: no class has a forecast volume that pays it. Check the volume-forecast from ${request.quarter}.`,
    );
  }
  const weights = allocator
    ? weightsIn(projected, request.quarter, allocator, volumesM3)
    : volumesM3;
  const totalWeight = sum(weights.values());
  return [...volumesM3].map(([rateClass, volumeM3]) => {
    const weight = weights.get(rateClass) ?? ZERO;
    const amount = weight.isZero() ? ZERO : whole.times(weight).div(totalWeight);
    const rate = allocator ? centsPerM3(amount, volumeM3) : centsPerM3(whole, totalM3);
    return {
      pool,
      component,
      rateClass,
      weight: allocator && weight,
      amount,
      volumeM3,
      centsPerM3: rate,
    };
  });
}
