import { fixed } from '#accounting/decimal';
import { type Report, closedMonths, titled } from '#projections/report';
import { cubicMetres, dollars, inCents } from '#projections/schedule';
import { riderRateName } from '../rules/close-steps';
import { COMPONENTS } from '../rules/components';
import { payingM3 } from '../rules/deliveries';
import { ofGas } from './worked-month';

export const recoveries: Report = {
  name: 'recoveries',
  job: 'month end',
  explain: ofGas(({ billings }, { rate_class, component }) => {
    const billing = billings.find(
      (each) => each.rate_class === rate_class && each.component === component,
    );
    return { volume_m3: billing?.volumeM3, cents_per_m3: billing?.rate, amount: billing?.amount };
  }),
  note: 'What Rider C billed, by month, rate class and component.',
  run: (reading) => ({
    title: titled('Rider C recoveries', reading),
    sections: 'component',
    columns: [
      { name: 'month' },
      { name: 'rate_class' },
      { name: 'component' },
      cubicMetres('volume_m3', 'Volume'),
      inCents('cents_per_m3', 'Rate'),
      dollars('amount'),
    ],
    key: ['month', 'rate_class', 'component'],
    rows: closedMonths(reading).flatMap((month) => {
      const figures = reading.book.totals(month, reading.view);
      return reading.book.rateClasses.flatMap((rate_class) =>
        COMPONENTS.flatMap((component) => {
          const rate = figures.quantity(riderRateName(rate_class, component));
          if (rate.isZero()) return [];
          return {
            month,
            rate_class,
            component,
            volume_m3: fixed(payingM3(figures, rate_class, component), 3),
            cents_per_m3: fixed(rate, 4),
            amount: fixed(
              figures.amount({ entry: 'rider', role: 'receivables', component, rate_class }),
            ),
          };
        }),
      );
    }),
    notes: ['A positive amount was collected from customers; a credit was refunded.'],
  }),
};
