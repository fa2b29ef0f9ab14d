import { billCalculation } from './bill';
import { billImpacts } from './bill-impacts';
import type { Calculation } from './calculation';
import { handbookList } from './handbooks';
import { rateChangeSummary } from './rate-changes';
import { rateDerivation } from './rate-derivation';
import { revenueProof } from './revenue-proof';

/** Run one without a book on `new Shelf()`. */
export const CALCULATIONS: readonly Calculation[] = [
  handbookList,
  billCalculation,
  billImpacts,
  rateChangeSummary,
  revenueProof,
  rateDerivation,
];
