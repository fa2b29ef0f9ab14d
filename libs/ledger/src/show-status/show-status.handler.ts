import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import type { Book } from '#accounting/book';
import { closeMonth } from '#accounting/close';
import { fixed } from '#accounting/decimal';
import { Refusal } from '#accounting/refusal';
import { trueUpGuard } from '#pgva/rules/settled-once';
import { latestCompleteYear } from '#pgva/rules/true-up';
import { closeWarnings } from '#pgva/rules/warnings';
import { describeFault } from '#tables/findings';
import type { Answer } from '../answer';
import { bookRow } from '../list-books/list-books.handler';
import { mistakesIn } from '../mistakes';
import { ReadPath, envelopeOf } from '../read-path';

export class ShowStatus extends Query<Answer> {
  constructor(readonly book?: string) {
    super();
  }
}

@QueryHandler(ShowStatus)
export class ShowStatusHandler implements IQueryHandler<ShowStatus> {
  constructor(private readonly reads: ReadPath) {}

  async execute(query: ShowStatus): Promise<Answer> {
    const reading = await this.reads.current(query.book);
    const { book, log } = reading;
    const mistakes = (await mistakesIn(reading)).map(({ problem, first, commands, voids = [] }) => {
      const line = commands.map((each) => `${each} --book ${log.head.id}`).join(' && ');
      return { problem, remedy: `${first ? `${first} ` : ''}To mend it, run: ${line}`, voids };
    });
    const month = book.firstOpenMonth;
    const settings = book.settingsAt(month);
    const lacks = lacksOf(book);
    const year = latestCompleteYear(book);
    const count = (name: string) => fixed(book.inputs(month).quantity(name), 0);
    const rows = [
      [
        'closed',
        book.closedThrough ? `${book.firstMonth} to ${book.closedThrough}` : 'No month yet',
      ],
      ['next close', `${month}, ${lacks.length ? 'not ready' : 'ready'}`],
      [
        'posted',
        `Purchase rows: ${count('purchase_rows')}. Delivery rows: ${count('delivery_rows')}.`,
      ],
      ...lacks.map((lack) => ['lacks', lack]),
      ...mistakes.map(({ problem, remedy }) => ['warning', `${problem} ${remedy}`]),
      ...closeWarnings(book).map((warning) => ['warning', warning]),
      ...(year && !trueUpGuard(book, year)
        ? [['true-up', `Fiscal ${year} is complete, and its true-up can be posted.`]]
        : []),
    ].map(([item = '', detail = '']) => ({ item, detail }));
    return {
      envelope: {
        ...envelopeOf(log.head),
        ...bookRow(log.head.id, book),
        next_month: month,
        ready: lacks.length === 0,
        fiscal_year_starts: book.charter.fiscal_year_starts,
        settings,
        mistakes,
      },
      sheet: {
        title: `Status: ${settings.name}`,
        columns: [{ name: 'item' }, { name: 'detail' }],
        rows,
      },
    };
  }
}

/** Trying the close itself means that the status cannot disagree with it. */
function lacksOf(book: Book): string[] {
  try {
    closeMonth(book);
    return [];
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    return error.faults.length ? error.faults.map(describeFault) : [error.message];
  }
}
