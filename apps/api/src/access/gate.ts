import type { FastifyRequest } from 'fastify';
import { RateLimiterMemory } from 'rate-limiter-flexible';
import type { Sql } from '#database/database';
import type { Operation } from '../operation';
import { Rejection } from '../problem';
import type { Settings } from '../settings';
import { checkSameOrigin, sessionSecret } from './cookie';
import { type Identity, UnknownCredential, rolesThatMay } from './identity';
import { jwtVerifier } from './provider';
import { sessionIdentity } from './sign-ins';
import { TOKEN_PREFIX, tokenIdentity } from './tokens';

/** Who is asking, how often, and whether they may. It runs before any body is read. */
export class Gate {
  private readonly requests: RateLimiterMemory;
  private readonly failures: RateLimiterMemory;
  private readonly verifyJwt?: (jwt: string) => Promise<Identity>;

  constructor(
    private readonly sql: Sql,
    { requestsPerMinute, failuresPerMinute, provider }: Settings,
  ) {
    this.requests = new RateLimiterMemory({ points: requestsPerMinute, duration: 60 });
    this.failures = new RateLimiterMemory({ points: failuresPerMinute, duration: 60 });
    this.verifyJwt = provider && jwtVerifier(provider);
  }

  async admit(request: FastifyRequest, { needs, everyBook }: Operation): Promise<void> {
    if (needs === 'nothing') return;
    const identity = await this.counting(request, this.identify(request));
    request.identity = identity;
    await spend(this.requests, identity.actor, 'requests');
    if (!request.headers.authorization && !['GET', 'HEAD'].includes(request.method))
      checkSameOrigin(request);
    const { book } = request.params as { book?: string };
    if (identity.books && (everyBook || (book !== undefined && !identity.books.includes(book)))) {
      const books = identity.books.join(', ') || 'none';
      throw new Rejection('forbidden', `Your access is limited to these books: ${books}.`);
    }
    // The query is not yet checked, so only the plainest spelling of a dry run counts here.
    const preview =
      needs === 'approve' && (request.query as { dry_run?: unknown }).dry_run === 'true';
    const roles = rolesThatMay(preview ? 'preview' : needs);
    if (!roles.includes(identity.role)) {
      throw new Rejection(
        'forbidden',
        `This needs the role ${roles.join(' or ')}, and yours is ${identity.role}.`,
      );
    }
  }

  async identify(request: FastifyRequest): Promise<Identity> {
    const { authorization } = request.headers;
    const session = sessionSecret(request);
    if (!authorization && session) return sessionIdentity(this.sql, session);
    const [, secret] = /^Bearer +(\S+)$/i.exec(authorization ?? '') ?? [];
    if (!secret)
      throw new Rejection('unauthenticated', 'Sign in, or send "Authorization: Bearer TOKEN".');
    return this.verifyJwt && !secret.startsWith(TOKEN_PREFIX)
      ? this.verifyJwt(secret)
      : tokenIdentity(this.sql, secret);
  }

  /** Counts guesses by address. Good credentials still pass, so nobody can lock an office out. */
  async counting(request: FastifyRequest, attempt: Promise<Identity>): Promise<Identity> {
    try {
      return await attempt;
    } catch (error) {
      if (error instanceof UnknownCredential)
        await spend(this.failures, request.ip, 'failed sign-ins');
      throw error;
    }
  }
}

async function spend(limiter: RateLimiterMemory, key: string, what: string): Promise<void> {
  const { consumedPoints, msBeforeNext } = await limiter.penalty(key);
  if (consumedPoints <= limiter.points) return;
  const seconds = String(Math.max(1, Math.ceil(msBeforeNext / 1000)));
  throw new Rejection('rate-limited', `There are too many ${what}. Wait ${seconds} s.`, {
    'retry-after': seconds,
  });
}
