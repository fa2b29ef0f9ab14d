import type { Book } from '#accounting/book';
import { type Month, addMonths, monthsBetween } from '#accounting/month';
import { evidenceOfMonth } from '#pgva/reports/explain/pgva-explainers';
import { type Reading, within } from '#projections/report';

/** The closed months in range, and open ones too if `to` asks for them. */
export function monthsAsked(reading: Reading): Month[] {
  const { book, to = addMonths(book.firstOpenMonth, -1) } = reading;
  const latest = [...book.months.keys()].sort().at(-1) ?? book.firstMonth;
  return monthsBetween(book.firstMonth, to < latest ? to : latest).filter((month) =>
    within(reading, month),
  );
}

/** Each month asked for, with the book whose rows of a kind give that month in the view asked for. */
export async function* monthsInView(reading: Reading, kind: string): AsyncGenerator<[Month, Book]> {
  const used = await reading.log.hasAny(kind);
  for (const month of used ? monthsAsked(reading) : []) {
    const restated = reading.book.months.get(month)?.differences.lines().length;
    yield [month, restated ? (await evidenceOfMonth(reading, month)).evidence.book : reading.book];
  }
}
