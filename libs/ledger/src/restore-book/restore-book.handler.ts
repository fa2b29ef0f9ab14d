import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { Refusal } from '#accounting/refusal';
import { BOOK_ID } from '#accounting/settings';
import { Database, type Transaction } from '#database/database';
import { parseSeal } from '#event-store/chain';
import { EventRows } from '#event-store/event-rows';
import { indexOf } from '#event-store/format';
import { createHead, moveHead } from '#event-store/heads';
import { saveSnapshots } from '#projections/snapshot-store';
import type { Answer } from '../answer';
import { Audit, failure, verdict } from '../verify-book/audit';
import { readExport } from '../verify-book/export-file';

/** It copies events as they are, so it does not go through the write path, which makes new ones. */
export class RestoreBook extends Command<Answer> {
  constructor(
    readonly path: string,
    readonly options: { readonly book?: string; readonly seal?: string } = {},
  ) {
    super();
  }
}

@CommandHandler(RestoreBook)
export class RestoreBookHandler implements ICommandHandler<RestoreBook> {
  constructor(private readonly database: Database) {}

  async execute({ path, options: { book, seal } }: RestoreBook): Promise<Answer> {
    const audit = new Audit(seal === undefined ? undefined : parseSeal(seal));
    return this.database.transaction(async (tx) => {
      let rows: EventRows | undefined;
      try {
        for await (const batch of readExport(path)) {
          for (const stored of batch) {
            const event = audit.check(stored);
            rows ??= await claim(tx, event.book, book);
            rows.add(stored, indexOf(event, event, event.last === true));
            if (event.last)
              await saveSnapshots(
                rows,
                { id: event.book, position: event.position },
                audit.projector.takeChanged(),
              );
          }
          await rows?.flush();
        }
        await moveHead(rows ?? tx, audit.finish());
      } finally {
        await rows?.abandon();
      }
      return verdict(audit, 'Book restored');
    });
  }
}

async function claim(tx: Transaction, id: string, asked = id): Promise<EventRows> {
  if (!BOOK_ID.test(id)) throw failure(1, 'it does not name a book.');
  if (asked !== id)
    throw new Refusal(
      'bad-input',
      `The export holds book ${id}. Its id is under the seal, so it cannot be restored as ${asked}.`,
    );
  if (!(await createHead(tx, id)))
    throw new Refusal(
      'book-exists',
      `Book ${id} is already in this database. Restore it into another.`,
    );
  return new EventRows(tx, id);
}
