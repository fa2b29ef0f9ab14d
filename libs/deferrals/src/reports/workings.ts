import { ZERO, fixed } from '#accounting/decimal';
import { type Reading, type Report, dollars, titled } from '#projections/report';
import type { Cells } from '#tables/schema';
import { revisionsIn } from '../rules/workings';
import { monthsInView } from './months';

export const deferralWorkings: Report = {
  name: 'deferral-workings',
  note: "How each account's rule turned results into an amount, and what each close booked of it.",
  run: (reading) => ({
    title: titled('Deferral account workings', reading),
    columns: [
      ...['month', 'account', 'year', 'item', 'rule'].map((name) => ({ name })),
      dollars('amount', 'none'),
      dollars('booked_before', 'none'),
      dollars('booked'),
      { name: 'formula' },
    ],
    rows: workingRows(reading),
    outline: ({ month = '', account = '', year = '', item, rule = '', formula = '', ...row }) => ({
      depth: 0,
      heading: `${[account, year, item].filter(Boolean).join(' ')}: ${row.booked ?? ''} booked in ${month}`,
      details: [
        `${rule}: ${formula} = ${row.amount ?? ''}`,
        ...(row.booked_before === '0.00' ? [] : [`Booked before: ${row.booked_before ?? ''}`]),
      ],
    }),
  }),
};

async function* workingRows(reading: Reading): AsyncGenerator<Cells> {
  for await (const [month, book] of monthsInView(reading, 'deferral-results')) {
    for (const { account, year, before, after } of revisionsIn(book, month)) {
      yield* after.map(({ rule, amount, formula }, index) => {
        const earlier = before[index]?.amount ?? ZERO;
        return {
          month,
          account,
          year,
          item: rule.item ?? '',
          rule: rule.rule ?? '',
          amount: fixed(amount),
          booked_before: fixed(earlier),
          booked: fixed(amount.minus(earlier)),
          formula,
        };
      });
    }
  }
}
