import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { Refusal } from '#accounting/refusal';
import { Database } from '#database/database';
import { FileStore, type KeptFile } from '#event-store/files';
import { findHead } from '#event-store/heads';
import { LIMITS, inMib } from '#tables/limits';

export interface SourceFile extends KeptFile {
  readonly content: readonly Buffer[];
}

export class FetchSource extends Query<SourceFile> {
  constructor(
    readonly book: string | undefined,
    /** Or as much of its start as is unique. */
    readonly sha256: string,
  ) {
    super();
  }
}

@QueryHandler(FetchSource)
export class FetchSourceHandler implements IQueryHandler<FetchSource> {
  constructor(private readonly database: Database) {}

  async execute({ book, sha256 }: FetchSource): Promise<SourceFile> {
    const prefix = sha256.trim().toLowerCase();
    if (!/^[\da-f]{1,64}$/.test(prefix))
      throw new Refusal(
        'bad-usage',
        `${JSON.stringify(sha256.slice(0, 80))} is not a SHA-256. Give its 64 hexadecimal digits, or the first few: the report "files" lists them.`,
      );
    const { id } = await findHead(this.database, book);
    const store = new FileStore(this.database, id);
    const [file, other] = await store.find([prefix]);
    if (!file)
      throw new Refusal(
        'not-found',
        `Book ${id} keeps no file under ${prefix}. A file is not kept if it is larger than ${inMib(LIMITS.keptBytes)} or was imported before files were kept, and rows posted as JSON have none. The report "files" says which are kept.`,
      );
    if (other)
      throw new Refusal(
        'bad-usage',
        `Several files start with ${prefix}, such as ${file.sha256} and ${other.sha256}. Give more digits.`,
      );
    if (!file.carried)
      throw new Refusal(
        'not-found',
        `${file.name} was not carried: book ${id} was restored from an export of its events alone. Take it from the original book, or from an archive.`,
      );
    // It is read whole, so that no byte of an altered file is given out.
    const content: Buffer[] = [];
    for await (const part of store.read(file)) content.push(part);
    return { ...file, content };
  }
}
