import { formatSeal } from '#event-store/chain';
import { FILING_OPTIONS } from '#filing/reports/options';
import { packageOf } from '#filing/reports/package/package';
import { ratesSought } from '#filing/reports/package/rates';
import { readFiling } from '#filing/reports/read-filing';
import { clearingTest } from '#filing/reports/sheets/balance-sheets';
import { thresholdTest } from '#filing/reports/sheets/price-sheets';
import { filed } from '#filing/reports/sheets/schedule';
import { propose } from '#filing/rules/proposal';
import { Findings } from '#tables/findings';
import { say } from '#tables/sentence';
import { rateFiling } from '#tariffs/reports/rate-filing';
import type { Answer } from '../answer';
import { type Given, readOptions } from '../options';
import type { ReadPath } from '../read-path';

export interface FilingPackage {
  /** Lists the files. */
  readonly answer: Answer;
  readonly files: readonly { readonly name: string; readonly content: string | Uint8Array }[];
}

export async function prepareFiling(
  reads: ReadPath,
  book: string | undefined,
  options: Given,
): Promise<FilingPackage> {
  const findings = new Findings();
  const asked = readOptions(FILING_OPTIONS, options, findings);
  const reading = await reads.reading(book, asked, findings);
  const proposal = await readFiling(reading, propose);
  const origin = { book: reading.log.head.id, seal: formatSeal(reading.log.head) };
  const rates = asked.handbook
    ? await rateFiling(reading, { ...ratesSought(proposal), handbook: asked.handbook })
    : undefined;
  const files = await packageOf(proposal, origin, rates);
  const sheet = filed(proposal, 'Filing', {
    columns: [{ name: 'file' }, { name: 'holds' }],
    rows: files.map(({ name, note }) => ({ file: name, holds: note })),
    notes: [
      thresholdTest(proposal),
      clearingTest(proposal),
      `The filing is due on ${proposal.dates.application}. Nothing was posted.`,
      ...(rates
        ? []
        : [
            say`For rate changes, bill impacts and customer notices, ${{ set: ['handbook'], verb: 'add' }} with the one in force.`,
          ]),
    ],
  });
  return { answer: { envelope: origin, sheet, warnings: findings.warnings }, files };
}
