import type { Book } from '#accounting/book';
import { type Decimal, ZERO, decimal, sum } from '#accounting/decimal';
import type { Month } from '#accounting/month';
import type { Totals } from '#accounting/totals';
import { payingM3 } from '../kinds/deliveries';
import { COMPONENTS } from './components';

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

/** A warning, if the allocators in effect have no row for a class that has a volume. */
export function allocatorsOmit(book: Book, month: Month, volumes: Totals): string | undefined {
  const rows = book.inEffect('allocators', month);
  const effective = rows[0]?.effective;
  const omitted = book.rateClasses.filter(
    (each) =>
      !rows.some(({ rate_class }) => rate_class === each) &&
      COMPONENTS.some((component) => !payingM3(volumes, each, component).isZero()),
  );
  if (!effective || omitted.length === 0) return undefined;
  return `The allocators from ${effective} leave out class ${omitted.join(', ')}, which has a volume and would get no share. Import its allocators row${book.isClosed(effective) ? ' with --correct --reason' : ''}; a row of zeros says that this is meant.`;
}
