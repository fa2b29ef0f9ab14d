import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import type { Book } from '#accounting/book';
import { closeMonth, warningsFor } from '#accounting/close';
import { Refusal } from '#accounting/refusal';
import { describeFault } from '#tables/findings';
import type { Cells } from '#tables/schema';
import { withFlags } from '#tables/sentence';
import type { Answer } from '../answer';
import { CAPABILITIES } from '../capabilities';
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
      const remedy = `${first ? `${withFlags(first)} ` : ''}To mend it, run: ${line}`;
      return { problem: withFlags(problem), sentence: problem, remedy, voids };
    });
    const month = book.firstOpenMonth;
    const settings = book.settingsAt(month);
    const lacks = lacksOf(book);
    const cautions = warningsFor(book, month, true);
    const { posted, ...others } = Object.assign(
      {},
      ...CAPABILITIES.map(({ status }) => status?.(book)),
    ) as Cells;
    const rows = [
      [
        'closed',
        book.closedThrough ? `${book.firstMonth} to ${book.closedThrough}` : 'No month yet',
      ],
      ['next close', `${month}, ${lacks.length ? 'not ready' : 'ready'}`],
      ['posted', posted],
      ...lacks.map((lack) => ['lacks', lack]),
      ...mistakes.map(({ problem, remedy }) => ['warning', `${problem} ${remedy}`]),
      ...cautions.map((caution) => ['warning', withFlags(caution)]),
      ...Object.entries(others),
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
        cautions,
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
