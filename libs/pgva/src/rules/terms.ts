import type { Book } from '#accounting/book';
import { type Decimal, decimal, sum } from '#accounting/decimal';
import type { Fact } from '#accounting/events';
import { cell } from '#accounting/fact-kind';
import type { Month } from '#accounting/month';
import { COMPONENTS } from './components';

// The prices and rates that govern a month.

/** In $/10³m³. An unsplit price has no parts. */
export interface Price {
  readonly total: Decimal;
  readonly parts?: { readonly transportation: Decimal; readonly loadBalancing: Decimal };
}

export function priceIn(book: Book, month: Month): Price | undefined {
  const [fact] = book.inEffect('prices', month);
  if (!fact) return undefined;
  const total = decimal(fact.utility_price);
  if (fact.transportation === undefined) return { total };
  return {
    total,
    parts: {
      transportation: decimal(fact.transportation),
      loadBalancing: decimal(fact.load_balancing),
    },
  };
}

export function annualPercentIn(book: Book, month: Month): Decimal | undefined {
  const [fact] = book.inEffect('interest-rates', month);
  return fact && decimal(fact.annual_percent);
}

export function benchmarkIn(book: Book, month: Month): Decimal | undefined {
  const [fact] = book.factsIn('benchmarks', month);
  return fact && sum([fact.index_price, fact.nova_toll, fact.fuel_cost].map(decimal));
}

export interface Rider {
  readonly order: string;
  readonly from: Month;
  readonly to: Month;
  /** Each class's row, with its rates in ¢/m³. */
  readonly rates: ReadonlyMap<string, Fact>;
}

/** The rider with the latest `from` on or before the month, even if it has expired. */
export function riderIn(book: Book, month: Month): Rider | undefined {
  const rows = book.inEffect('riders', month);
  const [first] = rows;
  if (!first) return undefined;
  const rates = new Map(rows.map((row) => [cell(row, 'rate_class'), row]));
  return { order: cell(first, 'order'), from: cell(first, 'from'), to: cell(first, 'to'), rates };
}

/** Every approved rider that starts after a month, oldest first. */
export function ridersAfter(book: Book, month: Month): Rider[] {
  return book.monthsWith('riders').flatMap((each) => (each > month && riderIn(book, each)) || []);
}

export function hasAnyRate({ rates }: Rider): boolean {
  return [...rates.values()].some((row) => COMPONENTS.some((each) => !decimal(row[each]).isZero()));
}
