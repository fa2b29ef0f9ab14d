import type { Book } from '#accounting/book';
import { type Decimal, decimal, sum } from '#accounting/decimal';
import { type Figure, type Rows, given, named, total } from '#accounting/figures/figure';
import { VOLUME } from '#accounting/figures/formats';
import type { Month } from '#accounting/month';
import type { Totals } from '#accounting/totals';
import { COMPONENTS, type Component, PAID_BY, SERVICES, type Service, inWords } from './components';

export function deliveredName(rateClass: string, service: string): string {
  return `delivered_m3/${rateClass}/${service}`;
}

/** For checks, which need only the number. */
export function payingM3(figures: Totals, rateClass: string, component: Component): Decimal {
  return sum(
    PAID_BY[component].map((service) => figures.quantity(deliveredName(rateClass, service))),
  );
}

/** Each class's volumes, by the services under which it has any. */
export type Deliveries = ReadonlyMap<string, Partial<Record<Service, Figure>>>;

export function deliveredIn(book: Book, month: Month, rate_class: string, service: string): Figure {
  const rows: Rows = {
    kind: 'deliveries',
    from: month,
    to: month,
    where: { rate_class, service },
    part: (event) => ('fact' in event ? given(decimal(event.fact.volume_m3), VOLUME) : undefined),
  };
  const name = `delivered to class ${rate_class} ${service} in ${month}`;
  return given(book.inputs(month).quantity(deliveredName(rate_class, service)), VOLUME, {
    name,
    rows,
  });
}

export function deliveriesPosted(book: Book, month: Month): Deliveries {
  const inputs = book.inputs(month);
  return new Map(
    book.rateClasses.map((rateClass) => {
      const services = SERVICES.filter(
        (each) => !inputs.quantity(deliveredName(rateClass, each)).isZero(),
      );
      const volumes = services.map(
        (each) => [each, deliveredIn(book, month, rateClass, each)] as const,
      );
      return [rateClass, Object.fromEntries(volumes)];
    }),
  );
}

/** A class's volume that pays a component, over some months. */
export function paying(
  months: readonly Deliveries[],
  rateClass: string,
  component: Component,
): Figure {
  const volumes = months.flatMap((month) =>
    PAID_BY[component].flatMap((service) => month.get(rateClass)?.[service] ?? []),
  );
  return named(
    `volume of class ${rateClass} that pays ${inWords(component)}`,
    total(volumes, VOLUME),
  );
}

export function hasVolumeIn(totals: Totals): (rateClass: string) => boolean {
  return (rateClass) => COMPONENTS.some((each) => !payingM3(totals, rateClass, each).isZero());
}

export function salesOf(deliveries: Deliveries): Figure {
  const sales = [...deliveries.values()].flatMap((services) => services.sales ?? []);
  return named('sales deliveries', total(sales, VOLUME));
}
