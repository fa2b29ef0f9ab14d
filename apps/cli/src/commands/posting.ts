import type { Command } from 'commander';
import { Refusal } from '#accounting/refusal';
import { CHOICES } from '#ledger/import-tables/choices';
import { grouped } from '#tables/thousands';
import { type Flags, requestOf, withChoices, withConventions, writeCommand } from '../flags';
import { readSmallFile } from '../input-files';
import { show } from '../output';
import { spareInputs } from '../overwriting';
import type { Session } from '../session';

export function addPostingCommands(program: Command, session: Session): void {
  addImport(program, session);

  const voiding = writeCommand(
    program,
    'void <kind> <key...>',
    'take back posted rows, or a true-up',
    'void purchases INV-17 --reason "Billed twice"',
    'void deliveries 2013-04/6/sales --reason "Wrong class" --dry-run',
    'void true-up 2020 --reason "Posted by mistake"',
  ).requiredOption('--reason <text>', 'why; auditors read it');
  voiding.action((kind: string, keys: string[]) => {
    const flags = voiding.optsWithGlobals<Flags & { reason: string }>();
    return show(session, flags, () =>
      session.dispatch(
        ({ VoidFacts }) => new VoidFacts(requestOf(session, flags), kind, keys, flags.reason),
      ),
    );
  });

  const close = writeCommand(
    program,
    'close <month>',
    'close a month; with --dry-run, preview it',
    'close 2013-03 --dry-run',
    'close 2013-12 --through',
  ).option('--through', 'close every open month up to this one');
  close.action((month: string) => {
    const flags = close.optsWithGlobals<Flags & { through?: boolean }>();
    return show(session, flags, () =>
      session.dispatch(
        ({ CloseMonths }) => new CloseMonths(requestOf(session, flags), month, flags.through),
      ),
    );
  });

  const trueUp = writeCommand(
    program,
    'true-up <year>',
    'post the year-end true-up',
    'true-up 2008 --order EB-2009-0055 --dry-run',
  ).requiredOption('--order <docket>', 'the order that approved it');
  trueUp.action((year: string) => {
    const flags = trueUp.optsWithGlobals<Flags & { order: string }>();
    return show(session, flags, () =>
      session.dispatch(
        ({ PostTrueUp }) => new PostTrueUp(requestOf(session, flags), year, flags.order),
      ),
    );
  });
}

function addImport(program: Command, session: Session): void {
  const command = writeCommand(
    program,
    'import <path...>',
    'post tables from files or folders: all of them, or none',
    'import march.xlsx --dry-run',
    'import purchases.csv --correct --reason "Late invoice"',
  )
    .option('--kind <kind>', 'the kind of table, where its header and name do not settle it')
    .option('--correct', 'allow changes to posted rows, and rows in closed months')
    .option('--reason <text>', 'why the correction is made; auditors read it')
    .option('--map <file>', "a saved mapping from another system's columns and codes");
  const choices = withChoices(withConventions(command), CHOICES);
  command.action(async (paths: string[]) => {
    const flags = command.optsWithGlobals<
      Flags & { kind?: string; correct?: boolean; reason?: string; map?: string }
    >();
    const { kind, correct, reason, decimal, dateOrder } = flags;
    if (correct && reason === undefined && !flags.dryRun)
      throw new Refusal('bad-usage', 'A correction needs its reason. Add --reason TEXT.');
    await spareInputs(flags.out, [...paths, flags.map]);
    const map =
      flags.map === undefined
        ? undefined
        : { file: flags.map, ...(await readSmallFile(flags.map)) };
    const { stderr } = session.terminal;
    const progress = (text: string) => stderr.isTTY && stderr.write(`\r\x1b[K${text}`);
    const onProgress = (rows: number) => progress(`${grouped(rows)} rows read`);
    const options = {
      ...(await choices()),
      kind,
      correct,
      reason,
      decimal,
      dateOrder,
      map,
      onProgress,
    };
    await show(session, flags, () =>
      session
        .dispatch(
          ({ ImportTables }) => new ImportTables(requestOf(session, flags), { paths }, options),
        )
        .finally(() => progress('')),
    );
  });
}
