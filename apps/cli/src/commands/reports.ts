import type { Command } from 'commander';
import { REPORTS, reportNamed } from '#ledger/reports';
import { type Report, optionsOf } from '#projections/report';
import { type Flags, plainCommand, rowsCommand, withColumns } from '../flags';
import { show } from '../output';
import type { Session } from '../session';

export function addReportCommands(program: Command, session: Session): void {
  const reports = plainCommand(
    program,
    'report',
    'print a report',
    'report continuity --from 2013-04 --to 2013-06',
    'report true-up --year 2013 --format csv',
  );
  for (const report of REPORTS) {
    addReport(
      rowsCommand(
        reports,
        report.name,
        report.note,
        `report ${report.name} ${report.example ?? '--year 2013'}`,
      ),
      report,
      session,
    );
  }
  addReport(
    rowsCommand(
      program,
      'log',
      'list the events of a book',
      'log --kind purchases --month 2013-03',
    ),
    reportNamed('log'),
    session,
  );
  const explain = rowsCommand(
    program,
    'explain',
    'show how a figure came about, down to its rows',
    'explain continuity 2013-04/commodity variance',
    'explain true-up 6/commodity responsibility --year 2013',
  );
  addReport(explain, reportNamed('explain'), session, ['report', 'row', 'column']);
}

/** The options named in `positional` are the command's arguments instead of flags. */
function addReport(
  command: Command,
  report: Report,
  session: Session,
  positional: readonly string[] = [],
): void {
  const columns = optionsOf(report);
  for (const { name, note } of columns.filter((column) => positional.includes(column.name)))
    command.argument(`<${name}>`, note);
  const flagged = withColumns(
    command,
    columns.filter(({ name }) => !positional.includes(name)),
  );
  const options = () => ({
    ...flagged(),
    ...Object.fromEntries(positional.map((name, index) => [name, command.args[index]])),
  });
  command.action(() => {
    const flags = command.optsWithGlobals<Flags>();
    return show(session, flags, () =>
      session.dispatch(({ RunReport }) => new RunReport(flags.book, report.name, options())),
    );
  });
}
