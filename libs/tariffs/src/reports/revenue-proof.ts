import { decimal, fixed, sum } from '#accounting/decimal';
import type { Fact } from '#accounting/events';
import { cell } from '#accounting/fact-kind';
import { Refusal, refuseFaults } from '#accounting/refusal';
import { dollars } from '#projections/schedule';
import { grouped } from '#tables/presentation';
import type { Cells, Fault } from '#tables/schema';
import { billingDeterminants } from '../kinds/studies';
import {
  type Handbook,
  classesOf,
  isCharge,
  linesOf,
  unitOf,
  unitsPerDollar,
} from '../rules/handbook';
import { type Calculation, HANDBOOK, ONE_CLASS, STUDY_MONTH, rateColumn } from './calculation';
import { inEffect } from './shelf';

export const revenueProof: Calculation = {
  name: 'revenue-proof',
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
    const faults: Fault[] = [];
    const rows = determinants.flatMap((row) => revenueOf(handbook, row, faults));
    refuseFaults(faults, `The determinants do not fit ${handbook.id}`);
    for (const rateClass of options.class ? [options.class] : classesOf(handbook)) {
      const missing = unproved(linesOf(handbook, rateClass), rateClass, rows);
      if (missing.length) warn(`Class ${rateClass} has no determinant for: ${missing.join('; ')}.`);
    }
    return {
      title: `Revenue proof: ${handbook.id}, on the determinants of ${cell(determinants[0], 'effective')}`,
      sections: 'rate_class',
      columns: [
        { name: 'rate_class' },
        { name: 'charge' },
        { name: 'quantity', places: 3 },
        rateColumn('rate'),
        dollars('revenue'),
        { name: 'unit', label: 'Rate in' },
      ],
      rows,
      notes: [`In all: $${grouped(fixed(sum(rows.map(({ revenue }) => decimal(revenue)))))}.`],
    };
  },
};

function revenueOf(handbook: Handbook, determinant: Fact, faults: Fault[]): Cells[] {
  const [rateClass, charge] = [cell(determinant, 'rate_class'), cell(determinant, 'charge')];
  const quantity = cell(determinant, 'quantity');
  const named = handbook.lines.filter(
    (line) => line.charge === charge && (line.rate_class ?? rateClass) === rateClass,
  );
  const ordinary = named.filter(({ option }) => !option);
  const lines = ordinary.length ? ordinary : named;
  const [line] = lines;
  const rates = new Set(lines.map(({ rate }) => rate));
  if (line?.rate && rates.size === 1 && lines.every((each) => each.component === line.component)) {
    const revenue = fixed(decimal(quantity).times(line.rate).div(unitsPerDollar(line)));
    const unit = unitOf(line);
    return [{ rate_class: rateClass, charge, quantity, rate: line.rate, revenue, unit }];
  }
  if (decimal(quantity).gt(0)) {
    faults.push({
      problem: `Class ${rateClass} has ${lines.length > 1 ? 'several rates' : 'no rate'} for "${charge}".`,
      remedy: 'Give determinants that each name one rate of this handbook.',
    });
  }
  return [];
}

function unproved(lines: readonly Fact[], rateClass: string, rows: readonly Cells[]): string[] {
  return lines
    .filter((line) => isCharge(line) && !line.rider && !line.option && line.per !== 'deficiency')
    .map((line) => cell(line, 'charge'))
    .filter((charge) => !rows.some((row) => row.rate_class === rateClass && row.charge === charge));
}
