import { hash } from 'node:crypto';
import { Readable } from 'node:stream';
import type { FastifyReply } from 'fastify';
import { type Answer, present } from '#ledger/answer';
import { labelOf } from '#tables/presentation';
import type { Sheet } from '#tables/schema';
import { withFlags } from '#tables/sentence';
import type { Format } from '#tables/write/write';

export const MEDIA_TYPES = {
  json: 'application/json',
  csv: 'text/csv',
  xlsx: 'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet',
  txt: 'text/plain',
  journal: 'text/plain',
  jsonl: 'application/x-ndjson',
  yaml: 'application/yaml',
  zip: 'application/zip',
};

type Content = AsyncIterable<string | Uint8Array> | Iterable<string | Uint8Array>;

/** Rows in the format that the query asks for. `name` is for the file, if they are saved as one. */
export function sendAnswer(reply: FastifyReply, answer: Answer, name: string): Promise<void> {
  const { options } = reply.request;
  const format = (options.format ?? 'json') as Format;
  const { envelope, sheet, effect, warnings = [] } = answer;
  const described = options.describe === 'true' && {
    sheet: description(sheet),
    effect_sheet: effect && description(effect),
    sentences: { warnings, notes: sheet.notes },
  };
  if (envelope.seal) reply.header('qram-seal', envelope.seal);
  // CSV and workbooks have no place for warnings, so the caller is at least told that there are some.
  if (warnings.length) reply.header('qram-warnings', warnings.length);
  const content = present({ ...answer, envelope: { ...envelope, ...described } }, format);
  const stem = [envelope.book, name].filter(Boolean).join('-');
  return sendContent(reply, content, stem, format === 'table' ? 'txt' : format);
}

function description({ title, notes = [], sections, key, columns }: Sheet) {
  const labelled = columns.map((column) => ({ ...column, label: labelOf(column) }));
  return { title, notes: notes.map(withFlags), sections, key, columns: labelled };
}

export async function sendContent(
  reply: FastifyReply,
  content: Content,
  stem: string,
  extension: keyof typeof MEDIA_TYPES,
): Promise<void> {
  const pieces = (async function* () {
    yield* content;
  })();
  // Many failures come with the first rows, while there is still time to answer with a problem.
  const [first, second] = [await pieces.next(), await pieces.next()];
  const type = MEDIA_TYPES[extension];
  reply.type(type.startsWith('text/') ? `${type}; charset=utf-8` : type);
  if (extension !== 'json' && extension !== 'txt')
    reply.header('content-disposition', `attachment; filename="${stem}.${extension}"`);
  const whole = async function* () {
    for (const { value } of [first, second]) if (value) yield value;
    yield* pieces;
  };
  await (second.done ? reply.send(Buffer.from(first.value ?? '')) : sendStream(reply, whole()));
}

/** A failure part-way breaks the connection, so a cut-off answer never looks whole. */
export async function sendStream(reply: FastifyReply, content: Content): Promise<void> {
  const stream = Readable.from(content, { objectMode: false });
  stream.on('error', (cause) => (reply.request.failure = { code: 'cut-off', cause }));
  await reply.send(stream);
}

/** Tags the answer by all that it depends on, and sends it unless the caller has it already. */
export async function unlessCached(
  reply: FastifyReply,
  dependsOn: readonly unknown[],
  send: () => Promise<void>,
): Promise<void> {
  const { params, options, headers } = reply.request;
  const tag = `"${hash('sha256', JSON.stringify([dependsOn, params, options]), 'base64url')}"`;
  // Weak, because two workbooks of the same rows may differ in their bytes.
  reply.header('etag', `W/${tag}`).header('cache-control', 'private, no-cache');
  if (headers['if-none-match']?.includes(tag)) await reply.code(304).send();
  else await send();
}
