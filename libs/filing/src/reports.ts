import type { Report } from '#projections/report';
import { PRICE_OPTIONS, RIDER_OPTIONS } from './options';
import { readFiling, readProposal } from './read-filing';
import { riderSchedule } from './rider-schedule';
import { type Pricing, type Proposal, proposePrice, quote } from './rules/proposal';
import { allocationSheet, balanceSheet, projectedContinuitySheet } from './sheets/balance-sheets';
import { priceChangeSheet, pricedPlanSheet, utilityPriceSheet } from './sheets/price-sheets';
import { layersSheet, riderSheet } from './sheets/rider-sheets';
import type { Schedule } from './sheets/schedule';
import { stripSheet } from './sheets/strip-sheets';

const example = '--quarter 2014-01 --strip-end 2013-11-27';

/** It needs only the quotes and the supply plan. */
function ofPrice(name: string, note: string, sheet: (pricing: Pricing) => Schedule): Report {
  const run: Report['run'] = async (reading) => sheet(await readFiling(reading, proposePrice));
  return { name, note, example, options: PRICE_OPTIONS, run };
}

function ofRider(name: string, note: string, sheet: (proposal: Proposal) => Schedule): Report {
  const run: Report['run'] = async (reading) => sheet(await readProposal(reading));
  return { name, note, example, options: RIDER_OPTIONS, run };
}

export const FILING_REPORTS: readonly Report[] = [
  ofPrice('utility-price', 'The price proposed for a quarter, as a prices row.', utilityPriceSheet),
  ofRider('rider', 'The Rider C proposed for a quarter, as riders rows.', riderSheet),
  {
    name: 'strip',
    note: 'The 21-day mean of each index and delivery month.',
    example,
    options: PRICE_OPTIONS,
    run: async (reading) => stripSheet(await readFiling(reading, quote)),
  },
  ofPrice('priced-plan', 'The 12 months of the supply plan, at the strip.', pricedPlanSheet),
  ofPrice(
    'price-change',
    'The old and the proposed price, by part and in three units.',
    priceChangeSheet,
  ),
  ofRider('projected-continuity', 'The PGVA, closed on the forecasts.', projectedContinuitySheet),
  ofRider('balance-to-clear', 'The projected balance behind a proposed rider.', balanceSheet),
  ofRider('layers', 'The layers that add up to a proposed rolling rider.', layersSheet),
  ofRider('allocation', 'How a proposed rider shares the balance among classes.', allocationSheet),
  riderSchedule,
];
