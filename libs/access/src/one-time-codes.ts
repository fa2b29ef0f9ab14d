import { randomBytes } from 'node:crypto';
import type { Sql } from '#database/database';
import { digest } from './identity';
import { type Row, record } from './people';

const RECOVERY_CODES = 10;

/** After so many wrong codes in a row, only a recovery code or a reset lets someone in. */
const MOST_WRONG_CODES = 100;

/** From an authenticator app, or a recovery code. */
export interface TypedCode {
  readonly text: string;
  /** When it came, since checking the password beside it takes a while. */
  readonly at: number;
}

/** For the SET of an UPDATE of people. */
export const NO_FACTOR = `factor_secret = NULL, recovery_codes = '{}', wrong_codes = 0`;

const bare = (text: string) => text.replace(/[\s-]/g, '').toLowerCase();

/** RFC 6238 as every app reads it: six digits of SHA-1, for 30 seconds. */
export async function newFactor(label: string): Promise<{ secret: string; uri: string }> {
  const { TOTP } = await import('otpauth');
  const factor = new TOTP({ issuer: 'Gas cost ledger', label });
  return { secret: factor.secret.base32, uri: factor.toString() };
}

/** The half minute for which the code is right, if that is the one in which it came. */
export async function stepOf(secret: string, { text, at }: TypedCode): Promise<number | undefined> {
  const token = bare(text);
  if (!/^\d{6}$/.test(token)) return undefined;
  const { TOTP } = await import('otpauth');
  const factor = new TOTP({ secret });
  const isRight = factor.validate({ token, timestamp: at, window: 0 }) === 0;
  return isRight ? factor.counter({ timestamp: at }) : undefined;
}

/** Each has 112 random bits, so a quick hash is enough. They replace any earlier ones. */
export async function newRecoveryCodes(tx: Sql, actor: string): Promise<string[]> {
  const codes = Array.from({ length: RECOVERY_CODES }, () => randomBytes(14).toString('hex'));
  await tx.query('UPDATE people SET recovery_codes = $2 WHERE actor = $1', [
    actor,
    codes.map(digest),
  ]);
  return codes.map((code) => code.replace(/.{4}(?!$)/g, '$&-'));
}

/** Uses the code up, or counts it as wrong and says why. Either must be committed. */
export async function spendCode(tx: Sql, row: Row, code: TypedCode): Promise<string | undefined> {
  const { actor, factor_secret, factor_step, recovery_codes, wrong_codes } = row;
  const left = recovery_codes.filter((each) => each !== digest(bare(code.text)));
  const isRecovery = left.length < recovery_codes.length;
  if (!isRecovery && wrong_codes >= MOST_WRONG_CODES)
    return 'There were too many wrong codes. Use a recovery code, or ask an admin to reset your second factor.';
  const step = (factor_secret && (await stepOf(factor_secret, code))) || 0;
  if (!isRecovery && step <= factor_step) {
    await tx.query('UPDATE people SET wrong_codes = wrong_codes + 1 WHERE actor = $1', [actor]);
    return 'That code is wrong, or has been used. Wait for the next one in your app, or use a recovery code.';
  }
  await tx.query(
    'UPDATE people SET factor_step = $2, recovery_codes = $3, wrong_codes = 0 WHERE actor = $1',
    [actor, Math.max(step, factor_step), left],
  );
  if (isRecovery)
    await record(tx, actor, `Used a recovery code, and has ${left.length} left`, actor);
  return undefined;
}
