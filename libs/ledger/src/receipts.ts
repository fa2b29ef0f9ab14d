import { Refusal } from '#accounting/refusal';
import type { Sql } from '#database/database';
import type { Answer } from './answer';

export interface Idempotency {
  readonly key: string;
  /** The same for two requests only if they are the same request. */
  readonly fingerprint: string;
}

/** The first answer given under this key. It commits with its command, so neither exists alone. */
export async function findReceipt(
  sql: Sql,
  book: string,
  { key, fingerprint }: Idempotency,
): Promise<Answer | undefined> {
  const [receipt] = await sql.query<{ fingerprint: string; answer: string }>(
    'SELECT fingerprint, answer FROM receipts WHERE book = $1 AND key = $2',
    [book, key],
  );
  if (receipt && receipt.fingerprint !== fingerprint) {
    throw new Refusal(
      'idempotency-conflict',
      'This idempotency key was used for another request. Use a new key.',
    );
  }
  return receipt && (JSON.parse(receipt.answer) as Answer);
}

export async function saveReceipt(
  sql: Sql,
  book: string,
  { key, fingerprint }: Idempotency,
  answer: Answer,
): Promise<void> {
  await sql.query('INSERT INTO receipts VALUES ($1, $2, $3, $4)', [
    book,
    key,
    fingerprint,
    JSON.stringify(answer),
  ]);
}
