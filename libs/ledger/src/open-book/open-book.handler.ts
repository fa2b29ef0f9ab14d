import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { type Book, labelled } from '#accounting/book';
import { fixed } from '#accounting/decimal';
import { openBook } from '#accounting/open';
import { Refusal, refuseFaults } from '#accounting/refusal';
import type { Answer } from '#commands/answer';
import { capabilitiesOf } from '#commands/capability';
import type { BookFile } from '#commands/key-reader';
import type { WriteRequest } from '#commands/write-request';
import { nameOf } from '#projections/reports/gl';
import { dollars, texts } from '#projections/schedule';
import { Faults } from '#tables/faults';
import type { Listing } from '#tables/schema';
import { say } from '#tables/sentence';
import { readDefinition } from '../book-file/definition';
import { rulebookOf } from '../capabilities';
import { BOOK_COLUMNS, bookRow } from '../list-books/list-books.handler';
import { WritePath } from '../write-path';

export class OpenBook extends Command<Answer> {
  /** The request's book overrides the file's id. */
  constructor(
    readonly request: WriteRequest,
    readonly file: BookFile,
  ) {
    super();
  }
}

@CommandHandler(OpenBook)
export class OpenBookHandler implements ICommandHandler<OpenBook> {
  constructor(private readonly writes: WritePath) {}

  async execute({ request, file }: OpenBook): Promise<Answer> {
    const faults = new Faults();
    const { id, charter, settings } = readDefinition(file, faults, request.book);
    refuseFaults(faults.list, 'The book was not opened');
    return this.writes.create({ ...request, book: id }, (work) => {
      if (work.log.head.position > 0) {
        throw new Refusal(
          'book-exists',
          say`Book ${id} is already open. Choose another id with ${{ set: ['book'] }}, or change its settings with ${{ run: 'amend', page: 'Settings' }}.`,
        );
      }
      for (const warning of faults.warnings) work.faults.warn(warning);
      work.append(openBook(rulebookOf(charter), charter, settings));
      return {
        sheet: { title: 'Book opened', columns: BOOK_COLUMNS, rows: [bookRow(id, work.book)] },
        effect: openingSheet(work.book),
      };
    });
  }
}

export const OPENING_COLUMNS = [
  ...texts('account', 'name', 'component'),
  dollars('debit'),
  dollars('credit'),
];

function openingSheet(book: Book): Listing {
  const month = book.openingMonth;
  const lines = book.opening
    .lines()
    .sort((a, b) => Number(a.role === 'opening') - Number(b.role === 'opening'));
  return {
    title: `Opening balances at the end of ${month}`,
    columns: labelled(book.rulebook, OPENING_COLUMNS),
    rows: lines.map(({ amount, ...line }) => ({
      account: line.account,
      name: nameOf(line, book),
      component: line.component ?? '',
      debit: amount.gt(0) ? fixed(amount) : '',
      credit: amount.gt(0) ? '' : fixed(amount.neg()),
    })),
    notes: capabilitiesOf(book)
      .flatMap(({ describeOpening }) => describeOpening?.(book) ?? [])
      .slice(0, 1),
  };
}
