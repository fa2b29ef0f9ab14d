import { hash } from 'node:crypto';
import type { FactPosted } from '#accounting/events';
import { schemaFor } from '#accounting/fact-kind';
import { undoFact } from '#accounting/facts';
import type { FilingRecord } from '#accounting/filings';
import type { Month } from '#accounting/month';
import { Refusal } from '#accounting/refusal';
import type { Recorded } from '#event-store/format';
import { APPROVED_HANDBOOK, csvOf } from '#filing/reports/package/package';
import { openJson } from '#tables/read/read';
import type { Listing, Table } from '#tables/schema';
import { CORRECTION, type Sentence, say } from '#tables/sentence';
import { handbooks } from '#tariffs/kinds/handbooks';
import type { RateFiling } from '#tariffs/reports/rate-filing';
import { Shelf } from '#tariffs/reports/shelf';
import { zoneHandbook } from '#tariffs/reports/zone-handbook';
import { SHIPPED_HANDBOOKS } from '#tariffs/rules/handbook';
import { Evidence } from '../import-tables/evidence';
import { Importer } from '../import-tables/importer';
import { Tally } from '../import-tables/tally';
import { reasonOf } from '../options';
import { optionsOf, proposeAgain, ratesApproved } from '../prepare-filing/recorded';
import type { Work } from '../work';
import type { Outcome } from '../write-path';
import type { Approved } from './post-approved';

/** The id of the handbook under which bills are priced, if it starts with the quarter. */
export async function handbookFrom(work: Work, quarter: Month): Promise<string | undefined> {
  const found = await zoneHandbook(Shelf.ofBook(work), quarter);
  return found?.effective === quarter ? found.id : undefined;
}

/** Posts the package's approved handbook, in place of the whole of any that has its id. */
export async function postHandbook(
  work: Work,
  record: FilingRecord,
  asked: Approved,
): Promise<Outcome> {
  const { quarter } = record;
  const reason = reasonOf(asked);
  if (asked.reason !== undefined && !asked.correct)
    work.findings.warn('Only a correction records a reason.');
  const tally = new Tally(asked.dryRun === true, { withBefore: true });
  const inForce = await handbookFrom(work, quarter);
  if (inForce && SHIPPED_HANDBOOKS.includes(inForce)) {
    const notes = [`Bills from ${quarter} use the published ${inForce}, so nothing is posted.`];
    return { sheet: { ...tally.sheet(), notes } };
  }
  const { id, handbook } = await approvedRates(work, record);
  if (inForce && inForce !== id) {
    throw new Refusal(
      'cannot-propose',
      `Bills from ${quarter} already use the handbook ${inForce}. To use ${id} instead, void its rows first.`,
    );
  }
  const posted: Recorded<FactPosted>[] = [];
  for await (const event of work.log.facts(handbooks.name))
    if (event.fact.handbook === id) posted.push(event);

  const kept = new Set<string>();
  let differing = 0;
  const evidence = new Evidence(undefined);
  const tables = [await asFile(work, handbook)];
  // Without a reason it is tried as a correction, and undone by one refusal if anything differs.
  const why = reason ?? (posted.length ? 'Trial' : undefined);
  await new Importer(work, tables, evidence, why, {}, (kind, status, row, before) => {
    kept.add(row.key);
    if (status !== 'unchanged') differing += 1;
    tally.count(kind, status, row, before);
  }).run();
  const stale = posted.filter(({ key }) => !kept.has(key));
  if (why !== reason && differing + stale.length > 0) {
    throw new Refusal(
      'bad-input',
      say`${id} is already posted, and differs from the approved rates in ${String(differing + stale.length)} of its rows. To replace it, post it with ${CORRECTION}.`,
    );
  }
  for (const event of stale) {
    work.append(undoFact(work.book, 'FactVoided', event, { reason }));
    const { rate_class, charge = '' } = event.fact;
    work.findings.warn(
      `This voids a row that the approved rates lack: ${charge}${rate_class ? ` in class ${rate_class}` : ''}.`,
    );
  }
  await evidence.keep(work, asked.dryRun);
  const notes = [
    `Bills from ${quarter} use ${id}, whose rates are worked out from ${record.options.handbook ?? ''} and the approved figures. Check them against the order's own schedules.`,
  ];
  return { sheet: { ...tally.sheet(), notes } };
}

async function approvedRates(work: Work, record: FilingRecord): Promise<RateFiling> {
  const { quarter, approved, options, seal } = record;
  if (!approved || !options.handbook) {
    throw new Refusal(
      'cannot-propose',
      `The filing for ${quarter} names no handbook, so it has no rates. Import the order's own handbook.`,
    );
  }
  const warn = (text: Sentence) => {
    work.findings.warn(text);
  };
  const then = { ...(await work.asAt(parseInt(seal))), options: optionsOf(record) };
  // The forecasts' own warnings were for the draft.
  const proposal = await proposeAgain({ ...then, warn: () => undefined }, record);
  return ratesApproved({ ...then, warn }, work.log, proposal, options.handbook, approved);
}

/** The book keeps the package's file as the rows' source, as if it had been imported. */
async function asFile({ book, findings }: Work, sheet: Listing): Promise<Table> {
  const bytes = Buffer.from(await csvOf(sheet));
  const table = openJson(sheet.rows, schemaFor(handbooks, book.rateClasses), {}, findings);
  return {
    kind: table.kind,
    origin: { file: APPROVED_HANDBOOK, sha256: hash('sha256', bytes) },
    content: { size: bytes.length, chunks: () => [bytes] },
    async *rows() {
      for await (const rows of table.rows())
        yield rows.map(({ number, cells }) => ({ number: number + 1, cells }));
    },
  };
}
