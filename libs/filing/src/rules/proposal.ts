import type { Book } from '#accounting/book';
import { type Month, addMonths, monthsBetween } from '#accounting/month';
import { Refusal } from '#accounting/refusal';
import { allocatorsOmit } from '#pgva/rules/allocators';
import { omittedFromTrueUp } from '#pgva/rules/settled-once';
import type { Fault } from '#tables/schema';
import { supplyPlan, volumeForecast } from '../kinds/forecasts';
import { spreadMonths, spreadOver } from './clearing';
import { type DueDates, dueDates } from './due-dates';
import { type Forecasts, isOfLiveClass, rowsIn } from './forecasts';
import { liveLayers } from './layers';
import { missingDays, missingMonths, missingQuotes, missingTerms } from './missing';
import { type PlannedPurchase, pricedPlan } from './priced-plan';
import { project } from './projection';
import { type FilingRequest, isRolling, monthsFrom, yearEndOf } from './request';
import { type RollingRider, rollingRider } from './rolling';
import { type Strip, stripOf } from './strip';
import { type PriceProposal, utilityPrice } from './utility-price';
import {
  filingWarnings,
  outlierWarnings,
  planWarnings,
  timingWarnings,
  volumeWarnings,
} from './warnings';
import { type YearEndRider, riderRunningOn, runningRider, yearEndRider } from './year-end';

/** A book, a request that `checkRequest` has passed, and the forecasts after any shock. */
export interface Filing {
  readonly book: Book;
  readonly request: FilingRequest;
  readonly forecasts: Forecasts;
}

export interface Quoted extends Filing {
  readonly strip: Strip;
  readonly warnings: readonly string[];
}

export interface Pricing extends Quoted {
  /** The purchases of the 12 months from the quarter. */
  readonly plan: readonly PlannedPurchase[];
  readonly price: PriceProposal;
}

/** All that a filing says. Every schedule and document is made from this alone. */
export interface Proposal extends Pricing {
  /** The book closed on the forecasts, as far as its method of clearing looks. */
  readonly projected: Book;
  readonly rider: RollingRider | YearEndRider;
  readonly dates: DueDates;
}

/** The strip alone, gaps and all, so that it can show why a price is refused. */
export function quote(filing: Filing): Quoted {
  const { book, request } = filing;
  const strip = stripFor(filing);
  refuseMissing(request, missingDays(strip, request));
  return { ...filing, strip, warnings: timingWarnings(book, request, strip) };
}

export function proposePrice(filing: Filing): Pricing {
  const { book, request, forecasts } = filing;
  const months = monthsFrom(request.quarter, 12);
  refuseMissing(request, missingToPrice(filing, months));
  const quoted = quote(filing);
  const plan = pricedPlan(book, forecasts.plan, quoted.strip, months);
  const price = utilityPrice(book, request.quarter, plan);
  const warnings = [...quoted.warnings, ...planWarnings(plan, price.old.total)];
  return { ...quoted, plan, price, warnings };
}

/** `copy` gives a copy of the book, which becomes a projection. */
export function propose(filing: Filing, copy: () => Book): Proposal {
  const { book, request, forecasts } = filing;
  const { quarter } = request;
  const rolling = isRolling(book, quarter);
  const through = rolling ? addMonths(quarter, -1) : yearEndOf(book, quarter);
  const open = monthsBetween(book.firstOpenMonth, through);
  const volumes = forecasts.volumes.filter((row) => isOfLiveClass(book, row));
  const months = spreadMonths(book, request, volumes);
  const layers = rolling ? liveLayers(book, quarter) : [];
  const volumeMonths = [
    ...open,
    ...months.forecast,
    ...layers.flatMap(({ to }) => monthsBetween(quarter, to)),
  ];
  refuseMissing(request, [
    ...missingToPrice(filing, monthsBetween(book.firstOpenMonth, addMonths(quarter, 11))),
    ...missingMonths(volumeForecast.name, volumes, volumeMonths),
    ...missingTerms(book, quarter, open),
  ]);

  const pricing = proposePrice(filing);
  const price = pricing.price.proposed;
  const plan = pricedPlan(book, forecasts.plan, pricing.strip, open);
  const spread = spreadOver(book, volumes, months);
  const clearingOn = (riderRunsOn?: boolean) => {
    const projected = project(copy(), { quarter, through, price, plan, volumes, riderRunsOn });
    return { projected, request, price, volumes, spread };
  };
  const running = rolling ? undefined : runningRider(book, quarter);
  const rider =
    (running && riderRunningOn(clearingOn(true), running)) ??
    (rolling ? rollingRider : yearEndRider)(clearingOn());
  const { projected } = rider;
  const omitted = rolling
    ? allocatorsOmit(book, quarter, spread)
    : omittedFromTrueUp(projected, book.fiscalYearOf(quarter));
  const dates = dueDates(book.settingsAt(quarter), quarter, request.filedOn);
  const warnings = [
    ...pricing.warnings,
    ...planWarnings(
      plan.filter(({ month }) => month < quarter),
      pricing.price.old.total,
    ),
    ...filingWarnings(book, request, months, dates),
    ...volumeWarnings(book, forecasts.volumes, volumeMonths),
    ...outlierWarnings(rider.rates, spread),
    ...(omitted ? [omitted] : []),
  ];
  return { ...pricing, projected, rider, dates, warnings };
}

/** Paragraph 22 of the mechanism: with nothing to approve, a letter replaces the application. */
export function isAdvisory({ price, rider }: Proposal): boolean {
  return price.stays && !rider.clears;
}

function stripFor({ book, request, forecasts }: Filing): Strip {
  return stripOf(forecasts.quotes, request.stripEnd, book.settingsAt(request.quarter));
}

function missingToPrice(filing: Filing, months: readonly Month[]): Fault[] {
  const { book, request, forecasts } = filing;
  const strip = stripFor(filing);
  const plan = months.flatMap((month) => rowsIn(forecasts.plan, month));
  return [
    ...missingDays(strip, request),
    ...missingQuotes(book, request.quarter, strip, plan),
    ...missingMonths(supplyPlan.name, plan, months),
  ];
}

function refuseMissing({ quarter }: FilingRequest, faults: readonly Fault[]): void {
  if (faults.length)
    throw new Refusal(
      'cannot-propose',
      `The filing for ${quarter} lacks what is listed here.`,
      faults,
    );
}
