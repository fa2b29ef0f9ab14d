import { type Decimal, ZERO, decimal, sum } from '#accounting/decimal';
import type { Fact } from '#accounting/events';
import { cell } from '#accounting/fact-kind';
import { Refusal, refuseFaults } from '#accounting/refusal';
import type { Price } from '#pgva/rules/terms';
import type { Fault } from '#tables/schema';

/** Rows of `cost-pools` and `cost-allocators`. */
export interface CostStudy {
  readonly pools: readonly Fact[];
  readonly allocators: readonly Fact[];
}

/** The allocator that holds the volume on which each charge is billed. */
export const VOLUME_OF: Readonly<Record<string, string>> = {
  gas_supply: 'sales',
  transportation: 'transportation',
  load_balancing: 'deliveries',
  delivery: 'deliveries',
};

export function partsOf({ total, parts }: Price) {
  const { transportation = ZERO, loadBalancing = ZERO } = parts ?? {};
  return {
    commodity: total.minus(transportation).minus(loadBalancing),
    transportation,
    loadBalancing,
  };
}

interface Cost {
  readonly inputs: readonly string[];
  /** One of the consequential costs in paragraph 8 of the 2008 mechanism. */
  readonly knockOn?: true;
  dollars(pool: Fact, price: Price): Decimal;
}

const valueOf = (pool: Fact, dollarsPer103M3: Decimal) =>
  decimal(pool.volume_m3).times(dollarsPer103M3).div(1000);

const carryingCost = (pool: Fact, { total }: Price) =>
  valueOf(pool, total).times(decimal(pool.annual_percent)).div(100);

const gasBought = (part: keyof ReturnType<typeof partsOf>): Cost => ({
  inputs: ['volume_m3'],
  dollars: (pool, price) => valueOf(pool, partsOf(price)[part]),
});

const GAS_NOT_SOLD: Cost = {
  inputs: ['volume_m3'],
  knockOn: true,
  dollars: (pool, { total }) => valueOf(pool, total),
};

export const COSTS: Readonly<Record<string, Cost>> = {
  fixed: { inputs: ['amount'], dollars: (pool) => decimal(pool.amount) },
  commodity: gasBought('commodity'),
  transportation: gasBought('transportation'),
  'load-balancing': gasBought('loadBalancing'),
  'storage-carrying': {
    inputs: ['volume_m3', 'annual_percent'],
    knockOn: true,
    dollars: carryingCost,
  },
  'working-cash': {
    inputs: ['volume_m3', 'annual_percent', 'lag_days'],
    knockOn: true,
    dollars: (pool, price) => carryingCost(pool, price).times(decimal(pool.lag_days)).div(365),
  },
  'unaccounted-for': GAS_NOT_SOLD,
  'company-use': GAS_NOT_SOLD,
  'storage-loss': GAS_NOT_SOLD,
};

/** A class's share of a pool. Nothing is rounded. */
export interface Share {
  readonly pool: Fact;
  readonly dollars: Decimal;
  readonly volumeM3: Decimal;
  readonly centsPerM3: Decimal;
}

export function sharesOf(study: CostStudy, rateClass: string, price?: Price): Share[] {
  return study.pools.map((pool) => {
    const cost = costOf(pool, price);
    const allocator = cell(pool, 'allocator');
    const whole = weightOf(study, allocator);
    const weight = weightOf(study, allocator, rateClass);
    const volumeM3 = weightOf(study, volumeNameOf(pool), rateClass);
    // Shared by the volume that pays it, a pool has one rate, even for a class with no customers.
    const centsPerM3 =
      allocator === volumeNameOf(pool)
        ? cost.times(100).div(whole)
        : weight.isZero()
          ? ZERO
          : cost.times(weight).times(100).div(whole.times(volumeM3));
    return { pool, dollars: cost.times(weight).div(whole), volumeM3, centsPerM3 };
  });
}

/** The sum is rounded by the caller, not its terms: that is how Schedule 7 adds up. */
export function chargeOf(shares: readonly Share[], component: string): Decimal {
  return sum(shares.filter(({ pool }) => pool.component === component).map((s) => s.centsPerM3));
}

export function classesIn({ allocators }: CostStudy): string[] {
  return [...new Set(allocators.map((row) => cell(row, 'rate_class')))].sort((a, b) =>
    a.localeCompare(b, 'en', { numeric: true }),
  );
}

/** Refuses a study that would leave part of a pool unrecovered. */
export function checkStudy(study: CostStudy): void {
  const faults = study.pools.flatMap((pool): Fault[] => {
    const [name, allocator] = [cell(pool, 'pool'), cell(pool, 'allocator')];
    const volume = volumeNameOf(pool);
    if (weightOf(study, allocator).isZero()) {
      const problem = `Pool ${name} is shared by ${allocator}, which has no weights.`;
      return [{ problem, remedy: 'Add them to cost-allocators.' }];
    }
    return classesIn(study)
      .filter((each) => weightOf(study, allocator, each).gt(0))
      .filter((each) => weightOf(study, volume, each).isZero())
      .map((each) => ({
        problem: `Class ${each} has a share of pool ${name}, but no ${volume} volume to pay it.`,
        remedy: `In cost-allocators, give it that volume or no ${allocator} weight.`,
      }));
  });
  refuseFaults(faults, 'Rates cannot be derived');
}

function costOf(pool: Fact, price?: Price): Decimal {
  const cost = cell(pool, 'cost');
  if (!price && cost !== 'fixed') {
    throw new Refusal(
      'bad-usage',
      `Pool ${cell(pool, 'pool')} depends on the utility price. Add --utility-price, with --transportation and --load-balancing if it is split.`,
    );
  }
  return COSTS[cost]?.dollars(pool, price ?? { total: ZERO }) ?? ZERO;
}

function volumeNameOf(pool: Fact): string {
  return cell(VOLUME_OF, cell(pool, 'component'));
}

function weightOf({ allocators }: CostStudy, allocator: string, rateClass?: string): Decimal {
  return sum(
    allocators
      .filter((row) => row.allocator === allocator && (!rateClass || row.rate_class === rateClass))
      .map((row) => decimal(row.weight)),
  );
}
