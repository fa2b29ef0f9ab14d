import { devNull } from 'node:os';
import type { Command } from 'commander';
import { Refusal } from '#accounting/refusal';
import { type Flags, plainCommand } from '../flags';
import { packageFile } from '../package-files';
import type { Session } from '../session';
import { serve } from './serve';

const NAME = 'EGD rate zone 2013 (illustrative actuals)';

export function addDemoCommand(
  program: Command,
  session: Session,
  qram: (argv: string[]) => Promise<unknown>,
): void {
  const command = plainCommand(
    program,
    'demo',
    'load an illustrative year as the book "egd", and print its schedules',
    'demo',
  ).option('--serve', 'then serve the dashboard, and print a link that signs you in');
  command.action(async () => {
    const {
      book = 'egd',
      actor,
      serve: serving,
    } = command.optsWithGlobals<Flags & { serve?: boolean }>();
    const example = (name: string) => packageFile('examples', 'egd-2013', name);
    const step = async (argv: string[], out: string[] = ['--out', devNull]) => {
      session.tell(`$ qram ${argv.join(' ').replaceAll(packageFile('examples'), 'examples')}`);
      await qram([...argv, ...out, '--book', book, '--actor', session.actor(actor)]);
    };
    const [found] = (await session.dispatch(({ ListBooks }) => new ListBooks([book]))).sheet.rows;
    if (found && found.name !== NAME) {
      throw new Refusal(
        'book-exists',
        `Book ${book} is not the example. Give the example another id: qram demo --book example`,
      );
    }
    if (!found) await step(['open', example('book.yaml')]);
    // Once months are closed the book may hold the user's own experiments, so it is left alone.
    if (!found?.closed_through) {
      await step(['import', ...['tables', 'forecasts', 'deferrals', 'cost-study'].map(example)]);
      await step(['close', '2013-12', '--through']);
    }
    for (const report of ['continuity', 'true-up']) {
      await step(['report', report], []);
      session.terminal.stdout.write('\n');
    }
    if (serving) await serve(session, { link: true, orFreePort: true, quiet: true, actor });
  });
}
