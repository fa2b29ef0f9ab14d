import type { View } from '#accounting/book';
import { fixed, valueAt } from '#accounting/decimal';
import type { Fact } from '#accounting/events';
import { type Month, addMonths, daysIn } from '#accounting/month';
import type { Totals } from '#accounting/totals';
import { type Evidence, type Step, rowSteps, term, termSteps } from '#projections/explain/step';
import { payingM3 } from '../../kinds/deliveries';
import { type Component, PAID_BY } from '../../rules/components';
import { riderRateName } from '../../rules/month-close';

/** The workings of one month's close, from the quantities that the close kept. */
export class MonthSteps {
  readonly figures: Totals;

  constructor(
    readonly evidence: Evidence,
    readonly month: Month,
    readonly view: View,
  ) {
    this.figures = evidence.book.totals(month, view);
  }

  revaluation(): Step {
    const openingValue = this.figures.quantity('opening_value');
    return {
      figure: 'revaluation',
      value: fixed(this.figures.amount({ entry: 'revaluation', role: 'pgva_principal' })),
      formula: `${term(openingValue)} − ${this.valued('opening_m3', 'utility_price')}`,
      steps: [
        {
          figure: 'opening value of storage',
          value: fixed(openingValue),
          ...this.broughtForward('inventory', '', 'closing_value'),
        },
        this.openingVolume(),
        this.price(),
      ],
    };
  }

  /** What the rider billed each class. It is credited to the PGVA. */
  billings(component: Component, classes = this.evidence.book.rateClasses): Step[] {
    return classes.flatMap((rate_class) => {
      const rate = this.figures.quantity(riderRateName(rate_class, component));
      if (rate.isZero()) return [];
      const volumeM3 = payingM3(this.figures, rate_class, component);
      return {
        figure: `billed to class ${rate_class} in ${this.month}`,
        value: fixed(
          this.figures.amount({ entry: 'rider', role: 'receivables', component, rate_class }),
        ),
        formula: `round(${term(volumeM3, 3)} m³ × ${term(rate, 4)} ¢/m³ ÷ 100)`,
        steps: [this.payingVolume(component, rate_class), this.riderRate(component, rate_class)],
      };
    });
  }

  payingVolume(component: Component, rateClass: string): Step {
    return {
      figure: 'volume that pays it',
      value: fixed(payingM3(this.figures, rateClass, component), 3),
      steps: deliverySteps(this.evidence, [this.month], component, rateClass),
    };
  }

  riderRate(component: Component, rateClass: string): Step {
    const share = (fact: Fact) =>
      fact.rate_class === rateClass ? { value: fact[component] } : undefined;
    return {
      figure: 'rider rate',
      value: fixed(this.figures.quantity(riderRateName(rateClass, component)), 4),
      steps: termSteps(this.evidence, 'riders', this.month, share),
    };
  }

  interest(component: Component): Step {
    const { book } = this.evidence;
    const principal = book
      .balancesAt(addMonths(this.month, -1), 'restated')
      .amount({ role: 'pgva_principal', component });
    const percent = this.figures.quantity('annual_percent').toFixed();
    const fraction =
      book.settingsAt(this.month).interest === 'daily' ? `${daysIn(this.month)}/365` : '1/12';
    return {
      figure: `${component} interest`,
      value: fixed(this.figures.amount({ entry: 'interest', role: 'pgva_interest', component })),
      formula: `round(${term(principal)} × ${percent}% × ${fraction})`,
      steps: [
        {
          figure: 'principal at the previous close',
          value: fixed(principal),
          ...this.broughtForward('continuity', `/${component}`, 'closing_principal'),
        },
        {
          figure: 'annual percent',
          value: percent,
          steps: termSteps(this.evidence, 'interest-rates', this.month, (fact) => ({
            value: fact.annual_percent,
          })),
        },
      ],
    };
  }

  price(part?: Component): Step {
    return {
      figure: part ? `${part.replace('_', ' ')} part of the price` : 'utility price',
      value: fixed(this.figures.quantity(part ? `${part}_price` : 'utility_price'), 3),
      steps: termSteps(this.evidence, 'prices', this.month, (fact) => ({
        value: fact[part ?? 'utility_price'],
        formula: `Order ${fact.order ?? ''}`,
      })),
    };
  }

  openingVolume(): Step {
    return {
      figure: 'opening volume',
      value: fixed(this.figures.quantity('opening_m3'), 3),
      ...this.broughtForward('inventory', '', 'closing_m3'),
    };
  }

  /** `round(volume × price ÷ 1000)` of two of the month's quantities, with its result. */
  valued(volume: string, price: string): string {
    const [volumeM3, dollars] = [this.figures.quantity(volume), this.figures.quantity(price)];
    return `round(${term(volumeM3, 3)} m³ × ${term(dollars, 3)} $/10³m³ ÷ 1000 = ${fixed(valueAt(volumeM3, dollars))})`;
  }

  /** A close starts from the restated figures of the month before, as they then stood. */
  private broughtForward(
    report: string,
    suffix: string,
    column: string,
  ): Pick<Step, 'formula' | 'see'> {
    const { book, log } = this.evidence;
    if (this.month === book.firstMonth) return { formula: 'From the opening of the book, event 1' };
    const before = addMonths(this.month, -1);
    const restated = book
      .closedMonths()
      .some((month) => month <= before && book.months.get(month)?.differences.lines().length);
    const flags = restated ? ` --view restated --as-of ${log.head.position}` : '';
    return { see: `${report} ${before}${suffix} ${column}${flags}` };
  }
}

/** The delivery rows that pay a component, of one class or of all. */
export function deliverySteps(
  evidence: Evidence,
  months: readonly [Month, Month?],
  component: Component,
  rateClass?: string,
): Step['steps'] {
  return rowSteps(evidence, 'deliveries', months, ({ rate_class, service, volume_m3 }) =>
    PAID_BY[component].some((each) => each === service) && (rateClass ?? rate_class) === rate_class
      ? { value: volume_m3 }
      : undefined,
  );
}
