import { ZERO, fixed } from '#accounting/decimal';
import { type Report, closedMonths, cubicMetres, dollars, titled } from '#projections/report';
import { COMPONENTS } from '../rules/components';

export const variance: Report = {
  name: 'variance',
  note: 'What gas cost against the utility price, by month.',
  run: (reading) => ({
    title: titled('Purchase variance', reading),
    columns: [
      { name: 'month' },
      cubicMetres('volume_m3', 'Volume'),
      dollars('cost'),
      ...['unit_cost', 'utility_price', 'difference'].map((name) => ({
        name,
        places: 3,
        unit: '$/10³m³' as const,
      })),
      ...['variance', ...COMPONENTS].map((name) => dollars(name)),
    ],
    rows: closedMonths(reading).map((month) => {
      const figures = reading.book.totals(month, reading.view);
      const volumeM3 = figures.quantity('purchased_m3');
      const cost = figures.quantity('commodity_cost').plus(figures.quantity('tolls'));
      const price = figures.quantity('utility_price');
      const unitCost = volumeM3.isZero() ? undefined : cost.times(1000).div(volumeM3);
      const booked = { entry: 'variance', role: 'pgva_principal' };
      return {
        month,
        volume_m3: fixed(volumeM3, 3),
        cost: fixed(cost),
        unit_cost: fixed(unitCost ?? ZERO, 3),
        utility_price: fixed(price, 3),
        difference: fixed(unitCost?.minus(price) ?? ZERO, 3),
        variance: fixed(figures.amount(booked)),
        ...Object.fromEntries(
          COMPONENTS.map((component) => [
            component,
            fixed(figures.amount({ ...booked, component })),
          ]),
        ),
      };
    }),
    notes: ['Cost is commodity and tolls, without unutilized demand.'],
  }),
};
