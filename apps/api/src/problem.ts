import { STATUS_CODES } from 'node:http';
import type { FastifyReply } from 'fastify';
import { Refusal, type RefusalCode } from '#accounting/refusal';
import { DatabaseFailure } from '#database/failure';
import { withFlags } from '#tables/sentence';

const REFUSALS: Record<RefusalCode, number> = {
  'bad-usage': 400,
  'bad-input': 422,
  'not-found': 404,
  'book-exists': 409,
  'month-closed': 409,
  'cannot-close': 409,
  'cannot-true-up': 409,
  'cannot-propose': 409,
  'four-eyes': 403,
  'seal-changed': 409,
  'not-reached': 409,
  'idempotency-conflict': 409,
  'verify-failed': 409,
};

const REJECTIONS = {
  unauthenticated: 401,
  forbidden: 403,
  csrf: 403,
  'too-large': 413,
  'unsupported-media-type': 415,
  'rate-limited': 429,
  'provider-unreachable': 503,
  'disk-full': 507,
};

/** A failure that only HTTP has. The ledger's own are `Refusal`s. */
export class Rejection extends Error {
  constructor(
    readonly code: keyof typeof REJECTIONS,
    message: string,
    readonly headers: Readonly<Record<string, string>> = {},
  ) {
    super(message);
  }
}

export const noSuchRoute = (): Refusal =>
  new Refusal('not-found', 'There is no such route. See /api/v1/openapi.json.');

export const tooLarge = (): Rejection =>
  new Rejection('too-large', 'The request is larger than this server takes. Send it in parts.');

export const unsupported = (wanted: string): Rejection =>
  new Rejection('unsupported-media-type', `Send the body as ${wanted}.`);

function classify(error: unknown): [status: number, code: string, detail: string] {
  if (error instanceof Refusal) return [REFUSALS[error.code], error.code, error.message];
  if (error instanceof Rejection) return [REJECTIONS[error.code], error.code, error.message];
  // Its message names the database's address, which is for the log and not for any caller.
  if (error instanceof DatabaseFailure) {
    const full = error.code === 'database-disk-full';
    const cause = full ? 'has a full disk' : 'cannot be used now';
    const detail = `The database ${cause}. A command is saved whole or not at all: try again, with the same Idempotency-Key.`;
    return [full ? 507 : 503, error.code, detail];
  }
  const { statusCode, status = statusCode } = error as { statusCode?: number; status?: number };
  if (status === 413) return classify(tooLarge());
  if (status === 415) return classify(unsupported('one of the types in /api/v1/openapi.json'));
  if (status && status < 500) return [400, 'bad-usage', 'The request is not well-formed HTTP.'];
  return [500, 'internal', 'This is a fault in qram, not in your input. It is in the log.'];
}

/** Answers with RFC 9457 problem details. */
export function sendProblem(reply: FastifyReply, error: unknown): void {
  const [status, code, detail] = classify(error);
  reply.request.failure = { code, cause: status >= 500 ? error : undefined };
  if (error instanceof Rejection) reply.headers(error.headers);
  if (status === 401) reply.header('www-authenticate', 'Bearer');
  if (status === 503) reply.header('retry-after', '1');
  const refusal = error instanceof Refusal ? error : undefined;
  const sentences = { detail: refusal?.sentence ?? detail, faults: refusal?.faults ?? [] };
  const faults = sentences.faults.map((fault) => ({
    ...fault,
    problem: withFlags(fault.problem),
    remedy: withFlags(fault.remedy),
  }));
  const problem = { title: STATUS_CODES[status], status, code, detail, faults, sentences };
  void reply
    .removeHeader('etag')
    .code(status)
    .type('application/problem+json')
    .send(JSON.stringify({ ...problem, request_id: reply.request.id }));
}
