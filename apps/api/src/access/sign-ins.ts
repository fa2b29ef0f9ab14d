import type { Sql } from '#database/database';
import { Rejection } from '../problem';
import { type Identity, UnknownCredential, digest, newSecret } from './identity';

export const LINK_MINUTES = 30;

async function record(sql: Sql, kind: 'link' | 'session', identity: Identity): Promise<string> {
  const { actor, role, books, token, expires } = identity;
  const secret = newSecret();
  await sql.query(
    `WITH swept AS (DELETE FROM sign_ins WHERE expires < now() - interval '1 day')
     INSERT INTO sign_ins VALUES ($1, $2, $3, $4, $5, $6, $7)`,
    [digest(secret), kind, actor, role, books, token, expires],
  );
  return secret;
}

/** Whoever can start the server holds the database already, so the link makes them an admin. */
export function createLinkCode(sql: Sql, actor: string): Promise<string> {
  const expires = new Date(Date.now() + LINK_MINUTES * 60_000);
  return record(sql, 'link', { actor, role: 'admin', books: null, token: null, expires });
}

export async function redeemLinkCode(sql: Sql, code: string): Promise<Identity> {
  const [found] = await sql.query<Identity>(
    `DELETE FROM sign_ins WHERE hash = $1 AND kind = 'link' AND expires > now()
     RETURNING actor, role, books, token, expires`,
    [digest(code)],
  );
  if (found) return found;
  throw new UnknownCredential(
    'This link has been used, or has expired. "qram serve --link" prints another.',
  );
}

export function startSession(sql: Sql, identity: Identity): Promise<string> {
  return record(sql, 'session', identity);
}

export async function endSession(sql: Sql, secret: string): Promise<void> {
  await sql.query('UPDATE sign_ins SET expires = now() WHERE hash = $1', [digest(secret)]);
}

export async function sessionIdentity(sql: Sql, secret: string): Promise<Identity> {
  const [found] = await sql.query<Identity & { live: boolean }>(
    `SELECT s.actor, s.role, s.books, s.token, s.expires, s.expires > now() AND revoked IS NULL AS live
     FROM sign_ins AS s LEFT JOIN tokens ON id = s.token WHERE s.hash = $1 AND kind = 'session'`,
    [digest(secret)],
  );
  if (!found) throw new UnknownCredential('This session is not known here. Sign in again.');
  if (found.live) return found;
  throw new Rejection('unauthenticated', 'This session has ended. Sign in again.');
}
