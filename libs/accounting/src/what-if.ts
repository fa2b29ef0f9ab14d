import type { Fact } from './events';
import type { Reject } from './fact-kind';

/** The order on every row that comes from a shocked forecast. */
export const WHAT_IF = 'WHAT-IF';

export function isWhatIf(order = ''): boolean {
  return /^what[-\s]?if\b/i.test(order);
}

export function refuseWhatIf(column: string): (fact: Fact, reject: Reject) => void {
  return (fact, reject) => {
    if (isWhatIf(fact[column]))
      reject(
        column,
        'This row comes from a what-if, and was never approved.',
        'Make the filing again without a shock, and import what is approved.',
      );
  };
}
