import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { kindNamed, schemaFor } from '#accounting/fact-kind';
import { Database } from '#database/database';
import { listHeads } from '#event-store/heads';
import { RULEBOOK } from '../capabilities';
import { ReadPath } from '../read-path';

/** A workbook to fill in, with a sheet for one kind or for each, and the book's own classes. */
export class WriteTemplate extends Query<Uint8Array> {
  constructor(
    readonly book?: string,
    readonly kind?: string,
  ) {
    super();
  }
}

@QueryHandler(WriteTemplate)
export class WriteTemplateHandler implements IQueryHandler<WriteTemplate> {
  constructor(
    private readonly database: Database,
    private readonly reads: ReadPath,
  ) {}

  async execute(query: WriteTemplate): Promise<Uint8Array> {
    const kinds = query.kind ? [kindNamed(RULEBOOK.kinds, query.kind)] : RULEBOOK.kinds;
    const noBookYet = query.book === undefined && (await listHeads(this.database)).length === 0;
    const book = noBookYet ? undefined : (await this.reads.current(query.book)).book;
    const classes = book?.settingsAt(book.firstOpenMonth).rate_classes;
    const { workbookTemplate } = await import('#tables/write/template');
    return workbookTemplate(kinds.map((kind) => schemaFor(kind, classes)));
  }
}
