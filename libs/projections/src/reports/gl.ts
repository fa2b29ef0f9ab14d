import { type Decimal, ZERO, fixed } from '#accounting/decimal';
import { type Month, daysIn, monthsBetween } from '#accounting/month';
import { Refusal } from '#accounting/refusal';
import type { Total, Totals } from '#accounting/totals';
import type { Cells } from '#tables/schema';
import { type Reading, type Report, dollars, titled } from '../report';
import { nameOf } from './trial-balance';

export const gl: Report = {
  name: 'gl',
  note: 'A summary journal for the corporate general ledger; by default of the last closed month.',
  options: [{ name: 'month', type: 'month', optional: true, note: 'The month to summarise.' }],
  run(reading) {
    const { book, view } = reading;
    const rows = monthsAsked(reading).flatMap((month) => [
      ...(month === book.firstMonth ? summary(month, book.opening, 'opening') : []),
      ...summary(month, book.totals(month, view)),
    ]);
    return {
      title: titled('Summary journal', reading),
      columns: [
        ...['month', 'date', 'entry', 'account', 'name'].map((name) => ({ name })),
        dollars('debit'),
        dollars('credit'),
      ],
      rows,
    };
  },
};

/** Only closed months: an open one would reach the general ledger without its close. */
function monthsAsked({ book, options, from, to }: Reading): Month[] {
  const last = options.month ?? to ?? book.closedThrough ?? book.firstMonth;
  const first = options.month ?? from ?? last;
  if (book.isClosed(last) && first >= book.firstMonth && first <= last)
    return monthsBetween(first, last);
  const closed = book.closedThrough
    ? `Choose among ${book.firstMonth} to ${book.closedThrough}.`
    : `Close ${book.firstMonth} first.`;
  throw new Refusal('not-found', `A summary journal is made for closed months only. ${closed}`);
}

/** One line for each entry type and account. */
function summary(month: Month, figures: Totals, type?: string): Cells[] {
  const lines = new Map<string, Total>();
  for (const total of figures.lines()) {
    const key = `${total.entry} ${total.account}`;
    lines.set(key, { ...total, amount: total.amount.plus(lines.get(key)?.amount ?? ZERO) });
  }
  const side = (amount: Decimal) => fixed(amount.gt(0) ? amount : ZERO);
  return [...lines.values()]
    .filter(({ amount }) => !amount.isZero())
    .map((line) => ({
      month,
      date: `${month}-${daysIn(month)}`,
      entry: type ?? line.entry,
      account: line.account,
      name: nameOf(line),
      debit: side(line.amount),
      credit: side(line.amount.neg()),
    }));
}
