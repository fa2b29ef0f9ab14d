import type { FactKind } from '#accounting/fact-kind';
import { adjustments } from './kinds/adjustments';
import { allocators, interestRates, prices, riders } from './kinds/approvals';
import { deliveries } from './kinds/deliveries';
import { purchases } from './kinds/purchases';
import { benchmarks, storage } from './kinds/readings';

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
