import { Refusal } from '#accounting/refusal';
import { deferralContinuity } from '#deferrals/reports/continuity';
import { DEFERRAL_EXPLAINERS, DEFERRAL_REPORTS } from '#deferrals/reports/reports';
import { FILING_REPORTS } from '#filing/reports/reports';
import { continuity } from '#pgva/reports/continuity';
import { PGVA_EXPLAINERS } from '#pgva/reports/explain/pgva-explainers';
import { inventory } from '#pgva/reports/inventory';
import { recoveries } from '#pgva/reports/recoveries';
import { trueUp } from '#pgva/reports/true-up';
import { variance } from '#pgva/reports/variance';
import { workpapersWith } from '#pgva/reports/workpapers/workpapers';
import { explainReport } from '#projections/explain/explain';
import type { Report } from '#projections/report';
import { corrections } from '#projections/reports/corrections';
import { gl } from '#projections/reports/gl';
import { journal } from '#projections/reports/journal';
import { log } from '#projections/reports/log';
import { trialBalance } from '#projections/reports/trial-balance';
import { TARIFF_REPORTS } from '#tariffs/reports/reports';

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
