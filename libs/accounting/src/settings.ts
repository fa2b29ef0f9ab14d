import type { Component } from '#pgva/rules/components';
import type { Fault } from '#tables/schema';
import type { Month } from './month';

/** Rules name an account by its role; a book may give each role its own number. */
export const ACCOUNTS = {
  opening: { number: '000.000', name: 'Opening balances' },
  receivables: { number: '140.010', name: 'Accounts receivable' },
  sundry_receivables: { number: '141.030', name: 'Sundry accounts receivable' },
  storage: { number: '152.000', name: 'Gas in storage' },
  pgva_principal: { number: '179.701', name: 'PGVA principal' },
  pgva_interest: { number: '179.711', name: 'PGVA interest' },
  transactional_services: { number: '179.801', name: 'Transactional services' },
  payables: { number: '259.000', name: 'Accounts payable' },
  other_income: { number: '319.010', name: 'Other income' },
  interest: { number: '323.000', name: 'Interest expense' },
  gas_costs: { number: '623.010', name: 'Gas costs' },
} as const;
export type Role = keyof typeof ACCOUNTS;

export const BOOK_ID = /^[A-Za-z\d][\w.-]{0,63}$/;

/** Narrow enough to be an account's name in every export. */
export const ACCOUNT_NUMBER = /^[\p{L}\d][\p{L}\d._/-]{0,59}$/u;
export const ACCOUNT_NUMBER_REMEDY =
  'Use up to 60 letters, digits, dots, dashes, slashes and underscores.';

export function isRole(name: string): name is Role {
  return Object.hasOwn(ACCOUNTS, name);
}

/** What `amend` can change from an open month on. The names are those of book.yaml. */
export interface Settings {
  readonly name: string;
  readonly heat_value: string;
  readonly interest: 'monthly' | 'daily';
  readonly clearing: 'rolling' | 'year-end';
  readonly rate_classes: readonly string[];
  readonly accounts: Readonly<Record<Role, string>>;
  readonly four_eyes: boolean;
  readonly benchmark_index?: string;
  readonly threshold_cents?: string;
  readonly rider_threshold_cents?: string;
  readonly gj_per_mmbtu?: string;
  readonly application_business_days?: string;
  readonly comment_days?: string;
  readonly reply_days?: string;
}

/** What is fixed when a book opens. */
export interface Charter {
  readonly first_month: Month;
  readonly fiscal_year_starts: number;
  readonly opening: {
    readonly inventory_m3: string;
    readonly utility_price: string;
    readonly pgva: Readonly<
      Record<Component, { readonly principal: string; readonly interest: string }>
    >;
  };
}

/** The settings as one row of text, to compare and to show. */
export function flatSettings({
  rate_classes,
  accounts,
  four_eyes,
  ...plain
}: Settings): Record<string, string> {
  const numbers = Object.entries(accounts).map(
    ([role, number]) => [`accounts.${role}`, number] as const,
  );
  return {
    ...plain,
    rate_classes: rate_classes.join(', '),
    four_eyes: String(four_eyes),
    ...Object.fromEntries(numbers),
  };
}

/** The least and the most of each number. They are wide, to stop only what cannot be meant. */
export const SETTING_LIMITS = {
  heat_value: [10, 100],
  threshold_cents: [0, 1000],
  rider_threshold_cents: [0, 1000],
  gj_per_mmbtu: [0.5, 2],
  application_business_days: [0, 250],
  comment_days: [0, 365],
  reply_days: [0, 365],
} as const;

/** The first release took any number, so a book may hold these. */
export function outOfRange(settings: Partial<Settings>): Fault[] {
  return Object.entries(SETTING_LIMITS).flatMap(([column, [least, most]]) => {
    const value = settings[column as keyof typeof SETTING_LIMITS];
    if (value === undefined || (Number(value) >= least && Number(value) <= most)) return [];
    const problem = `The setting ${column} is ${value}, which is out of range.`;
    return { problem, remedy: `Give it ${least} to ${most} in a file, amendment.yaml.` };
  });
}

/** The pairs of roles that have one number, and so one balance in the trial balance. */
export function sharedNumbers({ accounts }: Settings): (readonly [Role, Role])[] {
  const roles = Object.keys(ACCOUNTS) as Role[];
  return roles.flatMap((role, at) =>
    roles
      .slice(0, at)
      .filter((other) => accounts[other] === accounts[role])
      .map((other) => [other, role] as const),
  );
}
