import { type Decimal, ZERO, decimal, fixed, sum } from '#accounting/decimal';
import { type Evidence, type Step, term, termSteps } from '#projections/explain/step';
import type { Cells } from '#tables/schema';
import type { Pool, TrueUpWorkings } from '../../rules/true-up';
import { added } from './continuity-steps';
import { MonthSteps, deliverySteps } from './month-steps';

/** How the cells of one class's true-up row came about. */
export class TrueUpSteps {
  private readonly rateClass: string;
  private readonly months: string[];

  constructor(
    private readonly evidence: Evidence,
    private readonly year: number,
    private readonly workings: TrueUpWorkings,
    private readonly row: Cells,
  ) {
    this.rateClass = row.rate_class ?? '';
    this.months = evidence.book.monthsOfYear(year);
  }

  step(column: string): Step {
    const { row, workings } = this;
    const named = { figure: column, value: row[column] };
    if (column === 'responsibility') {
      const steps = workings.pools.map((pool) => this.share(pool));
      return { ...named, formula: added(steps), steps };
    }
    if (column === 'recovered') {
      const steps = this.months.flatMap((month) =>
        new MonthSteps(this.evidence, month, 'restated').billings(workings.component, [
          this.rateClass,
        ]),
      );
      return { ...named, formula: added(steps) || 'No rider billed this class', steps };
    }
    if (column === 'true_up') {
      const formula = `${term(decimal(row.responsibility))} − ${term(decimal(row.recovered))}`;
      return { ...named, formula, steps: [this.step('responsibility'), this.step('recovered')] };
    }
    const volume = this.volume();
    const formula = `${term(decimal(row.true_up))} × 100 ÷ ${volume.value ?? ''} m³, or zero with no volume`;
    return { ...named, formula, steps: [this.step('true_up'), volume] };
  }

  private share(pool: Pool): Step {
    const figure = `share of ${pool.name}`;
    const value = fixed(pool.shares.get(this.rateClass) ?? ZERO);
    const weight = (pool.weights.get(this.rateClass) ?? ZERO).toFixed();
    const allocator = pool.name === 'revaluations' ? 'inventory' : 'load_balancing';
    const allocators = termSteps(this.evidence, 'allocators', this.yearEnd, (fact) => ({
      value: fact[allocator],
    }));
    const byVolume = pool.weights === this.workings.volumesM3;
    return {
      figure,
      value,
      formula: `${term(pool.amount)} × ${weight} ÷ ${sum(pool.weights.values()).toFixed()}, to the cent by largest remainder`,
      steps: [
        this.amount(pool),
        byVolume
          ? this.volume()
          : {
              figure: `${allocator} weight`,
              value: weight,
              formula: 'A class without a volume has no weight',
              steps: allocators,
            },
      ],
    };
  }

  private amount(pool: Pool): Step {
    const { component, principal, interest, recovered, pools } = this.workings;
    const see = (month: string, column: string) =>
      `continuity ${month}/${component} ${column} --view restated --as-of ${this.evidence.log.head.position}`;
    const part = (figure: string, amount: Decimal, next?: string): Step => ({
      figure,
      value: fixed(amount),
      see: next,
    });
    const steps =
      pool.name === 'revaluations'
        ? this.months.flatMap((month) => {
            const amount = this.evidence.book
              .totals(month, 'restated')
              .amount({ entry: 'revaluation', role: 'pgva_principal' });
            return amount.isZero()
              ? []
              : part(`revaluation in ${month}`, amount, see(month, 'revaluation'));
          })
        : [
            part('year-end balance', principal.plus(interest), see(this.yearEnd, 'closing')),
            part('recovered from all classes', sum(recovered.values())),
            ...pools
              .filter((other) => other !== pool)
              .map((other) => part(`less ${other.name}`, other.amount.neg())),
          ];
    return {
      figure: `${pool.name} in ${this.year}`,
      value: fixed(pool.amount),
      formula: added(steps),
      steps,
    };
  }

  private volume(): Step {
    const { component, volumesM3 } = this.workings;
    return {
      figure: `volume of class ${this.rateClass} that pays ${component}`,
      value: fixed(volumesM3.get(this.rateClass) ?? ZERO, 3),
      steps: deliverySteps(
        this.evidence,
        [this.months[0] ?? this.yearEnd, this.yearEnd],
        component,
        this.rateClass,
      ),
    };
  }

  private get yearEnd(): string {
    return this.evidence.book.yearEnd(this.year);
  }
}
