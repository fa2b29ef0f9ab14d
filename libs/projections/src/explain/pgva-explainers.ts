import type { Month } from '#accounting/month';
import { trueUpWorkings } from '#accounting/true-up';
import type { Recorded } from '#event-store/format';
import type { Reading } from '../report';
import { continuity } from '../reports/continuity';
import { inventory } from '../reports/inventory';
import { trueUp, yearAsked } from '../reports/true-up';
import { continuityStep } from './continuity-steps';
import { type Explainer, findFigure } from './explain';
import { inventoryStep } from './inventory-steps';
import { MonthSteps } from './month-steps';
import { type Evidence, eventOf } from './step';
import { TrueUpSteps } from './true-up-steps';

export const PGVA_EXPLAINERS: Readonly<Record<string, Explainer>> = {
  async continuity(reading, key, column) {
    const row = await findFigure(
      await continuity.run(reading),
      ['month', 'component'],
      key,
      column,
    );
    const { evidence, close } = await evidenceOfMonth(reading, row.month ?? '');
    const step = await continuityStep(
      new MonthSteps(evidence, row.month ?? '', reading.view),
      row,
      column,
    );
    return { ...step, figure: column, value: row[column], event: close };
  },

  async inventory(reading, key, column) {
    const row = await findFigure(await inventory.run(reading), ['month'], key, column);
    const { evidence, close } = await evidenceOfMonth(reading, key);
    return {
      ...inventoryStep(new MonthSteps(evidence, key, reading.view), column),
      figure: column,
      value: row[column],
      event: close,
    };
  },

  async 'true-up'(reading, key, column) {
    const row = await findFigure(
      await trueUp.run(reading),
      ['rate_class', 'component'],
      key,
      column,
    );
    const year = yearAsked(reading);
    const posted = reading.book.trueUps.find((each) => each.year === year);
    let event: Recorded | undefined;
    for await (const each of posted
      ? reading.log.events({ types: ['TrueUpPosted'], from: posted.month })
      : [])
      event ??= each;
    // A posted true-up is explained from the facts on which it was posted.
    const evidence = event ? await evidenceAt(reading, event.position) : reading;
    const [step] = trueUpWorkings(evidence.book, year)
      .filter(({ component }) => component === row.component)
      .map((workings) => new TrueUpSteps(evidence, year, workings, row).step(column));
    return { figure: column, ...step, event };
  },
};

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
