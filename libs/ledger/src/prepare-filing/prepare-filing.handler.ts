import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { startedWithBom } from '#tables/write/bom';
import type { Given } from '../options';
import { ReadPath } from '../read-path';
import type { FilingPackage } from './prepare-filing';

export class PrepareFiling extends Query<FilingPackage> {
  constructor(
    readonly book: string | undefined,
    readonly options: Given,
    /** Start its CSV files with the UTF-8 mark. */
    readonly bom = false,
  ) {
    super();
  }
}

@QueryHandler(PrepareFiling)
export class PrepareFilingHandler implements IQueryHandler<PrepareFiling> {
  constructor(private readonly reads: ReadPath) {}

  async execute({ book, options, bom }: PrepareFiling): Promise<FilingPackage> {
    // Every command loads this handler, but only a filing should wait for the filing's code.
    const { prepareFiling } = await import('./prepare-filing');
    const { answer, files } = await prepareFiling(this.reads, book, options);
    const marked = files.map(({ name, content }) => ({
      name,
      content: bom && name.endsWith('.csv') ? startedWithBom(content) : content,
    }));
    return { answer, files: marked };
  }
}
