import type { Book } from '#accounting/book';
import { Decimal, ZERO, decimal, fixed, sum } from '#accounting/decimal';
import type { Fact } from '#accounting/events';
import { type Month, addMonths } from '#accounting/month';
import { Refusal } from '#accounting/refusal';
import { type Price, priceIn } from '#pgva/rules/terms';
import type { PlannedPurchase } from './priced-plan';
import { roundQuotient } from './quotient';
import { isRolling } from './request';

export interface PriceProposal {
  readonly old: Price;
  readonly recalculated: Price;
  /** The recalculated price, or else the old one, with new tolls if those have moved. */
  readonly proposed: Price;
  /** Nothing changes, not even the tolls. */
  readonly stays: boolean;
  /** The price net of tolls stays, and its transportation part is replaced. */
  readonly tollsOnly: boolean;
  /** The change that the threshold tests. */
  readonly changeCents: Decimal;
  readonly thresholdCents: Decimal;
}

/** From the purchases of the 12 months that start with the quarter. */
export function utilityPrice(
  book: Book,
  quarter: Month,
  plan: readonly PlannedPurchase[],
): PriceProposal {
  const old = priceIn(book, addMonths(quarter, -1)) ?? {
    total: decimal(book.charter.opening.utility_price),
  };
  const recalculated = recalculate(plan);
  const { threshold_cents = isRolling(book, quarter) ? '0' : '0.5' } = book.settingsAt(quarter);
  const tested = ({ total, parts }: Price) =>
    old.parts && parts ? total.minus(parts.transportation) : total;
  const changeCents = tested(recalculated).minus(tested(old)).div(10);
  const thresholdCents = decimal(threshold_cents);
  const netStays = changeCents.abs().lte(thresholdCents);
  const tolled = netStays ? withNewTolls(old, recalculated, thresholdCents) : undefined;
  const proposed = netStays ? (tolled ?? old) : recalculated;
  const [stays, tollsOnly] = [proposed === old, proposed === tolled];
  return { old, recalculated, proposed, stays, tollsOnly, changeCents, thresholdCents };
}

/** Paragraph 17: tolls pass through once they move by 1% of themselves†, or by the threshold. */
function withNewTolls(old: Price, { parts }: Price, thresholdCents: Decimal): Price | undefined {
  if (!old.parts || !parts) return undefined;
  const moved = parts.transportation.minus(old.parts.transportation);
  const limit = Decimal.min(old.parts.transportation.abs().div(100), thresholdCents.times(10));
  if (moved.abs().lte(limit)) return undefined;
  return {
    total: old.total.plus(moved),
    parts: { ...old.parts, transportation: parts.transportation },
  };
}

/** A price's cells in the `prices` table. */
export function priceCells({ total, parts }: Price): Fact {
  return {
    utility_price: fixed(total, 3),
    ...(parts && {
      transportation: fixed(parts.transportation, 3),
      load_balancing: fixed(parts.loadBalancing, 3),
    }),
  };
}

function recalculate(plan: readonly PlannedPurchase[]): Price {
  const volumeM3 = sum(plan.map((row) => row.volumeM3));
  if (volumeM3.isZero()) {
    throw new Refusal(
      'cannot-propose',
      'The supply plan buys no gas in the 12 months from the quarter. Import its volumes.',
    );
  }
  const per103M3 = (costOf: (row: PlannedPurchase) => Decimal) =>
    roundQuotient(sum(plan.map(costOf)).times(1000).div(volumeM3), 3);
  return {
    total: per103M3(({ commodityCost, tolls }) => commodityCost.plus(tolls)),
    parts: { transportation: per103M3(({ tolls }) => tolls), loadBalancing: per103M3(premium) },
  };
}

function premium({ commodityCost, volumeM3, benchmark }: PlannedPurchase): Decimal {
  return benchmark ? commodityCost.minus(volumeM3.times(benchmark).div(1000)) : ZERO;
}
