import type { FastifyReply, FastifyRequest } from 'fastify';
import { Rejection } from '../problem';
import type { Settings } from '../settings';

export const COOKIE = 'qram_session';

const VALUE = new RegExp(`(?:^|;) *${COOKIE}=([\\w-]+)`);

export function sessionSecret(request: FastifyRequest): string | undefined {
  return VALUE.exec(request.headers.cookie ?? '')?.[1];
}

export function setSessionCookie(
  reply: FastifyReply,
  { publicUrl }: Settings,
  secret: string,
  expires: Date,
): void {
  // The header need not come from a trusted proxy: a false one only makes the cookie stricter.
  const scheme = publicUrl ?? String(reply.request.headers['x-forwarded-proto']);
  const seconds = Math.max(0, Math.floor((expires.getTime() - Date.now()) / 1000));
  const secure = scheme.startsWith('https') ? '; Secure' : '';
  reply.header(
    'set-cookie',
    `${COOKIE}=${secret}; Path=/; Max-Age=${seconds}; HttpOnly; SameSite=Strict${secure}`,
  );
}

/**
 * SameSite lets in other ports and subdomains. Their pages cannot add a header without a CORS
 * preflight, which this server never grants.
 */
export function checkSameOrigin({ headers }: FastifyRequest): void {
  if (headers['x-requested-with'] && (headers['sec-fetch-site'] ?? 'same-origin') === 'same-origin')
    return;
  throw new Rejection(
    'csrf',
    'A write signed in by cookie must come from this site, with the header X-Requested-With.',
  );
}
