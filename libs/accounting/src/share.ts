import type { Book } from './book';
import { type Decimal, ZERO, decimal, sum } from './decimal';
import type { Month } from './month';

export type ByClass = ReadonlyMap<string, Decimal>;

/**
 * Shares an amount to the cent by largest remainder, on its absolute value. Ties go to the class
 * listed first. The weights must not all be zero.
 */
export function shareOut(amount: Decimal, weights: ByClass): ByClass {
  const cents = amount.abs().times(100);
  const whole = sum(weights.values());
  const shares = [...weights].map(([rateClass, weight]) => ({
    rateClass,
    cents: cents.times(weight).divToInt(whole),
    remainder: cents.times(weight).mod(whole),
  }));
  const left = cents.minus(sum(shares.map((share) => share.cents))).toNumber();
  for (const share of shares
    .toSorted((a, b) => b.remainder.comparedTo(a.remainder))
    .slice(0, left)) {
    share.cents = share.cents.plus(1);
  }
  return new Map(
    shares.map((share) => [share.rateClass, share.cents.div(amount.isNegative() ? -100 : 100)]),
  );
}

/** The allocators in effect, for the classes that have a volume. With none left, the volumes. */
export function weightsIn(
  book: Book,
  month: Month,
  allocator: 'inventory' | 'load_balancing',
  volumesM3: ByClass,
): ByClass {
  const rows = book.inEffect('allocators', month);
  const weights = new Map(
    [...volumesM3].map(([rateClass, volumeM3]) => [
      rateClass,
      volumeM3.isZero()
        ? ZERO
        : decimal(rows.find((row) => row.rate_class === rateClass)?.[allocator]),
    ]),
  );
  return sum(weights.values()).isZero() ? volumesM3 : weights;
}
