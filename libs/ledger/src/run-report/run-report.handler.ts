import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { type Answer, envelopeOf } from '#commands/answer';
import { type Given, readOptions } from '#commands/options';
import { ofView, optionsOf } from '#projections/report';
import { inWordsOf } from '#projections/rows-in-words';
import { Faults } from '#tables/faults';
import { withFilters } from '#tables/filters';
import { ReadPath } from '../read-path';

export class RunReport extends Query<Answer> {
  constructor(
    readonly book: string | undefined,
    readonly name: string,
    readonly options: Given = {},
  ) {
    super();
  }
}

@QueryHandler(RunReport)
export class RunReportHandler implements IQueryHandler<RunReport> {
  constructor(private readonly reads: ReadPath) {}

  async execute({ book, name, options }: RunReport): Promise<Answer> {
    // Most commands run no report, and should not wait for them all to load.
    const { allReports, reportNamed } = await import('../reports');
    const columns = optionsOf(reportNamed(await allReports(), name));
    const faults = new Faults();
    const reading = await this.reads.reading(book, readOptions(columns, options, faults), faults);
    const reports = await allReports(reading.book.rulebook);
    const report = reportNamed(reports, name);
    const made = ofView(await report.run(reading), reading);
    const sheet = withFilters(inWordsOf(reading.book, made), reading.options);
    const workbook = report.workbook?.bind(report, reading, reports);
    const document = report.document?.bind(report, reading, reports);
    return {
      envelope: { ...envelopeOf(reading.log.head), ...sheet.beside },
      sheet,
      warnings: faults.warnings,
      workbook,
      document,
    };
  }
}
