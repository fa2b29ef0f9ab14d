import { type Decimal, decimal, fixed, valueAt } from '#accounting/decimal';
import type { Fact } from '#accounting/events';
import { type Step, rowSteps, term } from '#projections/explain/step';
import type { Cells } from '#tables/schema';
import { costsOf } from '../../kinds/purchases';
import type { Component } from '../../rules/components';
import type { MonthSteps } from './month-steps';

/** The workings of a month's purchases and their variance. */
export class VarianceSteps {
  constructor(private readonly steps: MonthSteps) {}

  /** How a cell of the variance report's row came about. */
  cell(row: Cells, column: string): Omit<Step, 'figure'> {
    const parts = [this.commodityCost('commodity cost', 'commodity_cost'), this.tolls()];
    const cost = {
      figure: 'cost',
      value: row.cost,
      formula: parts.map(({ value }) => term(decimal(value))).join(' + '),
      steps: parts,
    };
    const unitCost = `${term(decimal(row.cost))} × 1000 ÷ ${term(decimal(row.volume_m3), 3)} m³`;
    switch (column) {
      case 'volume_m3':
        return this.purchased();
      case 'cost':
        return cost;
      case 'unit_cost':
        return { formula: `${unitCost}, or zero with no volume`, steps: [cost, this.purchased()] };
      case 'utility_price':
        return this.steps.price();
      case 'difference':
        return {
          formula: `${unitCost} − ${row.utility_price ?? ''}, or zero with no volume`,
          steps: [cost, this.purchased(), this.steps.price()],
        };
      case 'variance':
        return this.totalVariance();
      default:
        return this.variance(column as Component);
    }
  }

  variance(component: Component): Step {
    const value = fixed(
      this.steps.figures.amount({ entry: 'variance', role: 'pgva_principal', component }),
    );
    const figure = `${component.replace('_', ' ')} variance`;
    const split =
      this.steps.evidence.book.inEffect('prices', this.steps.month)[0]?.transportation !==
      undefined;
    if (component === 'commodity') {
      const parts = split ? [this.variance('transportation'), this.variance('load_balancing')] : [];
      const steps = [this.totalVariance(), ...parts];
      return {
        figure,
        value,
        formula: steps.map((step) => term(decimal(step.value))).join(' − '),
        steps,
      };
    }
    if (!split)
      return {
        figure,
        value,
        formula: 'The price is unsplit, so all of the variance is commodity',
        steps: [this.steps.price()],
      };
    const cost = component === 'transportation' ? this.tolls() : this.premium();
    const formula = `${term(decimal(cost.value))} − ${this.steps.valued('purchased_m3', `${component}_price`)}`;
    return { figure, value, formula, steps: [cost, this.purchased(), this.steps.price(component)] };
  }

  purchased(name = 'purchased_m3'): Step {
    const heatValue = this.steps.evidence.book.settingsAt(this.steps.month).heat_value;
    return this.purchases(
      name === 'purchased_m3' ? 'volume purchased' : 'balancing volume',
      name,
      3,
      (fact) => ({
        value: fact.volume_m3,
        formula:
          fact.energy_gj && `${fact.energy_gj} GJ × 1000 ÷ ${fact.heat_value ?? heatValue} MJ/m³`,
      }),
    );
  }

  private totalVariance(): Step {
    const steps = [
      this.commodityCost('commodity cost', 'commodity_cost'),
      this.tolls(),
      this.purchased(),
      this.steps.price(),
    ];
    const costs = ['commodity_cost', 'tolls']
      .map((name) => term(this.steps.figures.quantity(name)))
      .join(' + ');
    const value = fixed(this.steps.figures.amount({ entry: 'variance', role: 'pgva_principal' }));
    return {
      figure: 'total variance',
      value,
      formula: `${costs} − ${this.steps.valued('purchased_m3', 'utility_price')}`,
      steps,
    };
  }

  private premium(): Step {
    const quantity = (name: string): Decimal => this.steps.figures.quantity(name);
    const benchmark = rowSteps(
      this.steps.evidence,
      'benchmarks',
      [this.steps.month],
      ({ index_price, nova_toll, fuel_cost }) => ({
        value: fixed(quantity('benchmark'), 3),
        formula: [index_price, nova_toll, fuel_cost]
          .map((each) => term(decimal(each), 3))
          .join(' + '),
      }),
    );
    return {
      figure: 'premium for balancing gas',
      value: fixed(
        quantity('balancing_cost').minus(valueAt(quantity('balancing_m3'), quantity('benchmark'))),
      ),
      formula: `${term(quantity('balancing_cost'))} − ${this.steps.valued('balancing_m3', 'benchmark')}`,
      steps: [
        this.commodityCost('cost of balancing gas', 'balancing_cost'),
        this.purchased('balancing_m3'),
        { figure: 'benchmark', value: fixed(quantity('benchmark'), 3), steps: benchmark },
      ],
    };
  }

  private commodityCost(figure: string, name: string): Step {
    return this.purchases(figure, name, 2, (fact) => ({
      value: fixed(costsOf(fact).commodity),
      formula: fact.fx_rate && converted(fact, 'commodity_cost'),
    }));
  }

  private tolls(): Step {
    return this.purchases('tolls, net of unutilized demand', 'tolls', 2, (fact) => ({
      value: fixed(costsOf(fact).tolls),
      formula: `${converted(fact, 'transportation_cost')} − ${converted(fact, 'unutilized_demand')}`,
    }));
  }

  private purchases(
    figure: string,
    name: string,
    places: number,
    share: (fact: Fact) => Pick<Step, 'value' | 'formula'>,
  ): Step {
    const counts = (fact: Fact) => !name.startsWith('balancing') || fact.purpose === 'balancing';
    const steps = rowSteps(this.steps.evidence, 'purchases', [this.steps.month], (fact) =>
      counts(fact) ? share(fact) : undefined,
    );
    return { figure, value: fixed(this.steps.figures.quantity(name), places), steps };
  }
}

function converted(fact: Fact, column: string): string {
  const cost = term(decimal(fact[column]));
  return fact.fx_rate ? `round(${cost} × ${fact.fx_rate})` : cost;
}
