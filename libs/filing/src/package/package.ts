import { writeWorkbook } from '#tables/workbook';
import { render } from '#tables/write';
import { type Proposal, isAdvisory } from '../rules/proposal';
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
} from '../sheets/rider-sheets';
import type { Schedule } from '../sheets/schedule';
import { dailyQuotesSheet, stripSheet } from '../sheets/strip-sheets';
import { type Origin, summaryPage } from './summary';

export interface PackageFile {
  readonly name: string;
  /** What it holds, for the list of files. */
  readonly note: string;
  readonly content: string | Uint8Array;
}

/** The tabs of the workbook: results first, then their workings. Empty ones are left out. */
const SCHEDULES: readonly ((proposal: Proposal) => Schedule)[] = [
  priceChangeSheet,
  riderServicesSheet,
  riderComponentsSheet,
  balanceSheet,
  datesSheet,
  gasCostsSheet,
  pricedPlanSheet,
  stripSheet,
  dailyQuotesSheet,
  projectedContinuitySheet,
  layersSheet,
  allocationSheet,
];

export async function packageOf(proposal: Proposal, origin: Origin): Promise<PackageFile[]> {
  const schedules = SCHEDULES.map((sheet) => sheet(proposal)).filter(({ rows }) => rows.length);
  return [
    {
      name: 'summary.html',
      note: `The ${isAdvisory(proposal) ? 'advisory letter' : 'summary of the application'}, to print`,
      content: summaryPage(proposal, origin),
    },
    {
      name: 'schedules.xlsx',
      note: 'The schedules and their workings',
      content: await writeWorkbook(schedules, origin),
    },
    {
      name: 'prices.csv',
      note: 'The utility price, to import once approved',
      content: await csvOf(utilityPriceSheet(proposal)),
    },
    {
      name: 'riders.csv',
      note: 'Rider C, to import once approved',
      content: await csvOf(riderSheet(proposal)),
    },
  ];
}

async function csvOf(sheet: Schedule): Promise<string> {
  let text = '';
  for await (const piece of render(sheet, 'csv')) text += String(piece);
  return text;
}
