import type { Month } from '#accounting/month';
import type { Recorded } from '#event-store/format';
import { type Explainer, findFigure } from '#projections/explain/explain';
import { type Evidence, type Step, eventOf } from '#projections/explain/step';
import type { Reading, Report } from '#projections/report';
import type { Cells } from '#tables/schema';
import type { Component } from '../../rules/components';
import { trueUpWorkings } from '../../rules/true-up';
import { continuity } from '../continuity';
import { inventory } from '../inventory';
import { recoveries } from '../recoveries';
import { trueUp, yearAsked } from '../true-up';
import { variance } from '../variance';
import { continuityStep } from './continuity-steps';
import { inventoryStep } from './inventory-steps';
import { MonthSteps } from './month-steps';
import { TrueUpSteps } from './true-up-steps';
import { VarianceSteps } from './variance-steps';

export const PGVA_EXPLAINERS: Readonly<Record<string, Explainer>> = {
  continuity: monthly(continuity, ['month', 'component'], continuityStep),
  inventory: monthly(inventory, ['month'], (steps, _, column) => inventoryStep(steps, column)),
  variance: monthly(variance, ['month'], (steps, row, column) =>
    new VarianceSteps(steps).cell(row, column),
  ),
  recoveries: monthly(recoveries, ['month', 'rate_class', 'component'], (steps, row, column) => {
    const [component, rateClass] = [row.component as Component, row.rate_class ?? ''];
    if (column === 'volume_m3') return steps.payingVolume(component, rateClass);
    return column === 'amount'
      ? (steps.billings(component, [rateClass])[0] ?? {})
      : steps.riderRate(component, rateClass);
  }),

  async 'true-up'(reading, key, column) {
    const row = await findFigure(
      await trueUp.run(reading),
      ['rate_class', 'component'],
      key,
      column,
    );
    const year = yearAsked(reading);
    const posted = reading.book.trueUps.find((each) => each.year === year);
    const event = posted && (await reading.log.trueUp(posted));
    // A posted true-up is explained from the facts on which it was posted.
    const evidence = event ? await evidenceAt(reading, event.position) : reading;
    const [step] = trueUpWorkings(evidence.book, year)
      .filter(({ component }) => component === row.component)
      .map((workings) => new TrueUpSteps(evidence, year, workings, row).step(column));
    return { figure: column, ...step, event };
  },
};

/** For a report whose rows each belong to one close. */
function monthly(
  report: Report,
  keyColumns: readonly string[],
  explain: (
    steps: MonthSteps,
    row: Cells,
    column: string,
  ) => Omit<Step, 'figure'> | Promise<Omit<Step, 'figure'>>,
): Explainer {
  return async (reading, key, column) => {
    const row = await findFigure(await report.run(reading), keyColumns, key, column);
    const { month = '' } = row;
    const { evidence, close } = await evidenceOfMonth(reading, month);
    const step = await explain(new MonthSteps(evidence, month, reading.view), row, column);
    return { ...step, figure: column, value: row[column], event: close };
  };
}

/** A booked month is explained from the facts at its close, and a restated one from today's. */
export async function evidenceOfMonth(
  reading: Reading,
  month: Month,
): Promise<{ evidence: Evidence; close?: Recorded }> {
  const close = await eventOf(reading.log, 'MonthClosed', month);
  return {
    evidence:
      close && reading.view === 'booked' ? await evidenceAt(reading, close.position) : reading,
    close,
  };
}

async function evidenceAt(reading: Reading, position: number): Promise<Evidence> {
  const log = await reading.log.through(position);
  return { book: await reading.bookAt(log.head.position), log };
}
