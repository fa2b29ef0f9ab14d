import { cell } from '#accounting/fact-kind';
import { evidenceOfMonth } from '#projections/explain/evidence';
import type { Report } from '#projections/report';
import type { FigureRow } from '#projections/schedule';
import type { Cells } from '#tables/schema';
import { type GasMonth, workedAgain } from '../rules/month-close';

/** Explains a report whose rows each come from one month's gas. */
export function ofGas(rowOf: (gas: GasMonth, row: Cells) => FigureRow): Report['explain'] {
  return async (reading, row) => {
    const month = cell(row, 'month');
    const evidence = await evidenceOfMonth(reading, month);
    return { figures: rowOf(workedAgain(evidence.book, month), row), evidence };
  };
}
