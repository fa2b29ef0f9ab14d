import { hash } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { type Command, CommandBus } from '@nestjs/cqrs';
import { Refusal } from '#accounting/refusal';
import type { Answer } from '#ledger/answer';
import type { Idempotency } from '#ledger/receipts';
import type { WriteRequest } from '#ledger/write-path';
import type { Request } from './operation';
import type { Upload } from './uploads';

/** Turns a request into a command on the bus. */
@Injectable()
export class Writer {
  private readonly turns = new Map<string | undefined, Promise<unknown>>();

  constructor(private readonly bus: CommandBus) {}

  run(
    request: Request,
    command: (write: WriteRequest) => Command<Answer>,
    uploads: readonly Upload[] = [],
  ): Promise<Answer> {
    const { options, identity, headers } = request;
    const { book = options.book } = request.params as { book?: string };
    if (headers['if-match'])
      throw new Refusal('bad-usage', 'If-Match is not read. Name the seal in expect_seal.');
    const message = command({
      book,
      actor: identity.actor,
      dryRun: options.dry_run === 'true',
      expectSeal: options.expect_seal,
      idempotency: idempotencyOf(request, uploads),
    });
    return this.inTurn(book, () => this.bus.execute(message));
  }

  /** Waiting here, and not on the book's row, leaves the pool's connections to other books. */
  private inTurn(book: string | undefined, work: () => Promise<Answer>): Promise<Answer> {
    const turn = (this.turns.get(book) ?? Promise.resolve()).then(work, work);
    this.turns.set(book, turn);
    return turn.finally(() => {
      if (this.turns.get(book) === turn) this.turns.delete(book);
    });
  }
}

function idempotencyOf(request: Request, uploads: readonly Upload[]): Idempotency | undefined {
  const { method, routeOptions, params, options, identity, bodyHash, headers } = request;
  const key = headers['idempotency-key'];
  if (key === undefined) return undefined;
  if (typeof key !== 'string' || !/^[ -~]{1,255}$/.test(key))
    throw new Refusal('bad-usage', 'An Idempotency-Key is 1 to 255 ASCII characters. Use a UUID.');
  // A multipart body has a new boundary on each retry, so its files stand for it.
  const files = uploads.map(({ field, name, sha256 }) => [field, name, sha256]);
  const whole = [method, routeOptions.url, params, options, identity.actor, bodyHash, files];
  return { key, fingerprint: hash('sha256', JSON.stringify(whole)) };
}

/** Every write takes a reason, but a caller must not think that auditors will see it where they won't. */
export function withoutReason({ options }: Request, answer: Answer): Answer {
  if (!options.reason) return answer;
  return { ...answer, warnings: [...(answer.warnings ?? []), 'This command records no reason.'] };
}
