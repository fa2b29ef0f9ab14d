import { WHAT_IF } from '#accounting/what-if';
import { type Tab, liveWorkbook } from '#projections/live-workbook';
import type { Sheet } from '#tables/schema';
import { render } from '#tables/write/write';
import { type Proposal, isAdvisory } from '../../rules/proposal';
import { allocationSheet, balanceSheet, projectedContinuitySheet } from '../sheets/balance-sheets';
import { datesSheet } from '../sheets/dates-sheet';
import {
  gasCostsSheet,
  priceChangeSheet,
  pricedPlanSheet,
  utilityPriceSheet,
} from '../sheets/price-sheets';
import {
  layersSheet,
  riderComponentsSheet,
  riderServicesSheet,
  riderSheet,
  volumeForecastSheet,
} from '../sheets/rider-sheets';
import { dailyQuotesSheet, stripSheet } from '../sheets/strip-sheets';
import { type NextRates, rateSchedules } from './rates';
import { type Origin, summaryPage } from './summary';

export interface PackageFile {
  readonly name: string;
  /** What it holds, for the list of files. */
  readonly note: string;
  readonly content: string | Uint8Array;
}

/** The tabs of the workbook: results first, then their workings. Empty ones are left out. */
const SCHEDULES: readonly ((proposal: Proposal) => Tab)[] = [
  priceChangeSheet,
  riderServicesSheet,
  riderComponentsSheet,
  balanceSheet,
  datesSheet,
  gasCostsSheet,
  pricedPlanSheet,
  stripSheet,
  dailyQuotesSheet,
  volumeForecastSheet,
  projectedContinuitySheet,
  layersSheet,
  allocationSheet,
];

export async function packageOf(
  proposal: Proposal,
  origin: Origin,
  rates?: NextRates,
): Promise<PackageFile[]> {
  const schedules = [
    ...SCHEDULES.map((sheet) => sheet(proposal)),
    ...(rates ? rateSchedules(proposal, rates) : []),
  ].filter(({ rows }) => rows.length);
  const use = proposal.request.order === WHAT_IF ? 'as a what-if' : 'to import once approved';
  return [
    {
      name: 'summary.html',
      note: `The ${isAdvisory(proposal) ? 'advisory letter' : 'summary of the application'}, to print`,
      content: summaryPage(proposal, origin),
    },
    {
      name: 'schedules.xlsx',
      note: 'The schedules and their workings',
      content: await liveWorkbook(schedules, origin),
    },
    {
      name: 'prices.csv',
      note: `The utility price, ${use}`,
      content: await csvOf(utilityPriceSheet(proposal)),
    },
    {
      name: 'riders.csv',
      note: `Rider C, ${use}`,
      content: await csvOf(riderSheet(proposal)),
    },
    ...(rates ? await rateFiles(rates, use) : []),
  ];
}

async function rateFiles(
  { id, handbook, notices }: NextRates,
  use: string,
): Promise<PackageFile[]> {
  return [
    {
      name: 'handbook.csv',
      note: `The rates of ${id}, ${use}`,
      content: await csvOf(handbook),
    },
    ...notices.map(({ file, rateClass, service, html }) => ({
      name: `notices/${file}`,
      note: `The notice to class ${rateClass}, ${service}`,
      content: html,
    })),
  ];
}

async function csvOf(sheet: Sheet): Promise<string> {
  let text = '';
  for await (const piece of render(sheet, 'csv')) text += String(piece);
  return text;
}
