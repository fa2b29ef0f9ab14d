import type { Book } from '#accounting/book';
import type { Fact } from '#accounting/events';
import type { Month } from '#accounting/month';
import type { Totals } from '#accounting/totals';
import type { EventReader } from '#event-store/reader';
import type { Reading } from '#projections/report';

/** Past this many, purchases are shown as monthly totals, and the workbook stays quick to open. */
export const MOST_PURCHASES = 20_000;

/** A closed month, with the inputs from which its figures were worked out. */
export interface Period {
  readonly month: Month;
  readonly figures: Totals;
  /** In the booked view, the book as it stood when the month was closed. */
  readonly book: Book;
  /** Absent when there are too many to list. */
  readonly purchases?: readonly Fact[];
}

export async function periodsOf(reading: Reading, months: readonly Month[]): Promise<Period[]> {
  const { book, log, view } = reading;
  const closes = new Map<Month, EventReader>();
  if (view === 'booked') {
    const filter = { types: ['MonthClosed'], from: months[0], to: months.at(-1) } as const;
    for await (const { month, position } of log.events(filter))
      closes.set(month, await log.through(position));
  }
  const count = months.reduce(
    (rows, month) => rows + book.totals(month, view).quantity('purchase_rows').toNumber(),
    0,
  );
  const books = new Map([[log.head.position, book]]);
  const periods: Period[] = [];
  for (const month of months) {
    const then = closes.get(month) ?? log;
    const bookThen = books.get(then.head.position) ?? (await reading.bookAt(then.head.position));
    books.set(then.head.position, bookThen);
    periods.push({
      month,
      figures: book.totals(month, view),
      book: bookThen,
      purchases: count <= MOST_PURCHASES ? await purchasesIn(then, month) : undefined,
    });
  }
  return periods;
}

async function purchasesIn(log: EventReader, month: Month): Promise<Fact[]> {
  const facts: Fact[] = [];
  for await (const { fact } of log.facts('purchases', { from: month, to: month })) facts.push(fact);
  return facts;
}
