import { under } from '#accounting/rules';
import type { Capability } from '#projections/capability';
import { quotes, supplyPlan, volumeForecast } from './kinds/forecasts';
import { spentLayerWarnings } from './rules/layers';

/** The quarterly filing: the next utility price and Rider C, from forecasts. */
export const FILING: Capability = {
  kinds: [quotes, supplyPlan, volumeForecast],
  cautions: (book, month) => under('warning', 'riders', spentLayerWarnings(book, month)),
  reports: async () => (await import('./reports/reports')).FILING_REPORTS,
};
