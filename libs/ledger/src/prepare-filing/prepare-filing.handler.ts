import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { formatSeal } from '#event-store/chain';
import { FILING_OPTIONS } from '#filing/options';
import { readProposal } from '#filing/read-filing';
import { clearingTest } from '#filing/sheets/balance-sheets';
import { thresholdTest } from '#filing/sheets/price-sheets';
import { schedule } from '#filing/sheets/schedule';
import { Findings } from '#tables/findings';
import type { Answer } from '../answer';
import { type Given, readOptions } from '../options';
import { ReadPath } from '../read-path';

export interface FilingPackage {
  /** Lists the files. */
  readonly answer: Answer;
  readonly files: readonly { readonly name: string; readonly content: string | Uint8Array }[];
}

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

  async execute({ book, options }: PrepareFiling): Promise<FilingPackage> {
    const findings = new Findings();
    const asked = readOptions(FILING_OPTIONS, options, findings);
    const reading = await this.reads.reading(book, asked, findings);
    const proposal = await readProposal(reading);
    const origin = { book: reading.log.head.id, seal: formatSeal(reading.log.head) };
    const { packageOf } = await import('#filing/package/package');
    const { ratesOf } = await import('#filing/package/rates');
    const rates = asked.handbook ? await ratesOf(reading, proposal, asked.handbook) : undefined;
    const files = await packageOf(proposal, origin, rates);
    const sheet = schedule(proposal, 'Filing', {
      columns: [{ name: 'file' }, { name: 'holds' }],
      rows: files.map(({ name, note }) => ({ file: name, holds: note })),
      notes: [
        thresholdTest(proposal),
        clearingTest(proposal),
        `The filing is due on ${proposal.dates.application}. Nothing was posted.`,
        ...(rates
          ? []
          : [
              'For rate changes, bill impacts and customer notices, add --handbook with the one in force.',
            ]),
      ],
    });
    return { answer: { envelope: origin, sheet, warnings: findings.warnings }, files };
  }
}
