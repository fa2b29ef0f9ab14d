import { Decimal, ZERO, round } from '#accounting/decimal';

// Means and shares stay unrounded, so they cannot divide last. A repeating decimal is cut at 80
// digits, which would turn an exact half into 0.4999…; these two undo that.

const TRUSTED_PLACES = 40;

/** `round`, for a figure built from quotients. */
export function roundQuotient(value: Decimal, places = 2): Decimal {
  return round(value.toDecimalPlaces(TRUSTED_PLACES), places);
}

/** A quotient as text that another rule can multiply and round. */
export function quotientText(value: Decimal): string {
  return value.toFixed(TRUSTED_PLACES, Decimal.ROUND_UP);
}

/** Dollars over a volume, in ¢/m³; zero when there is no volume. */
export function centsPerM3(amount: Decimal, volumeM3: Decimal): Decimal {
  return volumeM3.isZero() ? ZERO : amount.times(100).div(volumeM3);
}
