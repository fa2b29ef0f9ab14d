import { hash } from 'node:crypto';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import { isSafeNumber, parse } from 'lossless-json';
import { Refusal, refuseFaults } from '#accounting/refusal';
import { parseBookFile } from '#ledger/book-file/yaml';
import { unsupported } from './problem';

export const JSON_TYPE = 'application/json';
export const YAML_TYPE = 'application/yaml';

/** The name that faults in a body are filed under. */
export const REQUEST = 'request';

export function addBodyParsers(fastify: FastifyInstance): void {
  const add = (types: string[], read: (text: string) => unknown) => {
    fastify.addContentTypeParser<Buffer>(types, { parseAs: 'buffer' }, (request, bytes, done) => {
      request.bodyHash = hash('sha256', bytes);
      let body: unknown;
      try {
        body = bytes.length ? read(decodeUtf8(bytes)) : undefined;
      } catch (error) {
        done(error as Error);
        return;
      }
      done(null, body);
    });
  };
  fastify.removeAllContentTypeParsers();
  add([JSON_TYPE], readJson);
  add(
    [YAML_TYPE, 'application/x-yaml', 'text/yaml'],
    (text) => parseBookFile(REQUEST, text).document,
  );
}

function decodeUtf8(bytes: Buffer): string {
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    throw new Refusal('bad-usage', 'The body is not UTF-8. Encode it as UTF-8.');
  }
}

/** A number stays the text that was written, so it never passes through a double. */
function readJson(text: string): unknown {
  // A table's cells take no exponent, so one is worked out where that loses nothing.
  const number = (written: string) =>
    /e/i.test(written) && isSafeNumber(written) ? Number(written) : written;
  try {
    return parse(text, undefined, number);
  } catch (error) {
    const cause = error instanceof SyntaxError ? error.message : 'it is nested too deeply';
    throw new Refusal('bad-usage', `The body is not valid JSON: ${cause.slice(0, 200)}.`);
  }
}

/** A JSON object with no fields but these. */
export function fieldsOf(
  request: FastifyRequest,
  names: readonly string[],
): Record<string, unknown> {
  if (request.isMultipart()) throw unsupported(JSON_TYPE);
  const { body } = request;
  if (typeof body !== 'object' || !body || Array.isArray(body))
    throw new Refusal('bad-usage', `The body must be a JSON object with: ${names.join(', ')}.`);
  refuseFields(
    Object.keys(body).filter((name) => !names.includes(name)),
    names,
  );
  return body as Record<string, unknown>;
}

export function refuseFields(unknown: readonly string[], names: readonly string[]): void {
  const remedy = `The body takes ${names.join(', ')}. Options such as dry_run go in the query.`;
  refuseFaults(
    unknown.map((column) => ({ column, problem: 'There is no such field here.', remedy })),
    'The request cannot be read',
    'bad-usage',
  );
}

export function listIn(fields: Record<string, unknown>, name: string): unknown[] {
  const list = fields[name];
  if (Array.isArray(list)) return list;
  throw new Refusal('bad-usage', `The body needs "${name}", as a list.`);
}
