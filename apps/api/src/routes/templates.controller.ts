import { readFile } from 'node:fs/promises';
import { Controller, Req, Res } from '@nestjs/common';
import { QueryBus } from '@nestjs/cqrs';
import type { FastifyReply } from 'fastify';
import { kindNamed, schemaFor } from '#accounting/fact-kind';
import { RULEBOOK } from '#ledger/capabilities';
import { WriteTemplate } from '#ledger/messages';
import { csvTemplate } from '#tables/write/template';
import { Host } from '../host';
import { API, BOOK, type Request, Route } from '../operation';
import { choice } from '../parameters';
import { MEDIA_TYPES, sendContent } from '../respond';

const KINDS = RULEBOOK.kinds.map(({ name }) => name);

@Controller()
export class TemplatesController {
  constructor(
    private readonly queries: QueryBus,
    private readonly host: Host,
  ) {}

  @Route('GET', `${API}/kinds`, {
    summary: 'List the kinds of table, with their keys and columns.',
    needs: 'read',
    gives: [MEDIA_TYPES.json],
  })
  kinds() {
    const rows = RULEBOOK.kinds.map((kind) => {
      const { oneOf, ...schema } = schemaFor(kind);
      return { ...schema, key: kind.key, one_of: oneOf };
    });
    return { rows };
  }

  @Route('GET', `${API}/template`, {
    summary: 'A book.yaml to fill in.',
    needs: 'read',
    gives: [MEDIA_TYPES.yaml],
  })
  async book(@Res() reply: FastifyReply) {
    await sendContent(
      reply,
      [await readFile(this.host.installation.bookTemplateFile)],
      'book',
      'yaml',
    );
  }

  @Route('GET', `${BOOK}/template`, {
    summary: "An empty table, or a workbook of them all, with the book's rate classes.",
    needs: 'read',
    query: [
      choice('kind', KINDS, 'One kind of table. Without it, a workbook of them all.'),
      choice('format', ['csv', 'xlsx'], 'For one kind; by default csv.'),
    ],
    gives: [MEDIA_TYPES.csv, MEDIA_TYPES.xlsx],
  })
  async table(@Req() { params, options }: Request, @Res() reply: FastifyReply) {
    const { kind, format = kind ? 'csv' : 'xlsx' } = options;
    if (format === 'csv') {
      const table = kindNamed(RULEBOOK.kinds, kind ?? '');
      await sendContent(reply, [csvTemplate(table)], table.name, 'csv');
    } else {
      const workbook = await this.queries.execute(new WriteTemplate(params.book, kind));
      await sendContent(reply, [workbook], kind ?? 'tables', 'xlsx');
    }
  }
}
