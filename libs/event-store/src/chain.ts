import { hash } from 'node:crypto';
import { Refusal } from '#accounting/refusal';

/** A point in a book's history. Its hash covers every event up to it. */
export interface Seal {
  readonly position: number;
  readonly hash: string;
}

export const EMPTY: Seal = { position: 0, hash: '0'.repeat(64) };

export function extend(previous: Seal, body: string): Seal {
  return { position: previous.position + 1, hash: hash('sha256', previous.hash + body) };
}

export function formatSeal({ position, hash }: Seal): string {
  return `${position}:${hash}`;
}

export function parseSeal(text: string): Seal {
  const [, position, hash] = /^(\d{1,9}):([\da-f]{64})$/.exec(text.trim().toLowerCase()) ?? [];
  if (position && hash) return { position: Number(position), hash };
  throw new Refusal(
    'bad-usage',
    `${JSON.stringify(text)} is not a seal. Give a position, a colon and all 64 digits of the hash.`,
  );
}
