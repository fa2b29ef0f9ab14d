import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { schemaFor } from '#accounting/fact-kind';
import { Refusal } from '#accounting/refusal';
import type { InputFile } from '#tables/read/read';
import type { ReadOptions, Table } from '#tables/schema';
import type { Answer } from '../answer';
import { readReason } from '../options';
import type { Work } from '../work';
import { WritePath, type WriteRequest } from '../write-path';
import type { Choices } from './choices';
import { Evidence } from './evidence';
import { FileWarnings } from './file-warnings';
import { Importer } from './importer';
import { Tally } from './tally';

export type Input =
  | { readonly paths: readonly string[] }
  | { readonly files: readonly InputFile[] }
  | { readonly kind: string; readonly rows: readonly unknown[] };

export interface ImportOptions extends ReadOptions, Choices {
  readonly correct?: boolean;
  readonly reason?: string;
  /** Told now and then how many rows have been read. */
  readonly onProgress?: (rows: number) => void;
}

export class ImportTables extends Command<Answer> {
  constructor(
    readonly request: WriteRequest,
    readonly input: Input,
    readonly options: ImportOptions = {},
  ) {
    super();
  }
}

@CommandHandler(ImportTables)
export class ImportTablesHandler implements ICommandHandler<ImportTables> {
  constructor(private readonly writes: WritePath) {}

  async execute({ request, input, options }: ImportTables): Promise<Answer> {
    if (options.reason !== undefined && !options.correct) {
      throw new Refusal(
        'bad-usage',
        'A reason belongs to a correction. Add --correct, or leave the reason out.',
      );
    }
    // A preview can come before its reason is written.
    const reason = options.correct
      ? readReason(options.reason ?? (request.dryRun ? 'Preview' : ''))
      : undefined;
    return this.writes.run(request, async (work) => {
      const tally = new Tally(request.dryRun === true, options.onProgress);
      const tables = await openTables(work, input, options);
      const evidence = new Evidence(options.map);
      const warned = new FileWarnings(work);
      const effect = await new Importer(
        work,
        tables,
        evidence,
        reason,
        options,
        (kind, status, row, before) => {
          tally.count(kind, status, row, before);
          if (status !== 'unchanged') warned.note(kind, row.fact, row.source);
        },
      ).run();
      await evidence.keep(work, request.dryRun);
      warned.record();
      return { sheet: tally.sheet(), effect };
    });
  }
}

async function openTables(
  { book, findings }: Work,
  input: Input,
  given: ReadOptions,
): Promise<Table[]> {
  const settings = {
    fiscalYearStarts: book.charter.fiscal_year_starts,
    gjPerMmbtu: book.settingsAt(book.firstOpenMonth).gj_per_mmbtu,
  };
  const options = { ...given, settings };
  const { listFiles, openFiles, openJson } = await import('#tables/read/read');
  if ('rows' in input)
    return [
      openJson(input.rows, schemaFor(book.kind(input.kind), book.rateClasses), options, findings),
    ];
  if (options.kind !== undefined) book.kind(options.kind);
  const schemas = book.rulebook.kinds.map((kind) => schemaFor(kind, book.rateClasses));
  return openFiles(
    'files' in input ? input.files : await listFiles(input.paths, findings),
    schemas,
    options,
    findings,
  );
}
