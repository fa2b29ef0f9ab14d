import type { Book } from '#accounting/book';
import { type Decimal, ONE, decimal, fixed } from '#accounting/decimal';
import type { Fact } from '#accounting/events';
import { cell } from '#accounting/fact-kind';
import type { Month } from '#accounting/month';
import { Totals } from '#accounting/totals';
import { deliveries, payingM3 } from '#pgva/kinds/deliveries';
import type { ByClass } from '#pgva/rules/allocators';
import type { Component } from '#pgva/rules/components';
import type { FilingRequest } from './request';

/** The rows in force of the three forecast tables. */
export interface Forecasts {
  readonly quotes: readonly Fact[];
  readonly plan: readonly Fact[];
  readonly volumes: readonly Fact[];
}

/** A volume shock moves purchases and their tolls with demand, or storage would run dry. */
export function shocked(forecasts: Forecasts, request: FilingRequest): Forecasts {
  const [price, volume] = [factor(request.priceShockPercent), factor(request.volumeShockPercent)];
  const scaled = (text: string | undefined, places: number) =>
    fixed(decimal(text).times(volume), places);
  return {
    quotes: forecasts.quotes.map((row) => ({
      ...row,
      price: decimal(row.price).times(price).toFixed(),
    })),
    plan: forecasts.plan.map((row) => ({
      ...row,
      volume_m3: scaled(row.volume_m3, 3),
      transportation_cost: scaled(row.transportation_cost, 2),
    })),
    volumes: forecasts.volumes.map((row) => ({ ...row, volume_m3: scaled(row.volume_m3, 3) })),
  };
}

const factor = (percent?: Decimal) => percent?.div(100).plus(1) ?? ONE;

export function rowsIn(rows: readonly Fact[], month: Month): Fact[] {
  return rows.filter((row) => row.month === month);
}

/** An amendment may have dropped a class since its forecast was posted. */
export function isOfLiveClass(book: Book, row: Fact): boolean {
  return book.settingsAt(cell(row, 'month')).rate_classes.includes(cell(row, 'rate_class'));
}

/** The volume forecast as deliveries. A month that is listed twice counts twice. */
export function forecastDeliveries(volumes: readonly Fact[], months: readonly Month[]): Totals {
  return months
    .flatMap((month) => rowsIn(volumes, month))
    .reduce((total, row) => total.addQuantities(deliveries.quantities?.(row)), new Totals());
}

export function payingByClass(book: Book, delivered: Totals, component: Component): ByClass {
  return new Map(book.rateClasses.map((each) => [each, payingM3(delivered, each, component)]));
}

export function groupBy<T>(items: readonly T[], keyOf: (item: T) => string): Map<string, T[]> {
  const groups = new Map<string, T[]>();
  for (const item of items) {
    const group = groups.get(keyOf(item));
    if (group) group.push(item);
    else groups.set(keyOf(item), [item]);
  }
  return groups;
}
