import type { Capability } from '#projections/capability';
import { controlBalances } from './kinds/control-balances';
import { REVIEW_SETTINGS } from './rules/settings';

/** The month-end review: findings, their acceptance, the tie-out and the sign-off. */
export const REVIEW: Capability = {
  kinds: [controlBalances],
  settings: REVIEW_SETTINGS,
  reports: async () => (await import('./reports/reports')).REVIEW_REPORTS,
};
