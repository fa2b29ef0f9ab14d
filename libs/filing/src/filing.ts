import type { Capability } from '#projections/capability';
import { quotes, supplyPlan, volumeForecast } from './kinds/forecasts';
import { spentLayerWarnings } from './rules/layers';

/** The quarterly filing: the next utility price and Rider C, from forecasts. */
export const FILING: Capability = {
  kinds: [quotes, supplyPlan, volumeForecast],
  cautions: spentLayerWarnings,
  reports: async () => (await import('./reports/reports')).FILING_REPORTS,
};
