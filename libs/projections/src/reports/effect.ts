import { COMPONENTS } from '#accounting/components';
import { fixed } from '#accounting/decimal';
import type { BookRestated } from '#accounting/events';
import { Figures } from '#accounting/figures';
import type { Cells, Sheet } from '#tables/schema';
import { dollars } from '../report';

/** What a restatement does to the regulatory accounts, by the month in which it arose. */
export function effectSheet({
  month: bookedIn,
  differences,
}: BookRestated): Sheet & { rows: Cells[] } {
  const rows = differences.flatMap((stored) =>
    effectOf(Figures.from(stored)).map((row) => ({ month: stored.month, ...row })),
  );
  return {
    title: 'Effect on closed months',
    sections: 'component',
    columns: [
      { name: 'month' },
      { name: 'component' },
      dollars('principal'),
      dollars('interest'),
      dollars('total'),
    ],
    rows,
    notes: [
      rows.length
        ? `The total goes to ${bookedIn} as a prior-period adjustment.`
        : 'No regulatory balance changes.',
    ],
  };
}

/** One row for each PGVA component, or other regulatory account, that the figures move. */
export function effectOf(figures: Figures): Cells[] {
  const deferrals = new Set(figures.totals().flatMap(({ deferral }) => deferral ?? []));
  return [
    ...COMPONENTS.map((component) => ({ name: component, prefix: 'pgva', match: { component } })),
    ...[...deferrals].map((deferral) => ({
      name: deferral,
      prefix: 'deferral',
      match: { deferral },
    })),
  ].flatMap(({ name, prefix, match }) => {
    const principal = figures.amount({ role: `${prefix}_principal`, ...match });
    const interest = figures.amount({ role: `${prefix}_interest`, ...match });
    if (principal.isZero() && interest.isZero()) return [];
    return {
      component: name,
      principal: fixed(principal),
      interest: fixed(interest),
      total: fixed(principal.plus(interest)),
    };
  });
}
