import { Refusal } from '#accounting/refusal';
import { DEFERRAL_EXPLAINERS, DEFERRAL_REPORTS } from '#deferrals/reports';
import { deferralContinuity } from '#deferrals/reports/continuity';
import { FILING_REPORTS } from '#filing/reports';
import { explainReport } from '#projections/explain/explain';
import { PGVA_EXPLAINERS } from '#projections/explain/pgva-explainers';
import type { Report } from '#projections/report';
import { continuity } from '#projections/reports/continuity';
import { corrections } from '#projections/reports/corrections';
import { gl } from '#projections/reports/gl';
import { log } from '#projections/reports/log';
import { inventory } from '#projections/reports/inventory';
import { journal } from '#projections/reports/journal';
import { recoveries } from '#projections/reports/recoveries';
import { trialBalance } from '#projections/reports/trial-balance';
import { trueUp } from '#projections/reports/true-up';
import { variance } from '#projections/reports/variance';
import { workpapersWith } from '#projections/workpapers/workpapers';
import { TARIFF_REPORTS } from '#tariffs/reports';

export const REPORTS: readonly Report[] = [
  continuity,
  inventory,
  variance,
  recoveries,
  journal,
  trialBalance,
  trueUp,
  corrections,
  gl,
  workpapersWith([deferralContinuity]),
  ...FILING_REPORTS,
  ...TARIFF_REPORTS,
  ...DEFERRAL_REPORTS,
  log,
  explainReport({ ...PGVA_EXPLAINERS, ...DEFERRAL_EXPLAINERS }),
];

export function reportNamed(name: string): Report {
  const report = REPORTS.find((each) => each.name === name);
  if (report) return report;
  throw new Refusal(
    'not-found',
    `There is no report ${JSON.stringify(name)}. Use one of: ${REPORTS.map((each) => each.name).join(', ')}.`,
  );
}
