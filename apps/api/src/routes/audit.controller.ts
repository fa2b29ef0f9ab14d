import { Controller, Req, Res } from '@nestjs/common';
import { CommandBus, QueryBus } from '@nestjs/cqrs';
import type { FastifyReply } from 'fastify';
import { ExportBook, RebuildProjections, RestoreBook, VerifyBook } from '#ledger/messages';
import { verifyFile } from '#ledger/verify-book/export-file';
import { REPORT_OPTIONS, optionsOf } from '#projections/report';
import { gl } from '#projections/reports/gl';
import { fieldsOf } from '../bodies';
import { API, BOOK, type Request, Route } from '../operation';
import { OUTPUT, SEAL, text } from '../parameters';
import { MEDIA_TYPES, sendAnswer, sendContent } from '../respond';
import { ONE_FILE } from '../schemas';
import { Uploads, single } from '../uploads';

const EXPORTS = {
  events: {
    summary: 'Export the events: the backup.',
    query: REPORT_OPTIONS.filter(({ name }) => name === 'as_of'),
    extension: 'jsonl',
  },
  ledger: { summary: 'Export a ledger-cli journal.', query: REPORT_OPTIONS, extension: 'journal' },
  gl: {
    summary: 'Export a summary for the general ledger.',
    query: optionsOf(gl),
    extension: 'csv',
  },
} as const;

@Controller()
export class AuditController {
  constructor(
    private readonly queries: QueryBus,
    private readonly commands: CommandBus,
    private readonly uploads: Uploads,
  ) {}

  @Route('GET', `${BOOK}/verify`, {
    summary: 'Check the chain, redo every close, and compare the projections.',
    needs: 'read',
    query: [SEAL, ...OUTPUT],
  })
  async verify(@Req() { params, options }: Request, @Res() reply: FastifyReply) {
    await sendAnswer(
      reply,
      await this.queries.execute(new VerifyBook(params.book, options.seal)),
      'verify',
    );
  }

  @Route('POST', `${API}/verifications`, {
    summary: 'Verify an export of events. Nothing is stored.',
    needs: 'read',
    query: [SEAL, ...OUTPUT],
    body: ONE_FILE,
  })
  async verifyExport(@Req() request: Request, @Res() reply: FastifyReply) {
    const answer = await this.uploads.during(request, ['file'], (uploads) =>
      verifyFile(single(uploads).path, request.options.seal),
    );
    await sendAnswer(reply, answer, 'verify');
  }

  @Route('GET', `${BOOK}/exports/:name`, {
    summary: 'Export a book.',
    needs: 'read',
    variants: new Map(Object.entries(EXPORTS)),
    gives: Object.values(EXPORTS).map(({ extension }) => MEDIA_TYPES[extension]),
  })
  async export(@Req() { params, query }: Request, @Res() reply: FastifyReply) {
    const format = params.name as keyof typeof EXPORTS;
    const { book, seal, content } = await this.queries.execute(
      new ExportBook(params.book, format, query),
    );
    await sendContent(
      reply.header('qram-seal', seal),
      content,
      `${book}-${format}`,
      EXPORTS[format].extension,
    );
  }

  @Route('POST', `${API}/restores`, {
    summary: 'Load an export of events, verified: all of it, or none.',
    needs: 'administer',
    everyBook: true,
    query: [text('book', 'The book that the export must hold.'), SEAL, ...OUTPUT],
    body: ONE_FILE,
    status: 201,
  })
  async restore(@Req() request: Request, @Res() reply: FastifyReply) {
    const answer = await this.uploads.during(request, ['file'], (uploads) =>
      this.commands.execute(new RestoreBook(single(uploads).path, request.options)),
    );
    await sendAnswer(reply, answer, 'restore');
  }

  @Route('POST', `${BOOK}/rebuilds`, {
    summary: 'Rebuild the projections from the events.',
    needs: 'administer',
    query: OUTPUT,
  })
  async rebuild(@Req() request: Request, @Res() reply: FastifyReply) {
    if (request.body !== undefined || request.isMultipart()) fieldsOf(request, []);
    await sendAnswer(
      reply,
      await this.commands.execute(new RebuildProjections(request.params.book)),
      'rebuild',
    );
  }
}
