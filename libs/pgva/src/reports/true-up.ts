import type { Book } from '#accounting/book';
import type { TrueUpShare } from '#accounting/events';
import { addMonths } from '#accounting/month';
import { type Reading, type Report, dollars, titled } from '#projections/report';
import type { Cells, Sheet } from '#tables/schema';
import { omittedFromTrueUp, trueUpGuard } from '../rules/settled-once';
import { latestCompleteYear, trueUpShares, trueUpWorkings } from '../rules/true-up';

export const trueUp: Report = {
  name: 'true-up',
  note: 'The share of each rate class in the balance at a year-end; by default the latest.',
  run(reading) {
    const { book } = reading;
    const year = yearAsked(reading);
    const posted = book.trueUps.find((each) => each.year === year);
    const omitted = book.isClosed(book.yearEnd(year)) && omittedFromTrueUp(book, year);
    if (omitted) reading.warn(omitted);
    if (posted)
      return trueUpSheet(
        book,
        year,
        posted.shares,
        `Posted in ${posted.month} under ${posted.order}.`,
      );
    const shares = trueUpShares(trueUpWorkings(book, year));
    return trueUpSheet(
      book,
      year,
      shares,
      `Not posted. ${trueUpGuard(book, year) ?? 'It follows the restated view until it is.'}`,
    );
  },
};

/** The year named, else the last that ended by `to`, else the latest complete one. */
export function yearAsked({ book, options, to }: Reading): number {
  if (options.year) return Number(options.year);
  const first = book.fiscalYearOf(book.firstMonth);
  return Math.max(
    first,
    to ? book.fiscalYearOf(addMonths(to, 1)) - 1 : (latestCompleteYear(book) ?? first),
  );
}

export function trueUpSheet(
  book: Book,
  year: number,
  shares: readonly TrueUpShare[],
  note: string,
): Sheet & { rows: Cells[] } {
  return {
    title: titled(`True-up for fiscal ${year}`, { book, view: 'booked' }),
    sections: 'component',
    columns: [
      { name: 'rate_class' },
      { name: 'component' },
      dollars('responsibility'),
      dollars('recovered'),
      { ...dollars('true_up'), label: 'True-up' },
      { name: 'cents_per_m3', label: 'Per m³', places: 4, unit: '¢/m³' },
    ],
    rows: shares.map((share) => ({ ...share })),
    notes: [note],
  };
}
