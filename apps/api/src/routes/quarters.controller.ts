import { Controller, Req } from '@nestjs/common';
import { openQuarters } from '#filing/reports/quarters';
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
    const reading = await this.reads.reading(params.book, options);
    return { ...envelopeOf(reading.log.head), rows: await openQuarters(reading) };
  }
}
