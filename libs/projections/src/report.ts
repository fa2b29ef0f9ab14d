import type { Book, View } from '#accounting/book';
import type { Month } from '#accounting/month';
import type { EventReader } from '#event-store/reader';
import type { Cells, Column, Sheet, SheetColumn } from '#tables/schema';

/** A book at one point in its history, and what was asked of it. */
export interface Reading {
  /** This reading's own copy. */
  readonly book: Book;
  /** Events and facts up to the same point. Its head has the book's id and the seal. */
  readonly log: EventReader;
  readonly view: View;
  readonly from?: Month;
  readonly to?: Month;
  /** Every option given, as canonical text. */
  readonly options: Cells;
  /** The book at an earlier position. */
  readonly bookAt: (position: number) => Promise<Book>;
  warn(text: string): void;
}

/** The one definition of a report. Its options are flags on the command line and query parameters. */
export interface Report {
  readonly name: string;
  readonly note: string;
  /** Flags for the example in its help. */
  readonly example?: string;
  /** Beside `REPORT_OPTIONS`; one with the same name replaces the common one. */
  readonly options?: readonly Column[];
  run(reading: Reading): Sheet | Promise<Sheet>;
  /** For a report whose XLSX form is more than its rows. */
  workbook?(reading: Reading): Promise<Uint8Array>;
}

export const REPORT_OPTIONS: readonly Column[] = [
  { name: 'from', type: 'month', optional: true, note: 'The first month to show.' },
  {
    name: 'to',
    type: 'month',
    optional: true,
    note: 'The last month to show; for schedules, by default the last closed month.',
  },
  {
    name: 'year',
    type: 'text',
    optional: true,
    note: 'A fiscal year, named for the year in which it ends.',
  },
  {
    name: 'view',
    type: 'choice',
    choices: ['booked', 'restated'],
    optional: true,
    note: 'Months as they were closed (the default), or as they should have been.',
  },
  {
    name: 'as_of',
    type: 'text',
    optional: true,
    note: 'An earlier point in history: a position, a seal, or a time with its zone.',
  },
  {
    name: 'at_least',
    type: 'decimal',
    places: 0,
    range: 'positive',
    optional: true,
    note: 'A position that the answer must include, even from a replica.',
  },
];

export function optionsOf({ options = [] }: Report): Column[] {
  return [
    ...REPORT_OPTIONS.filter(({ name }) => !options.some((own) => own.name === name)),
    ...options,
  ];
}

export function within({ from, to }: Pick<Reading, 'from' | 'to'>, month: Month): boolean {
  return (!from || month >= from) && (!to || month <= to);
}

export function closedMonths(reading: Reading): Month[] {
  return reading.book.closedMonths().filter((month) => within(reading, month));
}

export function titled(title: string, { book, view }: Pick<Reading, 'book' | 'view'>): string {
  return `${title}${view === 'restated' ? ', restated' : ''}: ${book.settingsAt(book.firstOpenMonth).name}`;
}

export function dollars(name: string, total: SheetColumn['total'] | 'none' = 'sum'): SheetColumn {
  return { name, places: 2, unit: '$', total: total === 'none' ? undefined : total };
}

export function cubicMetres(
  name: string,
  label: string,
  total: SheetColumn['total'] = 'sum',
): SheetColumn {
  return { name, label, places: 3, unit: 'm³', total };
}
