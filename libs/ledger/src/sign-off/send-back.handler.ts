import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { Refusal } from '#accounting/refusal';
import { Reviewer } from '#review/reports/reviewer';
import { describeSignOff } from '#review/rules/sign-off';
import type { Answer } from '../answer';
import { readMonth, readText } from '../options';
import { WritePath, type WriteRequest } from '../write-path';
import { signOffOutcome } from './open-findings';

export class SendBack extends Command<Answer> {
  constructor(
    readonly request: WriteRequest,
    readonly month: unknown,
    readonly note: unknown,
  ) {
    super();
  }
}

@CommandHandler(SendBack)
export class SendBackHandler implements ICommandHandler<SendBack> {
  constructor(private readonly writes: WritePath) {}

  async execute(command: SendBack): Promise<Answer> {
    const month = readMonth('month', command.month);
    const note = readText('note', command.note, 'What the preparer is to look at.');
    return this.writes.run(command.request, async (work) => {
      const signOff = await new Reviewer(work.log).signOff(work.book, month);
      if (signOff.stage !== 'submitted') {
        const problem = describeSignOff(month, signOff);
        throw new Refusal('cannot-sign-off', `${problem} Only a submitted month can be sent back.`);
      }
      work.append({ type: 'MonthSentBack', month, note });
      return signOffOutcome('Month sent back', { month, stage: 'sent back', note });
    });
  }
}
