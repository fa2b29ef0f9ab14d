import { Controller, Req } from '@nestjs/common';
import { addMonths } from '#accounting/month';
import { addDays, firstDayOf } from '#filing/rules/calendar';
import { STRIP_LEAD_DAYS, monthsFrom, yearEndOf } from '#filing/rules/request';
import { ReadPath, envelopeOf } from '#ledger/read-path';
import { REPORT_OPTIONS } from '#projections/report';
import { BOOK, type Request, Route } from '../operation';
import { MEDIA_TYPES } from '../respond';

@Controller()
export class QuartersController {
  constructor(private readonly reads: ReadPath) {}

  @Route('GET', `${BOOK}/quarters`, {
    summary: 'The next four open quarters, with the days on which the strip of each may end.',
    needs: 'read',
    query: REPORT_OPTIONS.filter(({ name }) => ['as_of', 'at_least'].includes(name)),
    gives: [MEDIA_TYPES.json],
  })
  async list(@Req() { params, options }: Request) {
    const { book, log } = await this.reads.reading(params.book, options);
    const quoted = new Set<string>();
    for await (const { fact } of log.facts('quotes')) quoted.add(fact.trade_date ?? '');
    const rows = monthsFrom(book.firstOpenMonth, 12)
      .filter((month) => [2, 5, 8, 11].some((n) => addMonths(month, n) === yearEndOf(book, month)))
      .map((quarter) => {
        const earliest = addDays(firstDayOf(quarter), -STRIP_LEAD_DAYS);
        const latest = addDays(firstDayOf(quarter), -1);
        const trade_dates = [...quoted].filter((day) => day >= earliest && day <= latest).sort();
        return { quarter, earliest, latest, trade_dates };
      });
    return { ...envelopeOf(log.head), rows };
  }
}
