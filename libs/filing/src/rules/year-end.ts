import type { Book } from '#accounting/book';
import { Decimal, ZERO, decimal, sum } from '#accounting/decimal';
import { type Month, addMonths, monthsBetween } from '#accounting/month';
import type { Totals } from '#accounting/totals';
import { payingM3 } from '#pgva/kinds/deliveries';
import { COMPONENTS, type Component } from '#pgva/rules/components';
import { type Rider, hasAnyRate, riderIn } from '#pgva/rules/terms';
import { trueUpShares, trueUpWorkings } from '#pgva/rules/true-up';
import { type Clearing, type ProposedRider, balanceOf } from './clearing';
import { forecastDeliveries, payingByClass, rowsIn } from './forecasts';
import { centsPerM3, roundQuotient } from './quotient';
import { byComponent, printedRates, ratesFor } from './rates';
import { clearingPeriod, usualPeriod, yearEndOf } from './request';

/** The part of a class's projected true-up that falls to its sales customers, unrounded. */
export interface SalesShare {
  readonly rateClass: string;
  readonly component: Component;
  readonly trueUp: Decimal;
  readonly yearSalesM3: Decimal;
  readonly yearPayingM3: Decimal;
  readonly amount: Decimal;
  /** The class's sales over the clearing period. */
  readonly volumeM3: Decimal;
}

export interface YearEndRider extends ProposedRider {
  readonly method: 'year-end';
  readonly balance: Decimal;
  /** All classes' forecast sales from the quarter to the year's end, or over an extension. */
  readonly remainingSalesM3: Decimal;
  /** The approved rider that these rates repeat, because it leaves too little to clear. */
  readonly runsOn?: Rider;
  readonly thresholdCents: Decimal;
  readonly shares: readonly SalesShare[];
}

/** The rider approved for earlier months, if it would still bill in the quarter. */
export function runningRider(book: Book, quarter: Month): Rider | undefined {
  const rider = riderIn(book, addMonths(quarter, -1));
  return rider && rider.to >= quarter && hasAnyRate(rider) ? rider : undefined;
}

/** Paragraph 22, on a projection in which the rider runs on. Nothing if too much would be left. */
export function riderRunningOn(clearing: Clearing, rider: Rider): YearEndRider | undefined {
  const { projected, request, volumes } = clearing;
  const rates = printedRates(projected.settingsAt(request.quarter).rate_classes, rider);
  // Past the year's end, a month with no forecast repeats the year before†.
  const expectedIn = (month: Month): Totals =>
    projected.isClosed(month)
      ? projected.inputs(month)
      : rowsIn(volumes, month).length
        ? forecastDeliveries(volumes, [month])
        : expectedIn(addMonths(month, -12));
  const later = monthsBetween(projected.firstOpenMonth, rider.to).flatMap((month) =>
    [...rates].flatMap(([rateClass, own]) =>
      COMPONENTS.map((each) => payingM3(expectedIn(month), rateClass, each).times(own[each])),
    ),
  );
  const left = yearEndRider(clearing, sum(later).div(100));
  return left.clears ? undefined : { ...left, rates, to: rider.to, runsOn: rider };
}

export function yearEndRider(clearing: Clearing, billedLater = ZERO): YearEndRider {
  const { projected, request, volumes, spread } = clearing;
  const { quarter } = request;
  const shares = salesShares(clearing);
  const balance = sum(shares.map(({ trueUp }) => trueUp)).minus(billedLater);
  // Paragraph 15 (e) for an extension.
  const remaining = request.extend
    ? spread
    : forecastDeliveries(volumes, usualPeriod(projected, quarter));
  const remainingSalesM3 = sum(payingByClass(projected, remaining, 'commodity').values());
  // Paragraph 14 of the mechanism.
  const thresholdCents = new Decimal(projected.settingsAt(quarter).rider_threshold_cents ?? '0.5');
  const clears = balance.abs().times(100).gt(remainingSalesM3.times(thresholdCents));
  const rates = ratesFor(projected.settingsAt(quarter).rate_classes, (rateClass, component) => {
    if (!clears || component !== 'commodity') return ZERO;
    const own = shares.filter((each) => each.rateClass === rateClass);
    return roundQuotient(sum(own.map(({ amount, volumeM3 }) => centsPerM3(amount, volumeM3))), 4);
  });
  const yearEnd = yearEndOf(projected, quarter);
  return {
    method: 'year-end',
    projected,
    thresholdCents,
    // A rider of zeros that outlived the year would bar its true-up for nothing.
    to: clears ? addMonths(quarter, clearingPeriod(projected, request).length - 1) : yearEnd,
    rates,
    clears,
    balanceAt: yearEnd,
    balances: byComponent((component) => balanceOf(projected, component)),
    balance,
    remainingSalesM3,
    shares,
  };
}

function salesShares({ projected, request, spread }: Clearing): SalesShare[] {
  const workings = trueUpWorkings(projected, projected.fiscalYearOf(request.quarter));
  const yearM3 = (rateClass: string, component: Component) =>
    workings.find((each) => each.component === component)?.volumesM3.get(rateClass) ?? ZERO;
  return trueUpShares(workings).map(({ rate_class: rateClass, component, true_up }) => {
    const trueUp = decimal(true_up);
    const yearSalesM3 = yearM3(rateClass, 'commodity');
    const yearPayingM3 = yearM3(rateClass, component);
    const amount = yearPayingM3.isZero() ? ZERO : trueUp.times(yearSalesM3).div(yearPayingM3);
    const volumeM3 = payingM3(spread, rateClass, 'commodity');
    return { rateClass, component, trueUp, yearSalesM3, yearPayingM3, amount, volumeM3 };
  });
}
