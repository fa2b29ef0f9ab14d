import { fixed } from '#accounting/decimal';
import { type Step, rowSteps, term } from '#projections/explain/step';
import { type MonthSteps, deliverySteps } from './month-steps';
import { VarianceSteps } from './variance-steps';

/** How a cell of an inventory row came about. */
export function inventoryStep(steps: MonthSteps, column: string): Omit<Step, 'figure'> {
  const { evidence, month, figures } = steps;
  const m3 = (name: string) => term(figures.quantity(name), 3);
  const volume = (figure: string, name: string) => ({
    figure,
    value: fixed(figures.quantity(name), 3),
  });
  const sold = (): Step => ({
    ...volume('sales deliveries', 'sold_m3'),
    steps: deliverySteps(evidence, [month], 'commodity'),
  });
  const flows = () => [steps.openingVolume(), new VarianceSteps(steps).purchased(), sold()];
  const expected = `${m3('opening_m3')} + ${m3('purchased_m3')} − ${m3('sold_m3')}`;
  const measured = evidence.book.factsIn('storage', month).length > 0;
  const closing: Step = {
    ...volume('closing volume', 'closing_m3'),
    formula: measured ? 'As measured' : expected,
    steps: measured
      ? rowSteps(evidence, 'storage', [month], (fact) => ({ value: fact.closing_m3 }))
      : flows(),
  };

  switch (column) {
    case 'opening_m3':
      return steps.openingVolume();
    case 'purchased_m3':
      return new VarianceSteps(steps).purchased();
    case 'sold_m3':
      return sold();
    case 'other_m3':
      return measured
        ? { formula: `${m3('closing_m3')} − (${expected})`, steps: [closing, ...flows()] }
        : { formula: 'Storage was not measured' };
    case 'closing_m3':
      return closing;
    case 'utility_price':
      return steps.price();
    case 'revaluation':
      return steps.revaluation();
    default:
      return {
        formula: steps.valued('closing_m3', 'utility_price'),
        steps: [closing, steps.price()],
      };
  }
}
