import type { FactKind } from '#accounting/book';
import { DOLLARS } from '#accounting/figures/formats';
import type { Charter } from '#accounting/settings';
import { FORECAST } from '#forecasts/kinds';
import { EFFECTIVE, ORDER, interestRates } from '#pgva/kinds/approvals';
import { unbilledKind } from '#pgva/kinds/billing';
import { exchangeRateKind, paymentKind } from '#pgva/kinds/currency';
import { deliveryKind } from '#pgva/kinds/deliveries';
import { purchaseKind } from '#pgva/kinds/purchases';
import { inEitherUnit } from '#pgva/kinds/quantities';
import { gasUseKind } from '#pgva/kinds/readings';
import { GAS_UNITS } from '#pgva/rules/gas-units';
import { type Metering, meteringFor } from '#pgva/rules/metering';
import { refuseWhatIf } from '#pgva/rules/what-if';
import { controlBalanceKind } from '#review/kinds/control-balances';
import { reconcilingItemKind } from '#review/kinds/reconciling-items';
import type { Split } from '#review/kinds/tied-accounts';
import type { ChoiceColumn, Column } from '#tables/schema';
import { POOLED_ROLES, deferralOf, lineOf, poolsFor, poolsOf } from '../rules/accounts';
import { transferCaution } from '../rules/checks';
import { RATES } from '../rules/rates';
import { adjustmentKind, entryTypeKind } from './adjustments';

/** What the lists of every kind show, where there is no book to ask. */
export const USUAL = { unit: 'therm', currency: 'USD' } as const;

type Fixed = Pick<Charter, 'unit' | 'currency' | 'pools'>;

const OWN = { added: true, units: GAS_UNITS } as const;

const poolColumn = ({ pools = [] }: Fixed): ChoiceColumn => ({
  name: 'pool',
  type: 'choice',
  choices: pools,
  note: 'One of the pools of the book.',
});

const RATE_NOTES = {
  cost_rate: 'What sales pay for the cost that was forecast.',
  adjustment_rate: 'What they pay for earlier balances. A negative rate refunds.',
};

const gasRates = (pool: Column, { price }: Metering): FactKind => ({
  name: 'gas-rates',
  job: 'month end',
  needed: () => true,
  note: "Approved rates. A pool's row applies until its next one.",
  key: ['effective', 'pool'],
  dated: 'effective',
  affectsCloses: 'onward',
  onwardBy: 'pool',
  keptInBook: true,
  ...OWN,
  columns: [
    EFFECTIVE,
    pool,
    ORDER,
    ...RATES.map((name): Column => ({
      name,
      type: 'decimal',
      places: 8,
      trim: true,
      unit: price.unit,
      limits: [-1000, 1000],
      note: RATE_NOTES[name],
    })),
  ],
  guard: refuseWhatIf('order'),
});

const MONTHLY = {
  job: 'month end',
  dated: 'month',
  affectsCloses: 'month',
  keptInBook: true,
  occasional: true,
  ...OWN,
} as const;

const storageMoves = ({ format }: Metering): FactKind => ({
  name: 'storage-moves',
  note: 'Gas put into storage, and taken out.',
  ...MONTHLY,
  monthEnd: true,
  key: ['month'],
  totals: ['injected', 'withdrawn'],
  columns: [
    { name: 'month', type: 'month', note: 'The month of the moves.' },
    {
      name: 'injected',
      aliases: ['injections', 'injection'],
      ...format,
      range: 'not-negative',
      note: "At the month's average cost of commodity. Zero if none.",
    },
    {
      name: 'withdrawn',
      aliases: ['withdrawals', 'withdrawal'],
      ...format,
      range: 'not-negative',
      note: 'At the opening average cost in storage. Zero if none.',
    },
  ],
});

const transfers = (pool: Column): FactKind => ({
  name: 'transfers',
  note: "Moves a pool's deferral to amortization, at the start of a month.",
  ...MONTHLY,
  key: ['month', 'pool'],
  columns: [
    { name: 'month', type: 'month', whole: 'start', note: 'The month that starts with it.' },
    pool,
    ORDER,
    {
      name: 'amount',
      ...DOLLARS,
      optional: true,
      note: 'Positive when customers owe it. By default the whole opening balance.',
    },
  ],
  guard: refuseWhatIf('order'),
  caution: transferCaution,
});

export const costForecastKind = (fixed: Fixed): FactKind => ({
  name: 'cost-forecast',
  job: 'filing',
  note: 'What the gas sold in each month is expected to cost, by pool.',
  key: ['month', 'pool'],
  dated: 'month',
  ...FORECAST,
  ...OWN,
  columns: [
    { name: 'month', type: 'month', note: 'The month forecast.' },
    poolColumn(fixed),
    {
      name: 'amount',
      aliases: ['cost'],
      ...DOLLARS,
      note: 'Purchases, less injections, plus withdrawals.',
    },
  ],
});

/** A register adds up the book's unit as it does m³. */
const totalled = (kind: FactKind, { column }: Metering): FactKind => ({
  ...kind,
  totals: kind.columns.flatMap((each) =>
    each.type === 'decimal' && (each.unit === '$' || each.name === column) ? each.name : [],
  ),
});

export function kindsFor(fixed: Fixed): FactKind[] {
  const [metering, pool] = [meteringFor(fixed), poolColumn(fixed)];
  const { commodity, transportation } = poolsFor(pool.choices);
  const note =
    'deferral, amortization, a pool, or both, as in "demand deferral", if the rate is for that alone.';
  return [
    gasRates(pool, metering),
    {
      ...interestRates,
      columns: interestRates.columns.map((each) =>
        each.name === 'account' ? { ...each, note: `The word ${note}` } : each,
      ),
    },
    exchangeRateKind(metering),
    totalled(purchaseKind(metering, 'gas_purchases'), metering),
    totalled(deliveryKind(metering), metering),
    unbilledKind(metering),
    inEitherUnit(
      metering,
      storageMoves(metering),
      ['injected', 'withdrawn'].map((name) => [
        name,
        metering.other.column.replace(/^[a-z]+/, name),
      ]),
    ),
    transfers(pool),
    entryTypeKind(pool),
    adjustmentKind(pool),
    gasUseKind(metering),
    paymentKind(metering, {
      commodity: lineOf(deferralOf(commodity)),
      transportation: lineOf(deferralOf(transportation)),
    }),
  ];
}

/** The review's tables, by which the general ledger is tied out pool by pool. */
export function tieOutKinds(charter: Charter): FactKind[] {
  const split: Split = {
    parts: poolsOf({ charter }),
    roles: [...POOLED_ROLES, 'interest'],
    note: 'Only that pool of a deferral or amortization account.',
    example: '191.100+191.110',
  };
  return [controlBalanceKind(split), reconcilingItemKind(split)];
}
