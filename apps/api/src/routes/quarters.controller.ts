import { Controller, Req } from '@nestjs/common';
import { QueryBus } from '@nestjs/cqrs';
import { schemaFor } from '#accounting/fact-kind';
import { Refusal } from '#accounting/refusal';
import { FILING_OPTIONS, STEP_OPTIONS } from '#filing/reports/options';
import { openQuarters } from '#filing/reports/quarters';
import { filingRecords } from '#filing/reports/records';
import { postedFigures } from '#filing/rules/differences';
import type { FilingStep } from '#ledger/file-quarter/file-quarter.handler';
import { PrintFiling, StepFiling } from '#ledger/messages';
import { ReadPath, envelopeOf } from '#ledger/read-path';
import { prices, riders } from '#pgva/kinds/approvals';
import { REPORT_OPTIONS } from '#projections/report';
import type { TableSchema } from '#tables/schema';
import { JSON_TYPE, fieldsOf, listIn } from '../bodies';
import { BOOK, type Operation, type Request, Route, type Schema } from '../operation';
import { WRITE } from '../parameters';
import { MEDIA_TYPES, rowsReply } from '../respond';
import { listOf, recordOf } from '../schemas';
import { Writer, withoutReason } from '../writer';

const POINT = REPORT_OPTIONS.filter(({ name }) => ['as_of', 'at_least'].includes(name));

const DOCUMENTS: Record<PrintFiling['name'], string> = {
  summary: 'The summary of a filing, as a PDF.',
  schedules: 'The schedules of a filing, as a PDF.',
  notices: 'The notices to customers, as a PDF.',
  'approved-notices': 'The notices to customers at the approved figures, as a PDF.',
};

function step(name: FilingStep, summary: string, more?: Record<string, Schema>): Operation {
  const body = { [JSON_TYPE]: recordOf({ columns: STEP_OPTIONS[name] }, more) };
  return {
    summary,
    needs: 'post',
    query: WRITE,
    body,
    slow: name === 'withdraw' ? undefined : true,
  };
}

const namesOf = (name: FilingStep) => STEP_OPTIONS[name].map((column) => column.name);

/** The filing gives an approved row its docket and months. */
function approvedRow(kind: TableSchema): Schema {
  const columns = schemaFor(kind).columns.map((column) =>
    column.type === 'month' || column.name === 'order'
      ? { ...column, optional: true as const }
      : column,
  );
  return recordOf({ columns });
}

const correctionIn = ({ options }: Request) => ({
  correct: options.correct === 'true',
  reason: options.reason,
});

function asRow(value: unknown): object {
  if (typeof value === 'object' && value && !Array.isArray(value)) return value;
  throw new Refusal('bad-usage', 'The "price", and each of the "riders", must be a JSON object.');
}

@Controller()
export class QuartersController {
  constructor(
    private readonly reads: ReadPath,
    private readonly queries: QueryBus,
    private readonly writer: Writer,
  ) {}

  @Route('GET', `${BOOK}/quarters`, {
    summary:
      'The next four open quarters: the days on which the strip may end, and what each lacks.',
    needs: 'read',
    query: POINT,
    gives: [MEDIA_TYPES.json],
  })
  async list(@Req() { params, options }: Request) {
    const reading = await this.reads.reading(params.book, options);
    return { ...envelopeOf(reading.log.head), rows: await openQuarters(reading) };
  }

  @Route('GET', `${BOOK}/filings`, {
    summary:
      "Each quarter's filing in full: its options, and the figures filed, approved and posted.",
    needs: 'read',
    query: POINT,
    gives: [MEDIA_TYPES.json],
  })
  async filings(@Req() { params, options }: Request) {
    const { book, log } = await this.reads.reading(params.book, options);
    const rows = (await filingRecords(log)).map((record) => ({
      ...record,
      posted: postedFigures(book, record.quarter),
    }));
    return { ...envelopeOf(log.head), rows };
  }

  @Route('GET', `${BOOK}/filing/:name`, {
    summary: 'One document of the filing package.',
    needs: 'read',
    slow: true,
    variants: new Map(
      Object.entries(DOCUMENTS).map(([name, summary]) => [
        name,
        { summary, query: FILING_OPTIONS.filter((each) => each.name !== 'no_pdf') },
      ]),
    ),
    gives: [MEDIA_TYPES.pdf],
  })
  async document(@Req() request: Request) {
    const { params, query, options } = request;
    const name = params.name as PrintFiling['name'];
    const answer = await this.queries.execute(new PrintFiling(params.book, name, query));
    const stem = `${options.quarter ?? ''}-${name}`;
    return rowsReply({ ...request, options: { format: 'pdf' } }, answer, stem);
  }

  @Route(
    'POST',
    `${BOOK}/filing-drafts`,
    step('draft', "Record a quarter's proposal as its draft."),
  )
  draft(@Req() request: Request) {
    return this.take(request, 'draft');
  }

  @Route('POST', `${BOOK}/filings`, step('file', 'Record that the draft was filed.'))
  file(@Req() request: Request) {
    return this.take(request, 'file');
  }

  @Route(
    'POST',
    `${BOOK}/filing-withdrawals`,
    step('withdraw', 'Take back a draft, a filing or the record of an approval.'),
  )
  withdraw(@Req() request: Request) {
    return this.take(request, 'withdraw');
  }

  @Route(
    'POST',
    `${BOOK}/filing-approvals`,
    step(
      'approve',
      'Record the order, and post its figures: by default those posted, or else filed.',
      {
        price: approvedRow(prices),
        riders: listOf(approvedRow(riders)),
      },
    ),
  )
  async approve(@Req() request: Request) {
    const fields = fieldsOf(request, [...namesOf('approve'), 'price', 'riders']);
    const { price, riders: rows, ...given } = fields;
    const approved = {
      price: price === undefined ? undefined : asRow(price),
      riders: rows === undefined ? undefined : listIn(fields, 'riders').map(asRow),
      ...correctionIn(request),
    };
    const answer = await this.writer.run(
      request,
      (write) => new StepFiling(write, 'approve', given, approved),
    );
    return rowsReply(request, answer, 'approval');
  }

  @Route(
    'POST',
    `${BOOK}/filing-handbooks`,
    step('handbook', 'Post the handbook of the approved rates, so that bills use them.'),
  )
  async handbook(@Req() request: Request) {
    const given = fieldsOf(request, namesOf('handbook'));
    const answer = await this.writer.run(
      request,
      (write) => new StepFiling(write, 'handbook', given, correctionIn(request)),
    );
    return rowsReply(request, answer, 'handbook');
  }

  private async take(request: Request, name: FilingStep) {
    const given = fieldsOf(request, namesOf(name));
    const answer = await this.writer.run(request, (write) => new StepFiling(write, name, given));
    return rowsReply(request, withoutReason(request, answer), 'filing');
  }
}
