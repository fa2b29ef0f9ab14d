import { type Decimal, fixed } from '#accounting/decimal';
import { addMonths } from '#accounting/month';
import { ACCOUNTS, isRole } from '#accounting/settings';
import { type Heading, byKey } from '#accounting/totals';
import { type Report, dollars, titled } from '../report';

export const trialBalance: Report = {
  name: 'trial-balance',
  note: 'Every account with a balance, debits positive. With a first month, also the movement since.',
  run(reading) {
    const { book, view, from, to = addMonths(book.firstOpenMonth, -1) } = reading;
    const closing = book.balancesAt(to, view);
    const opening = from ? book.balancesAt(addMonths(from, -1), view) : closing;
    const names = new Map(
      [...opening.lines(), ...closing.lines()].map((total) => [total.account, nameOf(total)]),
    );
    // Other entries may be booked to a declared account's number, as PGVA entry 4 is to the TSDA's.
    for (const { name = '', number = '', interest_number = '' } of book.factsIn(
      'deferral-accounts',
      book.firstMonth,
    ))
      names.set(number, name).set(interest_number, `Interest on ${name}`);
    const rows = [...names].sort(byKey).flatMap(([account, name]) => {
      const [before, balance]: [Decimal, Decimal] = [
        opening.amount({ account }),
        closing.amount({ account }),
      ];
      if (before.isZero() && balance.isZero()) return [];
      const period = from && { opening: fixed(before), movement: fixed(balance.minus(before)) };
      return { account, name, ...period, balance: fixed(balance) };
    });
    return {
      title: titled(`Trial balance at the end of ${to}`, reading),
      columns: [
        { name: 'account' },
        { name: 'name' },
        ...(from ? [dollars('opening'), dollars('movement')] : []),
        dollars('balance'),
      ],
      rows,
    };
  },
};

export function nameOf({ role, deferral }: Pick<Heading, 'role' | 'deferral'>): string {
  if (isRole(role)) return ACCOUNTS[role].name;
  if (role === 'deferral_against') return 'Other side of deferral entries';
  return `${deferral ?? ''} ${role.replace(/^deferral_/, '').replaceAll('_', ' ')}`.trim();
}
