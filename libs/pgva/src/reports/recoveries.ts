import { fixed } from '#accounting/decimal';
import { type Report, closedMonths, cubicMetres, dollars, titled } from '#projections/report';
import { payingM3 } from '../kinds/deliveries';
import { COMPONENTS } from '../rules/components';
import { riderRateName } from '../rules/month-close';

export const recoveries: Report = {
  name: 'recoveries',
  note: 'What Rider C billed, by month, rate class and component.',
  run: (reading) => ({
    title: titled('Rider C recoveries', reading),
    sections: 'component',
    columns: [
      { name: 'month' },
      { name: 'rate_class' },
      { name: 'component' },
      cubicMetres('volume_m3', 'Volume'),
      { name: 'cents_per_m3', label: 'Rate', places: 4, unit: '¢/m³' },
      dollars('amount'),
    ],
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
