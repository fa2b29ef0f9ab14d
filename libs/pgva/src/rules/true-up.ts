import type { Book } from '#accounting/book';
import { type Decimal, ZERO, decimal, fixed, sum } from '#accounting/decimal';
import type { TrueUpPosted, TrueUpShare, TrueUpVoided } from '#accounting/events';
import { booking } from '#accounting/facts';
import { type Posting, entry, reversed } from '#accounting/journal';
import { Refusal } from '#accounting/refusal';
import { payingM3 } from '../kinds/deliveries';
import { type ByClass, shareOut, weightsIn } from './allocators';
import { COMPONENTS, type Component } from './components';
import { riderIn } from './terms';

/** An amount that is shared among the classes by one set of weights. */
export interface Pool {
  readonly name: 'revaluations' | 'other commodity' | 'transportation' | 'load balancing';
  readonly amount: Decimal;
  readonly weights: ByClass;
  readonly shares: ByClass;
}

export interface TrueUpWorkings {
  readonly component: Component;
  readonly principal: Decimal;
  readonly interest: Decimal;
  readonly volumesM3: ByClass;
  readonly recovered: ByClass;
  readonly pools: readonly Pool[];
}

export function latestCompleteYear(book: Book): number | undefined {
  const year = book.fiscalYearOf(book.firstOpenMonth) - 1;
  return year >= book.fiscalYearOf(book.firstMonth) ? year : undefined;
}

/** A year's true-up from the restated view, one item for each component. */
export function trueUpWorkings(book: Book, year: number): TrueUpWorkings[] {
  checkComplete(book, year);
  const end = book.yearEnd(year);
  const months = book.monthsOfYear(year);
  const yearly = book.yearly(year);
  const balances = book.balancesAt(end, 'restated');
  const classes = new Set(
    months.toReversed().flatMap((month) => book.settingsAt(month).rate_classes),
  );
  const byClass = (valueOf: (rateClass: string) => Decimal) =>
    new Map([...classes].map((each) => [each, valueOf(each)]));

  return COMPONENTS.map((component) => {
    const principal = balances.amount({ role: 'pgva_principal', component });
    const interest = balances.amount({ role: 'pgva_interest', component });
    const volumesM3 = byClass((rateClass) => payingM3(yearly, rateClass, component));
    const recovered = byClass((rate_class) =>
      yearly.amount({ entry: 'rider', role: 'receivables', component, rate_class }),
    );
    const cost = principal.plus(interest).plus(sum(recovered.values()));
    const revaluations = yearly.amount({ entry: 'revaluation', role: 'pgva_principal' });
    const pools = {
      commodity: () => [
        pool('revaluations', revaluations, weightsIn(book, end, 'inventory', volumesM3), year),
        pool('other commodity', cost.minus(revaluations), volumesM3, year),
      ],
      transportation: () => [pool('transportation', cost, volumesM3, year)],
      load_balancing: () => [
        pool('load balancing', cost, weightsIn(book, end, 'load_balancing', volumesM3), year),
      ],
    }[component]();
    return { component, principal, interest, volumesM3, recovered, pools };
  });
}

export function trueUpShares(workings: readonly TrueUpWorkings[]): TrueUpShare[] {
  return workings.flatMap(({ component, volumesM3, recovered, pools }) =>
    [...volumesM3].map(([rate_class, volumeM3]) => {
      const responsibility = sum(pools.map(({ shares }) => shares.get(rate_class) ?? ZERO));
      const billed = recovered.get(rate_class) ?? ZERO;
      const trueUp = responsibility.minus(billed);
      return {
        rate_class,
        component,
        responsibility: fixed(responsibility),
        recovered: fixed(billed),
        true_up: fixed(trueUp),
        cents_per_m3: fixed(volumeM3.isZero() ? ZERO : trueUp.times(100).div(volumeM3), 4),
      };
    }),
  );
}

/** Why a complete year can have no true-up. Every stored true-up has passed this. */
export function trueUpObstacle(book: Book, year: number): string | undefined {
  const posted = book.trueUps.find((each) => each.year === year);
  if (posted)
    return `The ${year} true-up was posted in ${posted.month} under ${posted.order}. Later corrections fall into the next year. If it was a mistake, take it back with "qram void true-up ${year} --reason TEXT".`;
  if (year !== latestCompleteYear(book)) {
    return `A later year is complete and has taken over the ${year} balance. True up the latest complete year instead.`;
  }
  const rider = riderIn(book, book.yearEnd(year));
  if (rider && rider.to > book.yearEnd(year)) {
    return `The rider from ${rider.from} runs to ${rider.to} and is still clearing the ${year} balance, so the true-up is for information and the balance carries forward.`;
  }
  return undefined;
}

export function postTrueUp(book: Book, year: number, order: string): TrueUpPosted {
  const workings = trueUpWorkings(book, year);
  const obstacle = trueUpObstacle(book, year);
  if (obstacle) throw new Refusal('cannot-true-up', `The true-up cannot be posted. ${obstacle}`);
  const shares = trueUpShares(workings);
  const month = book.firstOpenMonth;
  const entries = entry('true-up', book.settingsAt(month), [
    ...shares.map(({ rate_class, component, true_up }): Posting => [
      { role: 'receivables', component, rate_class },
      decimal(true_up),
    ]),
    ...workings.flatMap(({ component, principal, interest }): Posting[] => [
      [{ role: 'pgva_principal', component }, principal.neg()],
      [{ role: 'pgva_interest', component }, interest.neg()],
    ]),
  ]);
  return { type: 'TrueUpPosted', month, year, order, shares, entries };
}

/** Takes back exactly the lines that the true-up's event holds. */
export function voidTrueUp(
  book: Book,
  { month, year, order, entries = [], position }: TrueUpPosted & { readonly position: number },
  reason?: string,
): TrueUpVoided {
  const lines = booking(book, month, reversed(entries));
  return { type: 'TrueUpVoided', month, year, order, undoes: position, ...lines, reason };
}

function checkComplete(book: Book, year: number): void {
  const end = book.yearEnd(year);
  if (end < book.firstMonth) {
    throw new Refusal(
      'cannot-true-up',
      `Fiscal ${year} ended before the book began. Its first year is ${book.fiscalYearOf(book.firstMonth)}.`,
    );
  }
  if (!book.isClosed(end)) {
    throw new Refusal(
      'cannot-true-up',
      `Fiscal ${year} is not complete. Close the months through ${end} first.`,
    );
  }
}

function pool(name: Pool['name'], amount: Decimal, weights: ByClass, year: number): Pool {
  if (amount.isZero()) return { name, amount, weights, shares: new Map() };
  const [negative] = [...weights].find(([, weight]) => weight.lt(0)) ?? [];
  if (negative !== undefined || sum(weights.values()).isZero()) {
    const cause =
      negative === undefined
        ? 'no class has a volume that pays it'
        : `class ${negative} has a negative volume`;
    throw new Refusal(
      'cannot-true-up',
      `The ${fixed(amount)} of ${name} in ${year} cannot be shared: ${cause}. Check the year's deliveries.`,
    );
  }
  return { name, amount, weights, shares: shareOut(amount, weights) };
}
