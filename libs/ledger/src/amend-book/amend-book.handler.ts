import { isDeepStrictEqual } from 'node:util';
import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { type Reversal, amendBook, reversals, scheduledAfter } from '#accounting/amend';
import type { Book } from '#accounting/book';
import type { BookAmended, FactPosted } from '#accounting/events';
import { evolve } from '#accounting/evolve';
import { changedColumns, undoFact } from '#accounting/facts';
import type { Month } from '#accounting/month';
import { Refusal, refuseFaults } from '#accounting/refusal';
import { flatSettings } from '#accounting/settings';
import type { Answer } from '#commands/answer';
import type { BookFile } from '#commands/key-reader';
import { readMonth, readReason } from '#commands/options';
import { guardFaults } from '#commands/row-guards';
import type { Work } from '#commands/work';
import type { Outcome, WriteRequest } from '#commands/write-request';
import type { Recorded } from '#event-store/format';
import { copyOf } from '#projections/snapshot';
import { CORRECTION, type Sentence, type Setting, say } from '#tables/sentence';
import { type Definition, readDefinition } from '../book-file/definition';
import { FIXED } from '../book-file/rulebook';
import { isPostedAgain, postedAgain } from '../posted-again';
import { WritePath } from '../write-path';
import { carriedForward } from './carry-forward';
import { changesBetween, mendOpening, openingChanges } from './correct-opening';

export class AmendBook extends Command<Answer> {
  constructor(
    readonly request: WriteRequest,
    readonly file: BookFile,
    readonly from: unknown,
    readonly reason?: unknown,
    /** Amendments from later months stay, where they would be replaced. */
    readonly keepLater = false,
    /** The file may change the opening balances. It then needs no month, unless it changes more. */
    readonly correct = false,
  ) {
    super();
  }
}

@CommandHandler(AmendBook)
export class AmendBookHandler implements ICommandHandler<AmendBook> {
  constructor(private readonly writes: WritePath) {}

  async execute(command: AmendBook): Promise<Answer> {
    const { request, correct } = command;
    if (command.from === undefined && !correct) throw new Refusal('bad-usage', NEEDS_MONTH);
    const from = command.from === undefined ? undefined : readMonth('from', command.from);
    const unsaid = correct ? request.dryRun && 'Preview' : `Settings amended from ${from ?? ''}`;
    const reason = readReason(command.reason ?? (unsaid || ''));
    const { id } = (command.file.document ?? {}) as { id?: unknown };
    const book = request.book ?? (typeof id === 'string' ? id : undefined);
    return this.writes.run({ ...request, book }, (work) => amend(work, command, from, reason));
  }
}

const FROM: Setting = { set: ['from'], verb: 'add' };

const NEEDS_MONTH = say`To change settings, ${FROM} with the first month that has them. To correct the opening balances, use ${CORRECTION}.`;

export const AMENDMENT_COLUMNS = ['setting', 'before', 'after'].map((name) => ({ name }));

async function amend(
  work: Work,
  { file, keepLater, correct }: AmendBook,
  from: Month | undefined,
  reason: string,
): Promise<Outcome> {
  const { book, faults, log } = work;
  const base = {
    id: log.head.id,
    charter: book.charter,
    settings: book.settingsAt(from ?? book.firstOpenMonth),
  };
  const { charter, settings } = readDefinition(file, faults, base.id, base);
  refuseFaults(faults.list, 'The book was not amended');
  for (const column of Object.keys(charter) as (keyof typeof charter)[]) {
    if (column !== 'opening' && !isDeepStrictEqual(charter[column], book.charter[column]))
      faults.add({ file: file.name, column, ...FIXED });
  }
  const balances = openingChanges(book, charter);
  for (const { setting, before, after } of correct ? [] : balances) {
    const remedy = say`Leave it as it was or, to correct the opening, amend with ${CORRECTION}.`;
    const problem = `The book opens with ${before}.`;
    faults.add({ file: file.name, column: setting, value: after, problem, remedy });
  }
  const rows = changesBetween(flatSettings(base.settings), flatSettings(settings));
  for (const { setting, before, after } of from ? [] : rows) {
    const remedy = say`Leave it out or, to change it too, ${FROM} with the first month that has it.`;
    const problem = `This is no opening balance, and the book has ${before || 'the default'}.`;
    faults.add({ file: file.name, column: setting, value: after, problem, remedy });
  }
  const notes = from
    ? await amendSettings(work, from, { ...base, settings }, keepLater, reason)
    : [];
  refuseFaults(faults.list, 'The book was not amended');
  const mended = correct ? mendOpening(work, charter, reason) : undefined;
  return {
    sheet: {
      title: from ? `Settings from ${from}` : `Opening balances at the end of ${book.openingMonth}`,
      columns: AMENDMENT_COLUMNS,
      rows: [...rows, ...balances],
      notes: [...notes, ...(mended?.notes ?? [])],
    },
    effect: mended?.effect,
  };
}

/** Gives notes on what else it has done. */
async function amendSettings(
  work: Work,
  from: Month,
  definition: Definition,
  keepLater: boolean,
  reason: string,
): Promise<string[]> {
  const { book, faults } = work;
  const { settings } = definition;
  // An event replaces every later amendment, so those that stay are recorded again after it.
  const kept = keepLater ? carriedForward(book, from, definition) : [];
  const events = [
    amendBook(book, from, settings, reason),
    ...kept.map((each) => amendBook(book, each.from, each.settings, reason)),
  ] as const;
  const amended = copyOf(book);
  for (const event of events) evolve(amended, event, work.actor);
  const replaced = keepLater ? [] : scheduledAfter(book, from);
  for (const each of reversals(book, amended, from)) faults.warn(lossOf(each));
  const changed = changedColumns(flatSettings(book.settingsAt(from)), flatSettings(settings));
  if (changed.length + replaced.length === 0) return [];
  const reposted = await postAgain(work, amended, events);
  return [
    ...kept.map((each) => `The amendment from ${each.from} is kept.`),
    ...(reposted ? [`Rows of open months posted again under the new settings: ${reposted}.`] : []),
  ];
}

function lossOf({ from, scheduled, instead }: Reversal): Sentence {
  const lost = changedColumns(scheduled, instead).map(
    (name) =>
      `${name.replace('.', ' ')} will be ${instead[name] ?? 'the default'} instead of ${scheduled[name] ?? 'the default'}`,
  );
  return say`This replaces the amendment from ${from}. From then, ${lost.join('; ')}. To keep it, ${{ set: ['keep_later'], verb: 'add' }}.`;
}

/** Rows already in the amended months are reversed under the old settings and posted under the new. */
async function postAgain(
  work: Work,
  amended: Book,
  amendments: readonly [BookAmended, ...BookAmended[]],
): Promise<number> {
  const [{ month, reason }] = amendments;
  const before = guardFaults(work.book);
  for (const [text, fault] of guardFaults(amended)) if (!before.has(text)) work.faults.add(fault);
  let count = 0;
  for await (const [posted] of affected(work, amended, month)) {
    work.append(undoFact(work.book, 'FactReversed', posted, { reason }));
    count += 1;
    await work.flush();
  }
  refuseFaults(work.faults.list, 'The book was not amended');
  for (const each of amendments) work.append(each);
  for await (const [, again] of affected(work, amended, month)) {
    work.append({ ...again, reason });
    await work.flush();
  }
  return count;
}

async function* affected(
  { log, faults }: Work,
  amended: Book,
  from: string,
): AsyncGenerator<[Recorded<FactPosted>, FactPosted]> {
  for (const kind of amended.rulebook.kinds.filter(isPostedAgain)) {
    for await (const posted of log.facts(kind.name, { from })) {
      const again = postedAgain(amended, posted, (column, problem) => {
        faults.add({
          value: `${kind.name} ${posted.key}`,
          column,
          problem,
          remedy: 'Void this posted row first, or amend from a later month.',
        });
      });
      if (again) yield [posted, again];
    }
  }
}
