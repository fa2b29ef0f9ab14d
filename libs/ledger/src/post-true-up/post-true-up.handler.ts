import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { Refusal } from '#accounting/refusal';
import { trueUpSheet } from '#pgva/reports/true-up';
import { trueUpGuard } from '#pgva/rules/settled-once';
import { postTrueUp } from '#pgva/rules/true-up';
import { say } from '#tables/sentence';
import type { Answer } from '../answer';
import { YEAR, readOption, readText } from '../options';
import { WritePath, type WriteRequest } from '../write-path';

export class PostTrueUp extends Command<Answer> {
  constructor(
    readonly request: WriteRequest,
    readonly year: unknown,
    readonly order: unknown,
  ) {
    super();
  }
}

@CommandHandler(PostTrueUp)
export class PostTrueUpHandler implements ICommandHandler<PostTrueUp> {
  constructor(private readonly writes: WritePath) {}

  async execute(command: PostTrueUp): Promise<Answer> {
    const year = Number(readOption(YEAR, command.year));
    const order = readText(
      'order',
      command.order,
      'The docket of the order that approved the true-up.',
    );
    return this.writes.run(command.request, (work) => {
      const event = postTrueUp(work.book, year, order);
      const obstacle = trueUpGuard(work.book, year);
      if (obstacle)
        throw new Refusal('cannot-true-up', say`The true-up cannot be posted. ${obstacle}`);
      work.append(event);
      return {
        sheet: trueUpSheet(
          work.book,
          year,
          event.shares.map((share) => ({ ...share })),
          `It goes to ${event.month}, under ${order}.`,
        ),
      };
    });
  }
}
