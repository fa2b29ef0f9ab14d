import { type Decimal, decimal, fixed, sum } from './decimal';
import type { Role, Settings } from './settings';

/** What a line's amount is analysed by, beside its account. */
export interface Analysis {
  readonly component?: string;
  readonly rate_class?: string;
  /** The regulatory account, other than the PGVA, to which the line belongs. */
  readonly deferral?: string;
}

export interface Line extends Analysis {
  readonly account: string;
  readonly role: string;
  /** Debits are positive. */
  readonly amount: string;
}

export interface Entry {
  readonly type: string;
  readonly lines: readonly Line[];
}

/** One of the book's roles, or any other account with its number given. */
export type Account = Analysis &
  (
    | { readonly role: Role; readonly account?: undefined }
    | { readonly role: string; readonly account: string }
  );

export type Posting = readonly [Account, Decimal];

/** A balanced entry, as a list that is empty when no money moves. */
export function entry(type: string, settings: Settings, postings: readonly Posting[]): Entry[] {
  const moving = postings.filter(([, amount]) => !amount.isZero());
  const total = sum(moving.map(([, amount]) => amount));
  if (!total.isZero() || moving.some(([, amount]) => amount.decimalPlaces() > 2)) {
    throw new Error(`A ${type} entry must balance in whole cents: ${JSON.stringify(moving)}`);
  }
  const lines = moving.map(([to, amount]) => ({
    account: to.account ?? settings.accounts[to.role],
    role: to.role,
    component: to.component,
    rate_class: to.rate_class,
    deferral: to.deferral,
    amount: fixed(amount),
  }));
  return lines.length ? [{ type, lines }] : [];
}

export function transfer(amount: Decimal, debit: Account, credit: Account): Posting[] {
  return [
    [debit, amount],
    [credit, amount.neg()],
  ];
}

export function reversed(entries: readonly Entry[]): Entry[] {
  return entries.map(({ type, lines }) => ({
    type,
    lines: lines.map((line) => ({ ...line, amount: fixed(decimal(line.amount).neg()) })),
  }));
}
