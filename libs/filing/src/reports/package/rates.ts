import { WHAT_IF } from '#accounting/fact-kind';
import type { Reading } from '#projections/report';
import { type RateFiling, rateFiling } from '#tariffs/reports/rate-filing';
import type { Proposal } from '../../rules/proposal';
import { riderSheet } from '../sheets/rider-sheets';
import { type Schedule, schedule, whatIfOf } from '../sheets/schedule';

/** What the proposal does to rates and bills, starting from the handbook in force. */
export function ratesOf(
  reading: Reading,
  proposal: Proposal,
  handbook: string,
): Promise<RateFiling> {
  return rateFiling(reading, {
    handbook,
    quarter: proposal.request.quarter,
    oldPrice: proposal.price.old,
    newPrice: proposal.price.proposed,
    riders: riderSheet(proposal).rows,
    whatIf: proposal.request.order === WHAT_IF ? whatIfOf(proposal.request) : undefined,
  });
}

export function rateSchedules(proposal: Proposal, rates: RateFiling): Schedule[] {
  const sheets = {
    'Rate changes': rates.rateChanges,
    'Bill impacts': rates.billImpacts,
    'Rate derivation': rates.derivation,
  };
  return Object.entries(sheets).flatMap(([name, sheet]) =>
    sheet ? schedule(proposal, name, sheet) : [],
  );
}
