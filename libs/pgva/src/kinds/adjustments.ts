import { type Decimal, decimal } from '#accounting/decimal';
import { DOLLARS, type FactKind, cell } from '#accounting/fact-kind';
import { type Entry, entry, transfer } from '#accounting/journal';
import type { Role, Settings } from '#accounting/settings';
import { COMPONENTS, type Component } from '../rules/components';

interface AdjustmentRule {
  /** What a positive amount does to the PGVA. */
  readonly side: 'debits' | 'credits';
  readonly against: Role;
  readonly againstIfNegative?: Role;
  readonly component: Component;
}

const TOLL_CHANGE = {
  side: 'debits',
  against: 'payables',
  againstIfNegative: 'sundry_receivables',
  component: 'transportation',
} as const;

const RULES = {
  'unutilized-toll-change': TOLL_CHANGE,
  'western-toll-change': TOLL_CHANGE,
  'transactional-services': {
    side: 'debits',
    against: 'transactional_services',
    component: 'commodity',
  },
  'bulletin-board': { side: 'debits', against: 'payables', component: 'commodity' },
  'penalty-revenue': { side: 'credits', against: 'receivables', component: 'load_balancing' },
  'voluntary-udc': { side: 'debits', against: 'payables', component: 'transportation' },
  'banked-gas-purchase': { side: 'credits', against: 'storage', component: 'transportation' },
  'unforecast-udc': { side: 'debits', against: 'payables', component: 'transportation' },
  'banked-gas-sale': { side: 'credits', against: 'other_income', component: 'commodity' },
  'balancing-fee': { side: 'debits', against: 'payables', component: 'load_balancing' },
  'overrun-revenue': { side: 'credits', against: 'receivables', component: 'load_balancing' },
} as const satisfies Record<string, AdjustmentRule>;

export type AdjustmentType = keyof typeof RULES;
export const ADJUSTMENT_TYPES = Object.keys(RULES) as AdjustmentType[];

export const adjustments: FactKind = {
  name: 'adjustments',
  note: 'Amounts that move the PGVA directly.',
  key: ['reference'],
  dated: 'month',
  reach: 'month',
  columns: [
    { name: 'reference', type: 'text', note: 'Unique among the adjustments of the book.' },
    { name: 'month', type: 'month', note: 'The month to book it in.' },
    {
      name: 'type',
      type: 'choice',
      choices: ADJUSTMENT_TYPES,
      note: 'Decides the accounts and the direction.',
    },
    { name: 'amount', ...DOLLARS, note: 'A negative amount goes the other way.' },
    {
      name: 'component',
      type: 'choice',
      choices: COMPONENTS,
      optional: true,
      note: 'Overrides the usual component of the type.',
    },
    { name: 'memo', type: 'text', optional: true, note: 'Free text.' },
  ],
  settle: (row) => ({
    ...row,
    component: row.component ?? RULES[row.type as AdjustmentType].component,
  }),
  entries: (fact, settings) =>
    adjustment(
      fact.type as AdjustmentType,
      decimal(fact.amount),
      settings,
      cell(fact, 'component'),
    ),
};

export function adjustment(
  type: AdjustmentType,
  amount: Decimal,
  settings: Settings,
  component: string = RULES[type].component,
): Entry[] {
  const { side, against, againstIfNegative = against }: AdjustmentRule = RULES[type];
  const debit = side === 'debits' ? amount : amount.neg();
  const role = amount.isNegative() ? againstIfNegative : against;
  return entry(type, settings, transfer(debit, { role: 'pgva_principal', component }, { role }));
}
