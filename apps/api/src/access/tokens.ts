import { randomBytes } from 'node:crypto';
import { Refusal, refuseFaults } from '#accounting/refusal';
import { BOOK_ID } from '#accounting/settings';
import type { Sql } from '#database/database';
import type { Answer } from '#ledger/answer';
import type { Cells, Fault } from '#tables/schema';
import { Rejection } from '../problem';
import {
  type Identity,
  PROVIDER_PREFIX,
  type Role,
  UnknownCredential,
  digest,
  newSecret,
} from './identity';

export const TOKEN_PREFIX = 'qram_';

const NAME = /^[\p{L}\d][\p{L}\d ._@+'-]{0,99}$/u;
const PROVIDER_NAME = new RegExp(`^${PROVIDER_PREFIX}[!-~]{1,255}$`);
const SECONDS = { s: 1, m: 60, h: 3600, d: 86_400 };

const inUtc = (column: string) =>
  `to_char(${column} AT TIME ZONE 'UTC', 'YYYY-MM-DD"T"HH24:MI"Z"') AS ${column}`;
const STATE = `CASE WHEN revoked IS NOT NULL THEN 'revoked' WHEN expires <= now() THEN 'expired' ELSE 'active' END`;
const LISTED = `id, actor AS name, role, coalesce(array_to_string(books, ' '), '*') AS books,
  ${inUtc('created')}, ${inUtc('expires')}, ${STATE} AS state`;

export interface NewToken {
  readonly name: string;
  readonly role: Role;
  readonly books?: readonly string[];
  /** A length of time such as `90d`, or a date. */
  readonly expires: string;
}

export async function createToken(
  sql: Sql,
  { name: written, role, books, expires }: NewToken,
): Promise<{ secret: string; summary: string }> {
  const name = written.normalize('NFC').trim().replace(/\s+/g, ' ');
  const until = expiryOf(expires);
  const faults: Fault[] = [];
  const fault = (column: string, value: string, problem: string, remedy: string) =>
    faults.push({ column, value, problem, remedy });
  if (!NAME.test(name) && !PROVIDER_NAME.test(name))
    fault('name', name, 'This cannot be a name.', "Use letters, digits, spaces and . _ @ + ' -");
  for (const book of books ?? [])
    if (!BOOK_ID.test(book))
      fault('--books', book, 'This cannot be the id of a book.', '"qram books" lists them.');
  if (!until)
    fault('--expires', expires, 'This is not a time to come.', 'Write 90d, 12h, 30m or a date.');
  refuseFaults(faults, 'No token was made', 'bad-usage');
  const secret = TOKEN_PREFIX + newSecret();
  const id = randomBytes(4).toString('hex');
  const actor = await spellingOf(sql, name);
  await sql.query(
    'INSERT INTO tokens (id, hash, actor, role, books, expires) VALUES ($1, $2, $3, $4, $5, $6)',
    [id, digest(secret), actor, role, books, until],
  );
  const scope = `${role} of ${books?.join(', ') ?? 'every book'}`;
  const end = until?.toISOString().replace(/:[^:]+$/, 'Z') ?? '';
  return { secret, summary: `Token ${id} is for ${actor}, as ${scope}, until ${end}.` };
}

function expiryOf(text: string): Date | undefined {
  const [, count, unit] = /^(\d{1,5})([smhd])$/.exec(text) ?? [];
  const time = count
    ? Date.now() + Number(count) * SECONDS[unit as keyof typeof SECONDS] * 1000
    : Date.parse(`${text}T00:00Z`);
  const until = time > Date.now() ? new Date(time) : undefined;
  // Date would quietly turn 30 February into March.
  return count || until?.toISOString().startsWith(`${text}T`) ? until : undefined;
}

/** "First Last" and "first.last" are one person, who must not get past four eyes with a second token. */
async function spellingOf(sql: Sql, name: string): Promise<string> {
  const folded = (text: string) =>
    text.startsWith(PROVIDER_PREFIX)
      ? text
      : text
          .normalize('NFKD')
          .toLowerCase()
          .replace(/[^\p{L}\d]/gu, '');
  const known = await sql.query<{ actor: string }>('SELECT actor FROM tokens ORDER BY created');
  return known.find(({ actor }) => folded(actor) === folded(name))?.actor ?? name;
}

export async function listTokens(sql: Sql): Promise<Answer> {
  return listing('Tokens', await sql.query(`SELECT ${LISTED} FROM tokens ORDER BY tokens.created`));
}

/** One token by its id, or all of a person's by their name. */
export async function revokeTokens(sql: Sql, idOrName: string): Promise<Answer> {
  const rows = await sql.query<Cells>(
    `UPDATE tokens SET revoked = coalesce(revoked, now()) WHERE id = $1 OR actor = $2 OR hash = $3
     RETURNING ${LISTED}`,
    [idOrName, await spellingOf(sql, idOrName), digest(idOrName)],
  );
  if (rows.length) return listing('Tokens revoked', rows);
  throw new Refusal('not-found', 'No token has that id or name. "qram token list" shows them.');
}

function listing(title: string, rows: Cells[]): Answer {
  const names = ['id', 'name', 'role', 'books', 'created', 'expires', 'state'];
  return { envelope: {}, sheet: { title, columns: names.map((name) => ({ name })), rows } };
}

export async function tokenIdentity(sql: Sql, secret: string): Promise<Identity> {
  const [found] = await sql.query<Identity & { state: string }>(
    `SELECT actor, role, books, expires, id AS token, ${STATE} AS state FROM tokens WHERE hash = $1`,
    [digest(secret)],
  );
  if (!found) throw new UnknownCredential('This token is not known here.');
  if (found.state === 'active') return found;
  throw new Rejection('unauthenticated', `This token is ${found.state}. Ask for a new one.`);
}
