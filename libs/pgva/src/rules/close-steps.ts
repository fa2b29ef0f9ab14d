import type { Book, CloseStep } from '#accounting/book';
import { cell } from '#accounting/fact-kind';
import { given, named, total } from '#accounting/figures/figure';
import { transfer } from '#accounting/journal';
import { addMonths } from '#accounting/month';
import { Refusal } from '#accounting/refusal';
import type { Role } from '#accounting/settings';
import type { Fault } from '#tables/schema';
import { riderRateName } from './billings';
import { unbilledChanges } from './deliveries';
import { takenBackIn } from './estimates';
import { costsApart, draftsApart, keptVolumes } from './gas-balance';
import { byBasis, missingRate } from './interest';
import { type GasMonth, draftsOf, workedAgain } from './month-close';
import { positionAt } from './position';
import { PGVA_ACCOUNT, interestTerms } from './interest-terms';
import { CUBIC_METRES, meteringOf } from './metering';
import { priceIn } from './prices-in-force';
import { sumOfKept } from './purchases';
import { billedQuantities } from './rider-billings';
import { interestIn } from './roll-forward';
import { namedAccount } from './settings';

export function refuseLacks(month: string, lacking: readonly Fault[]): void {
  if (lacking.length) throw new Refusal('cannot-close', `${month} cannot be closed.`, lacking);
}

/** All that a book without gas needs, and keeps, of a month. */
export const interestRateStep: CloseStep = ({ book, month }) => {
  refuseLacks(month, missingRate(book, month));
  return { drafts: [], quantities: { annual_percent: interestTerms(book, month).annual_percent } };
};

export const gasStep: CloseStep = ({ book, month, settings, opening }) => {
  const gas = workedAgain(book, month, opening);
  refuseLacks(month, lacksToClose(book, gas));
  const { price, benchmark = given(0), interest } = gas.inputs;
  const rates = gas.billings.map(
    (each) => [riderRateName(each.rate_class, each.component), each.rate] as const,
  );
  const quantities = {
    utility_price: price.total,
    opening_value: gas.opening.storage,
    ...(price.parts && {
      transportation_price: price.parts.transportation,
      load_balancing_price: price.parts.loadBalancing,
      benchmark,
    }),
    ...Object.fromEntries(rates),
    ...billedQuantities(gas.asBilled),
    ...unbilledChanges(gas.inputs.deliveries, CUBIC_METRES),
    annual_percent: interest.annual_percent,
    ...keptVolumes(gas, gas.opening.inventoryM3, CUBIC_METRES),
    closing_value: gas.closingValue,
  };
  const apart = costsApart(settings, gas.inputs, gas.lostM3, price.total);
  return { drafts: [...draftsOf(gas), ...draftsApart(apart)], quantities };
};

export const interestSteps = byBasis(({ book, month, settings, opening, moved }) => {
  const { pgva } = positionAt(book, addMonths(month, -1), opening);
  return {
    drafts: [interestIn(settings, interestTerms(book, month, PGVA_ACCOUNT), pgva, moved).draft],
  };
});

/**
 * The close takes estimates back, and not the invoice's own event: what a row books then depends on
 * no other row, so any of them can be corrected or voided, in any order.
 */
export const estimatesStep =
  (role: Role): CloseStep =>
  ({ book, month, settings }) => {
    const all = takenBackIn(book, month);
    if (all.length === 0) return { drafts: [] };
    const balancing = all.filter(({ purpose }) => purpose === 'balancing');
    const back = (name: string, column: Parameters<typeof sumOfKept>[2], estimates = all) =>
      named(`${name} taken back`, sumOfKept(book, estimates, column)).neg();
    // Added to the month's totals of the same names, these leave what it bought net.
    const metering = meteringOf(book);
    const quantities = {
      [metering.named('purchased')]: back('volume', 'volume_m3'),
      commodity_cost: back('commodity cost', 'commodity'),
      tolls: back(metering.tolls, 'tolls'),
      unutilized_demand: back('unutilized demand', 'unutilized'),
      [metering.named('balancing')]: back('balancing volume', 'volume_m3', balancing),
      balancing_cost: back('cost of balancing gas', 'commodity', balancing),
    };
    const stored = quantities.commodity_cost.plus(quantities.tolls);
    // Tax goes back only if the estimate's month booked it.
    const taxes = all.flatMap((estimate) => {
      const then = namedAccount(book.settingsAt(cell(estimate, 'month')), 'tax_recoverable');
      if (!then || !estimate.tax) return [];
      const account = namedAccount(settings, 'tax_recoverable') ?? then;
      return [[account, back('tax', 'tax', [estimate])] as const];
    });
    const owed = total([stored, quantities.unutilized_demand, ...taxes.map(([, tax]) => tax)]);
    const postings = [
      [{ role }, stored],
      [{ role: 'gas_costs' }, quantities.unutilized_demand],
      ...taxes,
      [{ role: 'payables' }, owed.neg()],
    ] as const;
    return { drafts: [{ type: 'estimate-reversal', postings }], quantities };
  };

/** Whatever has left storage, once every other step has had its turn with that account. */
export const costOfGas: CloseStep = ({ moved, quantities }) => {
  const { opening_value = given(0), closing_value = given(0) } = quantities;
  const added = named('added to storage', moved({ role: 'storage' }));
  const cost = named('cost of gas', opening_value.plus(added).minus(closing_value));
  const postings = transfer(cost, { role: 'gas_costs' }, { role: 'storage' });
  return { drafts: [{ type: 'cost-of-gas', postings }] };
};

export function negativeInventory({ inputs, closingM3 }: GasMonth): string | false {
  return (
    closingM3.value.lt(0) &&
    `${inputs.month} would end with a negative inventory of ${closingM3.fixed(3)} m³.`
  );
}

function lacksToClose(book: Book, gas: GasMonth): Fault[] {
  const { month, price, benchmark } = gas.inputs;
  const has = (rows: string) => !book.inputs(month).quantity(rows).isZero();
  const lacks = [
    [
      !priceIn(book, month) && `No utility price is in effect in ${month}.`,
      'Import a prices row effective by then.',
    ],
    ...missingRate(book, month).map(({ problem, remedy }) => [problem, remedy] as const),
    [!has('delivery_rows') && `${month} has no deliveries.`, 'Import them; a row of zero will do.'],
    [
      price.parts &&
        (has('balancing_rows') ||
          takenBackIn(book, month).some(({ purpose }) => purpose === 'balancing')) &&
        !benchmark &&
        `${month} has balancing purchases but no benchmark.`,
      'Import a benchmarks row for the month.',
    ],
    [
      negativeInventory(gas),
      'Import the missing purchases or the measured storage, or check the units of the deliveries.',
    ],
  ] as const;
  return lacks.flatMap(([problem, remedy]) => (problem ? { problem, remedy } : []));
}
