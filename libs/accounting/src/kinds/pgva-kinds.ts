import { adjustments } from './adjustments';
import { allocators, interestRates, prices, riders } from './approvals';
import { deliveries } from './deliveries';
import type { FactKind } from './fact-kind';
import { purchases } from './purchases';
import { benchmarks, storage } from './readings';

/** An import posts its tables in this order, so a purchase is judged against the price beside it. */
export const PGVA_KINDS: readonly FactKind[] = [
  prices,
  interestRates,
  riders,
  allocators,
  benchmarks,
  purchases,
  deliveries,
  adjustments,
  storage,
];
