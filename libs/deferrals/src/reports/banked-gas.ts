import { ZERO, fixed } from '#accounting/decimal';
import type { Fact } from '#accounting/events';
import {
  type Reading,
  type Report,
  cubicMetres,
  dollars,
  titled,
  within,
} from '#projections/report';
import type { Cells } from '#tables/schema';
import { type BankedMonth, bankedMonths, contractsOf } from '../rules/banked-gas';
import { settlementOf } from '../rules/settlement';
import { SUB_ACCOUNT_COLUMNS, subAccount } from '../rules/sub-account';
import { monthsAsked } from './months';

// A customer's gas is what the facts now say, so these reports are restated in either view.

const VOLUME_COLUMNS = [
  cubicMetres('opening_m3', 'Opening', 'first'),
  cubicMetres('delivered_m3', 'Delivered'),
  cubicMetres('taken_m3', 'Taken'),
  cubicMetres('sold_m3', 'Sold'),
  cubicMetres('purchased_m3', 'Purchased'),
  cubicMetres('forfeited_m3', 'Forfeited'),
  cubicMetres('closing_m3', 'Closing', 'last'),
  cubicMetres('in_kind_m3', 'Settled in kind'),
  cubicMetres('carried_m3', 'Left to settle', 'last'),
];

function contractMonths(reading: Reading): (readonly [Fact, BankedMonth])[] {
  const last = monthsAsked(reading).at(-1);
  if (!last) return [];
  return contractsOf(reading.book)
    .flatMap((contract) =>
      bankedMonths(reading.book, contract, last).map((each) => [contract, each] as const),
    )
    .filter(([, { month }]) => within(reading, month))
    .sort(([, a], [, b]) => a.month.localeCompare(b.month));
}

export const bankedGas: Report = {
  name: 'banked-gas',
  note: "Each direct-purchase contract's gas, delivered against taken, by month.",
  run: (reading) => ({
    title: titled('Banked gas', { ...reading, view: 'restated' }),
    sections: 'contract',
    columns: [{ name: 'month' }, { name: 'contract' }, ...VOLUME_COLUMNS],
    rows: contractMonths(reading).map(([{ contract = '' }, { month, ...volumes }]) => ({
      month,
      contract,
      ...Object.fromEntries(Object.entries(volumes).map(([name, m3]) => [name, fixed(m3, 3)])),
    })),
    notes: ['A surplus is positive. The utility sells a shortfall, and purchases a surplus.'],
  }),
};

export const bankedGasSettlements: Report = {
  name: 'banked-gas-settlements',
  note: 'Sales of shortfalls and purchases of surpluses, with the PGVA entries that they give.',
  run: (reading) => ({
    title: titled('Banked gas settlements', { ...reading, view: 'restated' }),
    columns: [
      { name: 'month' },
      { name: 'contract' },
      { name: 'settled_by' },
      cubicMetres('volume_m3', 'Volume'),
      { name: 'average_price', places: 3, unit: '$/10³m³' },
      dollars('amount', 'none'),
      dollars('entry_10'),
      dollars('entry_12'),
    ],
    rows: contractMonths(reading).flatMap(([contract, gas]) =>
      settlementRow(reading, contract, gas),
    ),
    notes: ['The amount is what the customer pays or is paid. Entries 10 and 12 credit the PGVA.'],
  }),
};

function settlementRow(reading: Reading, contract: Fact, gas: BankedMonth): Cells[] {
  const settlement = settlementOf(reading.book, contract, gas);
  for (const { problem, remedy } of settlement?.lacking ?? []) reading.warn(`${problem} ${remedy}`);
  if (!settlement || settlement.lacking.length) return [];
  const sale = settlement.type === 'banked-gas-sale';
  return [
    {
      month: gas.month,
      contract: contract.contract ?? '',
      settled_by: sale ? 'sale' : 'purchase',
      volume_m3: fixed(gas.sold_m3.plus(gas.purchased_m3), 3),
      average_price: fixed(settlement.averagePrice, 3),
      amount: fixed(settlement.amount),
      entry_10: fixed(sale ? ZERO : settlement.credit.neg()),
      entry_12: fixed(sale ? settlement.credit.neg() : ZERO),
    },
  ];
}

export const bankedGasSubAccount: Report = {
  name: 'banked-gas-sub-account',
  note: 'The part of the PGVA that purchases of banked gas credit, and unforecast UDC draws on.',
  run: (reading) => ({
    title: titled('Banked gas sub-account', { ...reading, view: 'restated' }),
    columns: [
      { name: 'month' },
      ...SUB_ACCOUNT_COLUMNS.map((name) =>
        dollars(name, name === 'opening' ? 'first' : name === 'closing' ? 'last' : 'sum'),
      ),
    ],
    rows: subAccount(reading.book)
      .filter(([month]) => within(reading, month))
      .map(([month, amounts]) => ({
        month,
        ...Object.fromEntries(SUB_ACCOUNT_COLUMNS.map((name) => [name, fixed(amounts[name])])),
      })),
    notes: ['All of these amounts are within the PGVA. What is left rolls up at the year-end.'],
  }),
};
