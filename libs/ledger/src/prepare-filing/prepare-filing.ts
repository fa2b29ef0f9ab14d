import { formatSeal } from '#event-store/chain';
import { FILING_OPTIONS } from '#filing/reports/options';
import { packageOf } from '#filing/reports/package/package';
import { ratesOf } from '#filing/reports/package/rates';
import { readProposal } from '#filing/reports/read-filing';
import { clearingTest } from '#filing/reports/sheets/balance-sheets';
import { thresholdTest } from '#filing/reports/sheets/price-sheets';
import { schedule } from '#filing/reports/sheets/schedule';
import { Findings } from '#tables/findings';
import { readOptions } from '../options';
import type { ReadPath } from '../read-path';
import type { FilingPackage, PrepareFiling } from './prepare-filing.handler';

export async function prepareFiling(
  reads: ReadPath,
  { book, options }: PrepareFiling,
): Promise<FilingPackage> {
  const findings = new Findings();
  const asked = readOptions(FILING_OPTIONS, options, findings);
  const reading = await reads.reading(book, asked, findings);
  const proposal = await readProposal(reading);
  const origin = { book: reading.log.head.id, seal: formatSeal(reading.log.head) };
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
