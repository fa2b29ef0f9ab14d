import type { Report } from '#projections/report';
import { CALCULATIONS } from './calculations';
import { Shelf } from './shelf';

export const TARIFF_REPORTS: readonly Report[] = CALCULATIONS.map((calculation) => ({
  ...calculation,
  run: (reading) =>
    calculation.run(reading.options, Shelf.ofBook(reading), (text) => {
      reading.warn(text);
    }),
}));
