import type { Fault } from '#tables/schema';
import { type Sentence, withFlags } from '#tables/sentence';

/** Programs match on these, so a code never changes its meaning. */
export type RefusalCode =
  | 'bad-usage'
  | 'bad-input'
  | 'not-found'
  | 'book-exists'
  | 'month-closed'
  | 'cannot-close'
  | 'cannot-sign-off'
  | 'cannot-true-up'
  | 'cannot-propose'
  | 'four-eyes'
  | 'seal-changed'
  | 'not-reached'
  | 'idempotency-conflict'
  | 'verify-failed';

/** An expected failure: the user can mend it, and nothing was posted. */
export class Refusal extends Error {
  constructor(
    readonly code: RefusalCode,
    readonly sentence: Sentence,
    readonly faults: readonly Fault[] = [],
  ) {
    super(withFlags(sentence));
  }
}

export function refuseFaults(
  faults: readonly Fault[],
  what: string,
  code: RefusalCode = 'bad-input',
): void {
  if (faults.length === 0) return;
  const count = faults.length === 1 ? '1 fault' : `${faults.length} faults`;
  throw new Refusal(code, `${what}: ${count} to mend.`, faults);
}
