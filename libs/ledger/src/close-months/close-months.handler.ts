import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { checkCloseOrder, closeMonth, fourEyesObstacle } from '#accounting/close';
import { monthsBetween } from '#accounting/month';
import { Refusal } from '#accounting/refusal';
import { closeWarnings } from '#accounting/warnings';
import { continuitySheet } from '#projections/reports/continuity';
import type { Answer } from '../answer';
import { readMonth } from '../options';
import { WritePath, type WriteRequest } from '../write-path';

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
    return this.writes.run(request, (work) => {
      const { book } = work;
      checkCloseOrder(book, last, through);
      const months = monthsBetween(book.firstOpenMonth, last);
      for (const each of months) {
        const obstacle = fourEyesObstacle(book, each, work.actor);
        // A preparer may preview the close that someone else must approve.
        if (obstacle && !request.dryRun) throw new Refusal('four-eyes', obstacle);
        if (obstacle) work.findings.warn(obstacle);
        for (const warning of closeWarnings(book)) work.findings.warn(warning);
        work.append(closeMonth(book));
      }
      const sheet = continuitySheet(book, months, 'booked');
      return {
        sheet: months.length ? sheet : { ...sheet, notes: [`${last} was already closed.`] },
      };
    });
  }
}
