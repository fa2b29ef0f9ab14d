import type { Book } from '#accounting/book';
import { closeMonth } from '#accounting/close';
import { fixed } from '#accounting/decimal';
import type { Fact, LedgerEvent } from '#accounting/events';
import { evolve } from '#accounting/evolve';
import type { FactKind } from '#accounting/fact-kind';
import { postFact } from '#accounting/facts';
import { type Month, monthsBetween } from '#accounting/month';
import { Refusal } from '#accounting/refusal';
import { Totals } from '#accounting/totals';
import { prices, riders } from '#pgva/kinds/approvals';
import { deliveries } from '#pgva/kinds/deliveries';
import { purchases } from '#pgva/kinds/purchases';
import { benchmarks, storage } from '#pgva/kinds/readings';
import { settledOtherwise } from '#pgva/rules/settled-once';
import type { Price } from '#pgva/rules/terms';
import { latestCompleteYear, postTrueUp } from '#pgva/rules/true-up';
import { rowsIn } from './forecasts';
import type { PlannedPurchase } from './priced-plan';
import { quotientText } from './quotient';
import { priceCells } from './utility-price';

const PROJECTED = 'projected';

export interface Outlook {
  readonly quarter: Month;
  readonly through: Month;
  readonly price: Price;
  readonly plan: readonly PlannedPurchase[];
  readonly volumes: readonly Fact[];
  /** The rider approved for earlier months goes on billing, instead of stopping at the quarter. */
  readonly riderRunsOn?: boolean;
}

/** Closes a copy of the book on the forecasts, by the ordinary rules. It changes that copy. */
export function project(copy: Book, outlook: Outlook): Book {
  const { quarter, through, price, plan, volumes, riderRunsOn } = outlook;
  setAside(copy, quarter);
  post(copy, prices, { effective: quarter, order: PROJECTED, ...priceCells(price) });
  // A rider replaces the earlier one whole, so one without rates stops all billing.
  if (!riderRunsOn)
    post(copy, riders, { from: quarter, to: quarter, order: PROJECTED, rate_class: '' });
  for (const month of monthsBetween(copy.firstOpenMonth, through)) {
    if (month === quarter) trueUpYearBefore(copy);
    for (const row of plan) if (row.month === month) buy(copy, row);
    for (const row of rowsIn(volumes, month)) post(copy, deliveries, row);
    apply(copy, close(copy));
  }
  return copy;
}

/** Of what open months hold, only posted true-ups, rates, allocators and earlier approvals stay. */
function setAside(copy: Book, quarter: Month): void {
  // Other accounts' rules would post to the PGVA from actuals.
  Object.assign(copy, { rulebook: { ...copy.rulebook, steps: [] } });
  for (const [month, state] of copy.months) {
    if (copy.isClosed(month)) continue;
    const lines = state.inputs.toJSON().lines.filter(({ entry }) => entry === 'true-up');
    state.inputs = Totals.from({ lines, quantities: {} });
    const kinds = [storage, benchmarks, ...(month >= quarter ? [prices, riders] : [])];
    for (const { name } of kinds) state.facts.delete(name);
  }
}

function trueUpYearBefore(copy: Book): void {
  const year = latestCompleteYear(copy);
  if (year !== undefined && !settledOtherwise(copy, year))
    apply(copy, postTrueUp(copy, year, PROJECTED));
}

function buy(copy: Book, row: PlannedPurchase): void {
  const { month, source, benchmark } = row;
  post(copy, purchases, {
    reference: `${month}/${source}`,
    month,
    supplier: source,
    purpose: row.balancing ? 'balancing' : 'base',
    volume_m3: fixed(row.volumeM3, 3),
    commodity_cost: fixed(row.commodityCost),
    transportation_cost: fixed(row.tolls),
  });
  if (benchmark) post(copy, benchmarks, { month, index_price: quotientText(benchmark) });
}

function close(copy: Book): LedgerEvent {
  try {
    return closeMonth(copy);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    const remedy = 'Check the supply plan against the volume forecast, and their units.';
    throw new Refusal(
      'cannot-propose',
      `On the forecasts, ${error.message}`,
      error.faults.map(({ problem }) => ({ problem, remedy })),
    );
  }
}

function post(copy: Book, kind: FactKind, fact: Fact): void {
  apply(copy, postFact(copy, kind, fact));
}

function apply(copy: Book, event: LedgerEvent): void {
  evolve(copy, event, PROJECTED);
}
