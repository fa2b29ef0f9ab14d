import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { Refusal, refuseFaults } from '#accounting/refusal';
import { openBook } from '#pgva/rules/open';
import { Findings } from '#tables/findings';
import type { Answer } from '../answer';
import { readDefinition } from '../book-file/definition';
import type { BookFile } from '../book-file/key-reader';
import { BOOK_COLUMNS, bookRow } from '../list-books/list-books.handler';
import { WritePath, type WriteRequest } from '../write-path';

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
    const findings = new Findings();
    const { id, charter, settings } = readDefinition(file, findings, request.book);
    refuseFaults(findings.faults, 'The book was not opened');
    return this.writes.create({ ...request, book: id }, (work) => {
      if (work.log.head.position > 0) {
        throw new Refusal(
          'book-exists',
          `Book ${id} is already open. Choose another id with --book, or change its settings with "qram amend".`,
        );
      }
      for (const warning of findings.warnings) work.findings.warn(warning);
      work.append(openBook(charter, settings));
      return {
        sheet: { title: 'Book opened', columns: BOOK_COLUMNS, rows: [bookRow(id, work.book)] },
      };
    });
  }
}
