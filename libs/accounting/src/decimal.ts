import DecimalJs from 'decimal.js';

// The default 20 digits would round silently. Rules divide last, so an exact half cent stays exact.
export const Decimal = DecimalJs.clone({ precision: 80, rounding: DecimalJs.ROUND_HALF_UP });
export type Decimal = DecimalJs;

export const ZERO = new Decimal(0);
export const ONE = new Decimal(1);

/** Reads a stored figure; an absent one is zero. */
export function decimal(text: string | undefined): Decimal {
  return text === undefined ? ZERO : new Decimal(text);
}

/** Halves go away from zero, as in Excel. To the cent unless told otherwise. */
export function round(value: Decimal, places = 2): Decimal {
  return value.decimalPlaces() > places ? value.toDecimalPlaces(places) : value;
}

/** Rounding first keeps a tiny credit from printing as -0.00. */
export function fixed(value: Decimal, places = 2): string {
  return round(value, places).toFixed(places);
}

export function sum(values: Iterable<Decimal>): Decimal {
  let total = ZERO;
  for (const value of values) total = total.plus(value);
  return total;
}
