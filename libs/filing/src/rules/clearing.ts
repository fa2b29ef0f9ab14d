import type { Book } from '#accounting/book';
import type { Decimal } from '#accounting/decimal';
import type { Fact } from '#accounting/events';
import { type Month, addMonths } from '#accounting/month';
import type { Totals } from '#accounting/totals';
import type { Component } from '#pgva/rules/components';
import type { Price } from '#pgva/rules/terms';
import { forecastDeliveries, rowsIn } from './forecasts';
import type { RatesByClass } from './rates';
import { type FilingRequest, clearingPeriod, monthsFrom, yearEndOf } from './request';

/** What either method of clearing works from. */
export interface Clearing {
  /** The book, closed on the forecasts. */
  readonly projected: Book;
  readonly request: FilingRequest;
  readonly price: Price;
  readonly volumes: readonly Fact[];
  /** The deliveries over which the balance is spread. */
  readonly spread: Totals;
}

/** What both methods give. */
export interface ProposedRider {
  readonly projected: Book;
  readonly to: Month;
  readonly rates: RatesByClass;
  readonly clears: boolean;
  /** The month at whose end the balance is taken. */
  readonly balanceAt: Month;
  readonly balances: Readonly<Record<Component, Record<'principal' | 'interest', Decimal>>>;
}

/** The months whose volumes stand for those of the clearing period. */
export interface SpreadMonths {
  readonly forecast: readonly Month[];
  /** Months that have no forecast to offer, so their deliveries serve. */
  readonly delivered: readonly Month[];
}

export function spreadMonths(
  book: Book,
  request: FilingRequest,
  volumes: readonly Fact[],
): SpreadMonths {
  const period = clearingPeriod(book, request);
  const isForecast = (month: Month) => rowsIn(volumes, month).length > 0;
  if (!request.extend) {
    // A forecast seldom runs past 12 months, so beyond it the year before repeats.
    const standIn = (month: Month): Month =>
      isForecast(month) || month < addMonths(request.quarter, 12)
        ? month
        : standIn(addMonths(month, -12));
    return { forecast: period.map(standIn), delivered: [] };
  }
  const firstQuarter = monthsFrom(addMonths(yearEndOf(book, request.quarter), -11), 3);
  const delivered = firstQuarter.every(isForecast)
    ? []
    : firstQuarter.filter((month) => month >= book.firstMonth && book.isClosed(month));
  const forecast = firstQuarter.filter((month) => !delivered.includes(month));
  return { forecast: [...period.slice(0, 3), ...forecast], delivered };
}

export function spreadOver(book: Book, volumes: readonly Fact[], months: SpreadMonths): Totals {
  return months.delivered.reduce(
    (total, month) => total.add(book.inputs(month)),
    forecastDeliveries(volumes, months.forecast),
  );
}

export function balanceOf(
  { balances }: Book,
  component: Component,
): Record<'principal' | 'interest', Decimal> {
  return {
    principal: balances.amount({ role: 'pgva_principal', component }),
    interest: balances.amount({ role: 'pgva_interest', component }),
  };
}
