import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import type { Given } from '../options';
import { ReadPath } from '../read-path';
import type { FilingPackage } from './prepare-filing';

export class PrepareFiling extends Query<FilingPackage> {
  constructor(
    readonly book: string | undefined,
    readonly options: Given,
  ) {
    super();
  }
}

@QueryHandler(PrepareFiling)
export class PrepareFilingHandler implements IQueryHandler<PrepareFiling> {
  constructor(private readonly reads: ReadPath) {}

  async execute(query: PrepareFiling): Promise<FilingPackage> {
    // Every command loads this handler, but only a filing should wait for the filing's code.
    return (await import('./prepare-filing')).prepareFiling(this.reads, query.book, query.options);
  }
}
