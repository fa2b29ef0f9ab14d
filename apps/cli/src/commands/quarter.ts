import type { Command } from 'commander';
import { Refusal } from '#accounting/refusal';
import {
  type Flags,
  plainCommand,
  requestOf,
  whenChosen,
  withColumns,
  withConventions,
  writeCommand,
} from '../flags';
import { show } from '../output';
import type { Session } from '../session';
import { BOOKS_FLAG, jointBooks } from './zones';

const STEPS = {
  draft: [
    "record a quarter's proposal as its draft, with its figures and seal",
    'quarter draft 2014-01 --strip-end 2013-11-27 --handbook egd-2013-04',
  ],
  file: [
    'record that the draft was filed, with its docket and due dates',
    'quarter file 2014-01 --docket EB-2013-0000 --filed-on 2013-12-02',
  ],
  approve: [
    'record the order, post the approved price and rider, and show how they differ from those filed',
    'quarter approve 2014-01 --approved-on 2013-12-19 --dry-run',
  ],
  handbook: [
    'post the handbook of the approved rates, so that bills use them',
    'quarter handbook 2014-01',
  ],
  withdraw: [
    'take back a draft, a filing or the record of an approval',
    'quarter withdraw 2014-01 --note "Filed on stale quotes"',
  ],
} as const;

type StepFlags = Flags & { readonly correct?: boolean; readonly reason?: string };

export function addQuarterCommands(program: Command, session: Session): void {
  const quarter = plainCommand(
    program,
    'quarter',
    "take a quarter's filing from draft to filed to approved",
    ...Object.values(STEPS).map(([, example]) => example),
  );
  for (const step of Object.keys(STEPS) as (keyof typeof STEPS)[]) {
    const [summary, example] = STEPS[step];
    const command = writeCommand(quarter, step, summary, example)
      .argument('<quarter>', 'the first month of the quarter')
      .option(...BOOKS_FLAG);
    if (step === 'approve') {
      withConventions(command).argument(
        '[files...]',
        'approved prices and riders; by default those posted, or else filed',
      );
    }
    if (step === 'approve' || step === 'handbook') {
      command
        .option('--correct', 'let it change posted rows, or go into a closed month')
        .option('--reason <text>', 'why, with --correct; auditors read it');
    }
    whenChosen(command, async () => {
      const { STEP_OPTIONS } = await import('#filing/reports/options');
      const options = withColumns(
        command,
        STEP_OPTIONS[step].filter(({ name }) => name !== 'quarter'),
      );
      command.action(() => {
        const flags = command.optsWithGlobals<StepFlags>();
        const { correct, reason, decimal, dateOrder } = flags;
        const [first, ...paths] = command.args;
        const given = { ...options(), quarter: first };
        const approved = { paths, correct, reason, decimal, dateOrder };
        const [books, request] = [jointBooks(flags), requestOf(session, flags)];
        if (books !== undefined && (paths.length || correct || reason !== undefined)) {
          throw new Refusal(
            'bad-usage',
            step === 'approve'
              ? "Files and corrections are one book's. Import each book's approved rows first, and then approve them together."
              : "A correction is one book's. Name it with --book.",
          );
        }
        return show(session, flags, () =>
          session.dispatch(({ StepFiling, StepJointFiling }) =>
            books === undefined
              ? new StepFiling(request, step, given, approved)
              : new StepJointFiling(request, step, { ...given, books }),
          ),
        );
      });
    });
  }
}
