import { billCalculation } from './calculations/bill';
import { billImpacts } from './calculations/bill-impacts';
import type { Calculation } from './calculations/calculation';
import { handbookList } from './calculations/handbooks';
import { rateChangeSummary } from './calculations/rate-changes';
import { rateDerivation } from './calculations/rate-derivation';
import { revenueProof } from './calculations/revenue-proof';

/** Run one without a book on `new Shelf()`. */
export const CALCULATIONS: readonly Calculation[] = [
  handbookList,
  billCalculation,
  billImpacts,
  rateChangeSummary,
  revenueProof,
  rateDerivation,
];
