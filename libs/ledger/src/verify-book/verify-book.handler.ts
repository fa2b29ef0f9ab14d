import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { Database } from '#database/database';
import { formatSeal } from '#event-store/chain';
import { findHead } from '#event-store/heads';
import { storedFingerprints } from '#projections/snapshot-store';
import type { Answer } from '../answer';
import { Audit, failure, verdict } from './audit';
import { fileNotes } from './file-notes';
import { Replay } from './replay';
import { checkStored, listStored } from './stored-files';
import { refuseOrphans, refuseStrays } from './strays';

export class VerifyBook extends Query<Answer> {
  constructor(
    readonly book?: string,
    readonly seal?: string,
    readonly publicKeys?: string,
  ) {
    super();
  }
}

@QueryHandler(VerifyBook)
export class VerifyBookHandler implements IQueryHandler<VerifyBook> {
  constructor(private readonly database: Database) {}

  async execute({ book, seal, publicKeys }: VerifyBook): Promise<Answer> {
    const audit = new Audit(seal, publicKeys);
    await refuseOrphans(this.database);
    const { id } = await findHead(this.database, book);
    const listed = await listStored(this.database, id);
    const head = await findHead(this.database, id);
    const projections = await storedFingerprints(this.database, head);
    await new Replay(audit, projections).run(this.database, head);
    const reached = audit.finish();
    if (reached.position < head.position)
      throw failure(
        reached.position + 1,
        `it is missing: the book should run to ${head.position}.`,
      );
    if (
      formatSeal(reached) !== formatSeal(head) ||
      reached.id !== head.id ||
      reached.recorded !== head.recorded
    ) {
      throw failure(head.position, 'it is not the event that the book records as its last.');
    }
    await refuseStrays(this.database, head.id);
    const files = await checkStored(this.database, id, listed, audit.kept);
    return verdict(
      audit,
      'Book verified',
      'The stored balances are those that the events give.',
      ...fileNotes(files),
    );
  }
}
