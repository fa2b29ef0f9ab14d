import { Decimal, ZERO, round, sum } from '#accounting/decimal';

/** A piece of a spreadsheet formula, and what it comes to in exact arithmetic. */
export interface Term {
  readonly text: string;
  readonly exact: Decimal;
}

/** A double is trusted to this many digits, which leaves a margin for a few operations. */
const SURE_DIGITS = 13;

export function constant(value: number): Term {
  return { text: String(value), exact: new Decimal(value) };
}

/** Figures added and taken away. Rounding to their own places only sheds binary noise. */
export function net(added: readonly Term[], taken: readonly Term[] = [], places = 2): Term {
  const texts = added.map(({ text }) => text).filter((text) => text !== '0');
  const text = [texts.join('+') || '0', ...taken.map((term) => term.text)].join('-');
  const exact = sum(added.map((term) => term.exact)).minus(sum(taken.map((term) => term.exact)));
  const single = texts.length < 2 && taken.length === 0 && !text.startsWith('SUM');
  return { text: single ? text : `ROUND(${text},${places})`, exact };
}

/**
 * A rounded product, divided last. In binary, a half cent may fall on either side of the half, so
 * a result too near one to call is moved, in its 13th digit, the way that exact arithmetic goes.
 */
export function product(
  factors: readonly Term[],
  divisors: readonly Term[] = [],
  places = 2,
): Term {
  const multiplied = (terms: readonly Term[]) =>
    terms.reduce((result, { exact }) => result.times(exact), new Decimal(1));
  const unrounded = multiplied(factors).div(multiplied(divisors));
  const exact = round(unrounded, places);
  const lost = unrounded.minus(exact);
  const doubt = `1E${Math.min(unrounded.e + 1 - SURE_DIGITS, -places - 1)}`;
  const nearHalf = lost
    .abs()
    .plus(doubt)
    .gte(`5e${-places - 1}`);
  const nudge = nearHalf ? `${lost.isNegative() ? '+' : '-'}${doubt}` : '';
  const text = [factors.map((term) => term.text).join('*'), ...divisors.map((term) => term.text)];
  return { text: `ROUND(${text.join('/')}${nudge},${places})`, exact };
}

/** round(m³ × a price in $/10³m³) */
export function valued(volumeM3: Term, price: Term): Term {
  return product([volumeM3, price], [constant(1000)]);
}

/** Zero while the cell is empty. */
export function ifGiven(cell: Term & { readonly given: boolean }, term: Term): Term {
  return {
    text: `IF(ISNUMBER(${cell.text}),${term.text},0)`,
    exact: cell.given ? term.exact : ZERO,
  };
}
