import fc from 'fast-check';
import { fromCents } from '#accounting/cents';
import { centsOf } from '#pgva/kinds/purchases';
import { purchaseFigures } from '#pgva/rules/purchases';

const amount = fc.bigInt({ min: -(10n ** 14n), max: 10n ** 14n }).map(fromCents);
const rate = fc.oneof(
  fc.constantFrom(undefined, '1.5', '1.499999999999'),
  fc.integer({ min: 500_000, max: 2_000_000 }).map((millionths) => (millionths / 1e6).toFixed(6)),
);

test('posting a purchase in whole cents gives what its figures give', () => {
  const purchase = fc.record({
    commodity_cost: amount,
    transportation_cost: amount,
    unutilized_demand: fc.option(amount, { nil: undefined }),
    fx_rate: rate,
  });
  const agree = (fact) => {
    const [fast, figures] = [centsOf(fact), purchaseFigures(fact, {})];
    expect([fast.commodity, fast.tolls].map(fromCents)).toEqual(
      [figures.commodity, figures.tolls].map((figure) => figure.fixed(2)),
    );
  };
  fc.assert(fc.property(purchase, agree), { seed: 13, numRuns: 1000 });
});
