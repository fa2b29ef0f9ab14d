import { fixed, sum } from '#accounting/decimal';
import type { Fact } from '#accounting/events';
import { cell } from '#accounting/fact-kind';
import { Refusal } from '#accounting/refusal';
import { type Schedule, dollars, schedule } from '#projections/schedule';
import { accounting } from '#tables/presentation';
import { billingDeterminants } from '../kinds/studies';
import type { Warn } from '../rules/billing/bill';
import {
  type Handbook,
  classesOf,
  isCharge,
  isExceptional,
  linesOf,
  unitOf,
} from '../rules/handbook';
import { type Proved, prove } from '../rules/revenue/revenue';
import { type Calculation, HANDBOOK, ONE_CLASS, STUDY_MONTH, rateColumn } from './calculation';
import { inEffect } from './shelf';

export const revenueProof: Calculation = {
  name: 'revenue-proof',
  explain: true,
  note: "A year's revenue under a handbook: billing determinants times rates, by class.",
  example: '--handbook egd-2011-01 --class 1',
  options: [HANDBOOK, ONE_CLASS, STUDY_MONTH],
  async run(options, shelf, warn) {
    const handbook = await shelf.handbook(cell(options, 'handbook'));
    const determinants = inEffect(await shelf.rows(billingDeterminants), options.effective).filter(
      ({ rate_class }) => rate_class === (options.class ?? rate_class),
    );
    if (!determinants[0]) {
      const remedy = 'Check the class and the month, or add billing-determinants.';
      throw new Refusal('not-found', `There are no billing determinants to prove. ${remedy}`);
    }
    const proved = prove(handbook, determinants);
    warnOfUnproved(handbook, options.class ? [options.class] : classesOf(handbook), proved, warn);
    const title = `Revenue proof: ${handbook.id}, on the determinants of ${cell(determinants[0], 'effective')}`;
    return { ...proofSheet(title, proved), live: true };
  },
};

export function proofSheet(title: string, proved: readonly Proved[]): Schedule {
  return schedule({
    title,
    sections: 'rate_class',
    key: ['rate_class', 'charge'],
    columns: [
      { name: 'rate_class' },
      { name: 'charge' },
      { name: 'quantity', places: 3 },
      rateColumn('rate'),
      dollars('revenue'),
      { name: 'unit', label: 'Rate in' },
    ],
    rows: proved.map(({ rateClass, line, ...figures }) => ({
      ...figures,
      rate_class: rateClass,
      charge: line.charge,
      unit: unitOf(line),
    })),
    notes: [`In all: ${accounting(fixed(sum(proved.map(({ revenue }) => revenue.value))), '$')}.`],
  });
}

/** A forecast has no determinant for a choice, a penalty, or what only some days bring about. */
function isOrdinary(line: Fact): boolean {
  const { rider, option, days, negotiated, per } = line;
  const contingent = per === 'deficiency' || isExceptional(line);
  return isCharge(line) && !(rider ?? option ?? days ?? negotiated) && !contingent;
}

export function warnOfUnproved(
  handbook: Handbook,
  classes: readonly string[],
  proved: readonly Proved[],
  warn: Warn,
): void {
  for (const rateClass of classes) {
    const ordinary = linesOf(handbook, rateClass).filter(isOrdinary);
    const missing = [...new Set(ordinary.map((line) => cell(line, 'charge')))].filter(
      (charge) =>
        !proved.some((each) => each.rateClass === rateClass && each.line.charge === charge),
    );
    if (missing.length) warn(`Class ${rateClass} has no determinant for: ${missing.join('; ')}.`);
  }
}
