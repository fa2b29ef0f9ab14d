import type { Command } from 'commander';
import { type Flags, helpOf, plainCommand, rowsCommand, whenChosen, withColumns } from '../flags';
import { listByJob } from '../help';
import { show } from '../output';
import type { Session } from '../session';
import { BOOKS_FLAG, jointBooks } from './zones';

export function addReportCommands(program: Command, session: Session): void {
  const reports = plainCommand(
    program,
    'report',
    'print a report; "report reports" lists those that your book has',
  );
  whenChosen(reports, async () => {
    const all = await (await import('#ledger/reports')).allReports();
    const groups = all.map(({ name, note, job, example: flags = '--year 2013' }) => {
      const example = `report ${name} ${flags}`.trim();
      addReport(rowsCommand(reports, name, note, example), session);
      return { job, names: [name], example };
    });
    listByJob(reports, groups);
  });
  addReport(
    rowsCommand(
      program,
      'log',
      'list the events of a book',
      'log --kind purchases --month 2013-03',
    ),
    session,
  );
  const explain = rowsCommand(
    program,
    'explain',
    'show how a figure came about, down to its rows',
    'explain continuity 2013-04/commodity variance',
    'explain true-up 6/commodity responsibility --year 2013',
    'explain rider 1 commodity --quarter 2014-01 --strip-end 2013-11-27',
    'explain zones total closing --books union-south,union-north-east',
  )
    .option('--input <paths...>', 'for a bill, take your own tables from files, not from a book')
    .option(...BOOKS_FLAG);
  addReport(explain, session, ['report', 'row', 'column']);
}

/** The report of the command's name. Options named in `positional` are arguments instead of flags. */
export function addReport(
  command: Command,
  session: Session,
  positional: readonly string[] = [],
): void {
  whenChosen(command, async () => {
    const { allReports, reportNamed } = await import('#ledger/reports');
    const columns = (await import('#projections/report')).optionsOf(
      reportNamed(await allReports(), command.name()),
    );
    for (const column of columns)
      if (positional.includes(column.name)) command.argument(`<${column.name}>`, helpOf(column));
    const flagged = withColumns(
      command,
      columns.filter(({ name }) => !positional.includes(name)),
    );
    command.action(() => {
      const flags = command.optsWithGlobals<Flags & { input?: string[] }>();
      const options = {
        ...flagged(),
        ...Object.fromEntries(positional.map((name, index) => [name, command.args[index]])),
      };
      return show(session, flags, async () => {
        const books = jointBooks(flags);
        if (books !== undefined) {
          // A switch that is off was not given, and may be another report's.
          const given = Object.entries({ ...options, books, input: flags.input });
          const asked = Object.fromEntries(given.filter(([, value]) => value));
          const { explainZones } = await import('#filing/zones/explain-zones');
          return explainZones(await session.reads(), asked);
        }
        const isExplain = command.name() === 'explain';
        const calculations = isExplain ? await import('./bill-calculation') : undefined;
        return (
          calculations?.explainWithoutBook(session, options, flags) ??
          session.dispatch(({ RunReport }) => new RunReport(flags.book, command.name(), options))
        );
      });
    });
  });
}
