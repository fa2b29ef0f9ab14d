import type { Book } from '#accounting/book';
import { type Decimal, decimal, sum } from '#accounting/decimal';
import type { Fact } from '#accounting/events';
import { type Month, monthsBetween } from '#accounting/month';
import type { Component } from '#pgva/rules/components';
import { riderIn } from '#pgva/rules/terms';
import { forecastDeliveries, payingByClass } from './forecasts';
import { type RatesByClass, billsAnything, rateIn, ratesFor } from './rates';
import { isRolling } from './request';

/** What one rider added to those before it. */
export interface Layer {
  readonly order: string;
  readonly from: Month;
  readonly to: Month;
  readonly rates: RatesByClass;
}

/** The layers of riders approved for earlier months that still bill in the quarter's first. */
export function liveLayers(book: Book, quarter: Month): Layer[] {
  let live: Layer[] = [];
  for (const month of book.monthsWith('riders').filter((each) => each < quarter)) {
    const rider = riderIn(book, month);
    if (!rider) continue;
    const earlier = live.filter(({ to }) => to >= month);
    const rates = ratesFor(book.rateClasses, (rateClass, component) =>
      decimal(rider.rates.get(rateClass)?.[component]).minus(
        stacked(earlier, rateClass, component),
      ),
    );
    live = [...earlier, { ...rider, rates }];
  }
  return live.filter(({ to, rates }) => to >= quarter && billsAnything(rates));
}

export function stacked(
  layers: readonly Layer[],
  rateClass: string,
  component: Component,
): Decimal {
  return sum(layers.map(({ rates }) => rateIn(rates, rateClass, component)));
}

/** What a layer will bill from the quarter to its end, on forecast volumes, unrounded. */
export function stillToBill(
  book: Book,
  quarter: Month,
  volumes: readonly Fact[],
  { to, rates }: Layer,
  component: Component,
): Decimal {
  const delivered = forecastDeliveries(volumes, monthsBetween(quarter, to));
  return sum(
    [...payingByClass(book, delivered, component)].map(([rateClass, volumeM3]) =>
      volumeM3.times(rateIn(rates, rateClass, component)),
    ),
  ).div(100);
}

/** A printed rider runs to the end of its newest layer, so one that is not reset outlives the rest. */
export function spentLayerWarnings(book: Book, month: Month): string[] {
  const rider = riderIn(book, month);
  if (!rider || rider.to < month || !isRolling(book, rider.from)) return [];
  return liveLayers(book, rider.from)
    .filter(({ to }) => to < month)
    .map(
      ({ order, to }) =>
        `The rider from ${rider.from} still bills the layer of ${order}, which was settled by ${to}. Import the next quarter's rider.`,
    );
}
