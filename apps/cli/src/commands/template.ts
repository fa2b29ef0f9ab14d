import { type Command, Option } from 'commander';
import { Refusal } from '#accounting/refusal';
import { DatabaseFailure } from '#database/failure';
import { startedWithBom } from '#tables/write/bom';
import { BOM, type Flags, plainCommand, whenChosen } from '../flags';
import { deliver, formatOf } from '../output';
import { spareFilledIn } from '../overwriting';
import type { Session } from '../session';

export function addTemplateCommand(program: Command, session: Session): void {
  const command = plainCommand(
    program,
    'template [kind]',
    "write an empty table, a workbook of a job's tables or of them all, or a book.yaml",
    'template purchases --out purchases.csv',
    'template month-end --out march.xlsx',
    'template --out tables.xlsx',
  )
    .addOption(
      new Option('--format <format>', 'by default csv, or what --out ends in').choices([
        'csv',
        'xlsx',
      ]),
    )
    .option('--all', 'for month-end: every table of the job, even those that the book does not use')
    .option('--out <file>', 'write to a file')
    .option(...BOM);
  whenChosen(command, () => defineTemplate(command, session));
}

async function defineTemplate(command: Command, session: Session): Promise<void> {
  const { kindNamed } = await import('#accounting/fact-kind');
  const { ALL_KINDS, MECHANISM_KEY } = await import('#ledger/capabilities');
  const { JOB_TEMPLATES, templateTables } = await import('#ledger/write-template/kinds');
  const kinds = ['book', ...JOB_TEMPLATES.keys(), ...ALL_KINDS.map(({ name }) => name)].join(', ');
  command.addOption(
    new Option('--mechanism <name>', 'for book: by default qram').choices(MECHANISM_KEY.choices),
  );
  command.addHelpText('after', `\nKinds: ${kinds}`);
  command.action(async (named?: string) => {
    const flags = command.optsWithGlobals<Flags & { all?: true; mechanism?: string }>();
    const kind = named === 'all' ? undefined : named;
    const make = async () => {
      if (kind === 'book')
        return (await import('#ledger/book-file/template')).bookTemplate(flags.mechanism);
      const format = formatOf(session, flags);
      if (format === 'pdf')
        throw new Refusal(
          'bad-usage',
          'A template cannot be a PDF. End its name in .csv or .xlsx.',
        );
      if (format === 'xlsx' && !flags.book && (await session.noDatabase())) {
        const { workbookTemplate } = await import('#tables/write/template');
        return workbookTemplate(await templateTables(kind, flags.all ?? false));
      }
      if (format === 'xlsx')
        return session.dispatch(
          ({ WriteTemplate }) => new WriteTemplate(flags.book, kind, flags.all),
        );
      if (kind && JOB_TEMPLATES.has(kind))
        throw new Refusal(
          'bad-usage',
          'That job has several tables, so it takes a workbook. Add --out FILE.xlsx.',
        );
      if (!kind)
        throw new Refusal(
          'bad-usage',
          `Name a kind, or add --out FILE.xlsx for a workbook of them all. The kinds are: ${kinds}.`,
        );
      const { csvTemplate } = await import('#tables/write/template');
      const usual = kindNamed(ALL_KINDS, kind);
      // A table with a quantity is in its book's unit, so only such a one asks the database.
      // Scripts print headers before they have a book or a server, and those get the usual one.
      const header = usual.units
        ? await session
            .dispatch(({ WriteTemplate }) => new WriteTemplate(flags.book, kind, false, 'csv'))
            .catch((error: unknown) => {
              if (!(error instanceof DatabaseFailure && error.code === 'database-none'))
                session.tell(
                  `Warning: This header is for a book in m³, since yours could not be read. ${error instanceof Error ? error.message : ''}`,
                );
              return csvTemplate(usual);
            })
        : csvTemplate(usual);
      return flags.bom ? startedWithBom(String(header)) : header;
    };
    const template = await make();
    await spareFilledIn(flags.out, template);
    await deliver(session, flags.out, () => [template]);
  });
}
