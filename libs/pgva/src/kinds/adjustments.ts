import type { FactKind } from '#accounting/book';
import { booked } from '#accounting/close';
import { cell } from '#accounting/fact-kind';
import { given } from '#accounting/figures/figure';
import { DOLLARS } from '#accounting/figures/formats';
import {
  ADJUSTMENTS,
  ADJUSTMENT_TYPES,
  type AdjustmentType,
  adjustment,
} from '../rules/adjustments';
import { COMPONENTS } from '../rules/components';

export const adjustments: FactKind = {
  name: 'adjustments',
  note: 'Amounts that move the PGVA directly.',
  monthEnd: true,
  key: ['reference'],
  dated: 'month',
  reach: 'month',
  amount: 'amount',
  sideOf: ({ type }) =>
    ADJUSTMENTS[type as AdjustmentType].side === 'debits' ? 'debit' : 'credit',
  columns: [
    {
      name: 'reference',
      type: 'text',
      reference: true,
      note: 'Unique among the adjustments of the book.',
    },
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
    component: row.component ?? ADJUSTMENTS[row.type as AdjustmentType].component,
  }),
  entries: (fact, settings) =>
    booked(
      adjustment(fact.type as AdjustmentType, given(cell(fact, 'amount')), cell(fact, 'component')),
      settings,
    ),
};
