import { decimal } from '#accounting/decimal';
import { cell } from '#accounting/fact-kind';
import { type Month, addMonths } from '#accounting/month';
import { Refusal } from '#accounting/refusal';
import type { Asked } from '#commands/command';
import { Evidence } from '#commands/importing/evidence';
import type { Work } from '#commands/work';
import type { Outcome } from '#commands/write-request';
import { formatSeal } from '#event-store/chain';
import { withNewFindings } from '#filing/commands/new-findings';
import { postOrdered } from '#filing/commands/post-approved';
import { firstDayOf, lastDayOf } from '#filing/rules/calendar';
import { atStage, guardSaid } from '#filing/rules/stages';
import { inDollars } from '#review/rules/survey';
import { listFiles, openFiles, openJson } from '#tables/read/read';
import type { Cells, Table } from '#tables/schema';
import { readProposal, recordsOf, stepsOf } from '../reports/read-proposal';
import { recordSheet } from '../reports/records';
import * as filing from '../rules/filing';

type Said<Needed extends string> = Readonly<Record<'from' | Needed, string>> & {
  readonly note?: string;
};

const recordFor = async ({ log }: Work, month: Month) => (await recordsOf(log, month))[0];

async function recorded(
  work: Work,
  event: filing.RateEvent,
  notes: string[] = [],
): Promise<Outcome> {
  const record = filing.recordOf([...(await stepsOf(work.log, event.month)), event]);
  work.append(event);
  const sheet = recordSheet(
    work.book,
    `Filing of the rate from ${event.month}`,
    record ? [record] : [],
  );
  return { sheet: { ...sheet, notes: [filing.describeStep(event), ...notes] } };
}

export async function draft(work: Work, { from, note, ...asked }: Said<never>): Promise<Outcome> {
  const [options, record] = [asked as Cells, await recordFor(work, from)];
  const proposal = await readProposal(work, from, options);
  const sought = {
    options,
    seal: formatSeal(work.log.head),
    ...filing.soughtBy(work.book, proposal),
    note,
  };
  const event = filing.draft(from, record, sought);
  proposal.warnings.forEach(work.warn);
  return recorded(work, event);
}

export async function file(
  work: Work,
  { from, ...said }: Said<'docket' | 'filed_on'>,
): Promise<Outcome> {
  const record = atStage(from, await recordFor(work, from), 'draft');
  const event = filing.file(from, record, said);
  const { due } = record.drafted;
  if (due && said.filed_on > due)
    work.warn(`The filing date of ${said.filed_on} is after the due date of ${due}.`);
  warnOfYear(work, 'The filing date', said.filed_on, from);
  const change = await changeSince(work, record.drafted);
  if (change)
    work.warn(
      `The book has changed since the draft, and ${change}. The draft is filed as it was drafted.`,
    );
  return recorded(work, event);
}

/** What the book would propose now, if that is not what was drafted. */
async function changeSince(work: Work, { month, options, rates }: filing.RateDrafted) {
  try {
    const now = filing.soughtBy(work.book, await readProposal(work, month, options));
    const moved = filing.differences(rates, now.rates);
    return moved.length > 0 && `now gives ${moved.join('; ')}`;
  } catch (error) {
    if (error instanceof Refusal) return 'can no longer propose this rate';
    throw error;
  }
}

/** A mistyped year passes every other check, since each asks only what came before it. */
function warnOfYear(work: Work, what: string, day: string, from: Month): void {
  if (day < firstDayOf(addMonths(from, -6)) || day > lastDayOf(addMonths(from, 5)))
    work.warn(`${what}, ${day}, is over six months from the start of the rate. Check the year.`);
}

export async function approve(
  work: Work,
  { from, order: named, approved_on, note }: Said<'approved_on'> & { readonly order?: string },
  asked: Asked,
): Promise<Outcome> {
  const record = atStage(from, await recordFor(work, from), 'filed');
  const said = { order: named ?? record.filed?.docket ?? '', approved_on, note };
  guardSaid(said, 'filing', record.filed?.filed_on);
  warnOfYear(work, 'The date of the order', approved_on, from);
  const evidence = new Evidence(undefined);
  const tables = await tablesOf(work, record.drafted, said.order, asked);
  const effect = await withNewFindings(
    work,
    from,
    () => postOrdered(work, tables, evidence, from, 'rate', asked),
    record.filed?.docket,
  );
  await evidence.keep(work, asked.dryRun);
  const event = filing.approve(work.book, from, record, said);
  const moved = filing.differences(record.drafted.rates, event.rates);
  const transferred = work.book
    .factsIn('transfers', from)
    .map(
      ({ pool = '', amount }) =>
        `${amount ? inDollars(decimal(amount)) : 'the whole'} of the ${pool} deferral`,
    );
  const notes = [
    moved.length ? `They differ from those filed: ${moved.join('; ')}.` : 'Every rate is as filed.',
    transferred.length
      ? `The close of ${from} transfers ${transferred.join(', and ')}.`
      : 'No deferral is transferred.',
  ];
  return { ...(await recorded(work, event, notes)), effect };
}

/** The month's rows, less those of an approval that was withdrawn before this draft was made. */
async function standingRows({ log }: Work, { month, transfers }: filing.RateDrafted, kind: string) {
  const steps = await stepsOf(log, month);
  const draftedAt = steps.findLastIndex(({ type }) => type === 'RateDrafted');
  const withdrawn = steps.slice(0, draftedAt).findLast(({ type }) => type === 'RateApproved');
  const rows: Cells[] = [];
  for await (const { key, fact, position } of log.facts(kind, { from: month, to: month }))
    if (position > (withdrawn?.position ?? 0)) rows.push(fact);
    else if (kind === 'transfers' && !transfers.includes(cell(fact, 'pool')))
      throw new Refusal(
        'bad-input',
        `The transfer ${key} is of a withdrawn approval, and this filing has none. Void it first.`,
      );
  return rows;
}

/** For each kind: the rows given, or else those filed for the pools that have none posted. */
async function tablesOf(
  work: Work,
  drafted: filing.RateDrafted,
  order: string,
  { paths = [], rows = {}, decimal, dateOrder }: Asked,
): Promise<Table[]> {
  const [{ book, faults }, { month, rates, transfers }] = [work, drafted];
  const schemas = ['gas-rates', 'transfers'].map((name) => book.kind(name));
  const files = paths.length
    ? await openFiles(await listFiles(paths, faults), schemas, { decimal, dateOrder }, faults)
    : [];
  const json = async (
    name: string,
    given: readonly object[] | undefined,
    filed: readonly Cells[],
  ) => {
    const [kind, posted] = [book.kind(name), await standingRows(work, drafted, name)];
    const unposted = filed.filter(({ pool }) => !posted.some((row) => row.pool === pool));
    const own = given ?? (files.some((each) => each.kind === name) ? [] : unposted);
    const whole = own.map((row) => ({ order, [kind.dated ?? '']: month, ...row }));
    return whole.length ? [openJson(whole, kind, {}, faults)] : [];
  };
  return [
    ...files,
    ...(await json('gas-rates', rows.rates, rates)),
    ...(await json(
      'transfers',
      rows.transfers,
      transfers.map((pool) => ({ pool })),
    )),
  ];
}

export async function withdraw(work: Work, { from, note }: Said<'note'>): Promise<Outcome> {
  const event = filing.withdraw(from, await recordFor(work, from), note);
  if (['gas-rates', 'transfers'].some((kind) => work.book.factsIn(kind, from).length))
    work.warn(
      `The rates and transfers posted for ${from} stay in force until they are corrected or voided.`,
    );
  return recorded(work, event);
}
