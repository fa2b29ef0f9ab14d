import { type Decimal, ZERO, decimal, sum } from '#accounting/decimal';
import { COMPONENTS, type Component, PAID_BY, type Service } from '#pgva/rules/components';
import type { Rider } from '#pgva/rules/terms';

/** One class's rider, in ¢/m³. */
export type Rates = Readonly<Record<Component, Decimal>>;
export type RatesByClass = ReadonlyMap<string, Rates>;

export function byComponent<T>(valueOf: (component: Component) => T): Record<Component, T> {
  const pairs = COMPONENTS.map((component) => [component, valueOf(component)]);
  return Object.fromEntries(pairs) as Record<Component, T>;
}

export function ratesFor(
  classes: readonly string[],
  rateOf: (rateClass: string, component: Component) => Decimal,
): RatesByClass {
  return new Map(
    classes.map((each) => [each, byComponent((component) => rateOf(each, component))]),
  );
}

export function rateIn(rates: RatesByClass, rateClass: string, component: Component): Decimal {
  return rates.get(rateClass)?.[component] ?? ZERO;
}

/** An approved rider's rates, for the classes that it lists. */
export function printedRates(classes: readonly string[], { rates }: Rider): RatesByClass {
  return ratesFor(
    classes.filter((each) => rates.has(each)),
    (rateClass, component) => decimal(rates.get(rateClass)?.[component]),
  );
}

export function billsAnything(rates: RatesByClass): boolean {
  return [...rates.values()].some((each) => COMPONENTS.some((name) => !each[name].isZero()));
}

/** The sum of the components that a service pays. */
export function serviceRate(rates: Rates, service: Service): Decimal {
  return sum(
    COMPONENTS.filter((each) => PAID_BY[each].includes(service)).map((each) => rates[each]),
  );
}
