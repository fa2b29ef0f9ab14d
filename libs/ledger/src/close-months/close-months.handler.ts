import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { checkCloseOrder, closeMonth, warningsFor } from '#accounting/close';
import { monthsBetween } from '#accounting/month';
import { Refusal } from '#accounting/refusal';
import { continuitySheet } from '#pgva/reports/continuity';
import type { Answer } from '../answer';
import { readMonth } from '../options';
import { WritePath, type WriteRequest } from '../write-path';
import { fourEyesObstacle, fourEyesWarning } from './four-eyes';

export class CloseMonths extends Command<Answer> {
  constructor(
    readonly request: WriteRequest,
    readonly month: unknown,
    readonly through = false,
  ) {
    super();
  }
}

@CommandHandler(CloseMonths)
export class CloseMonthsHandler implements ICommandHandler<CloseMonths> {
  constructor(private readonly writes: WritePath) {}

  async execute({ request, month, through }: CloseMonths): Promise<Answer> {
    const last = readMonth('month', month);
    return this.writes.run(request, async (work) => {
      const { book, log, actor } = work;
      checkCloseOrder(book, last, through);
      const months = monthsBetween(book.firstOpenMonth, last);
      for (const each of months) {
        const obstacle = await fourEyesObstacle(book, log, each, actor);
        // A preparer may preview the close that someone else must approve.
        if (obstacle && !request.dryRun) throw new Refusal('four-eyes', obstacle);
        const unchecked = obstacle ?? (await fourEyesWarning(book, log, each, actor));
        if (unchecked) work.findings.warn(unchecked);
        for (const warning of warningsFor(book, each, true)) work.findings.warn(warning);
        work.append(closeMonth(book));
      }
      const sheet = continuitySheet(book, months, 'booked');
      return {
        sheet: months.length ? sheet : { ...sheet, notes: [`${last} was already closed.`] },
      };
    });
  }
}
