import type { Book } from '#accounting/book';
import type { CloseStep, Closing } from '#accounting/close';
import { type Decimal, ZERO, decimal, round, sum, valueAt } from '#accounting/decimal';
import { type Posting, entry, transfer } from '#accounting/journal';
import { type Month, daysIn } from '#accounting/month';
import { isRole } from '#accounting/settings';
import type { Totals } from '#accounting/totals';
import { payingM3 } from '../kinds/deliveries';
import { COMPONENTS } from './components';
import { benchmarkIn, riderIn } from './terms';

// One function for each rule under "Closing a month" in docs/accounting.md.

/** After an amendment of account numbers, each balance follows its role to the new number. */
export const renumbering: CloseStep = ({ settings, opening, figures }) => {
  const moves = opening
    .copy()
    .carry(figures)
    .lines()
    .flatMap(({ amount, ...old }) =>
      isRole(old.role) && old.account !== settings.accounts[old.role]
        ? transfer(amount, { ...old, account: settings.accounts[old.role] }, old)
        : [],
    );
  return { entries: entry('renumbering', settings, moves) };
};

export const revaluation: CloseStep = ({ settings, price, opening }) => {
  const openingValue = opening.amount({ role: 'storage' });
  const amount = openingValue.minus(valueAt(opening.quantity('inventory_m3'), price.total));
  const postings = transfer(
    amount,
    { role: 'pgva_principal', component: 'commodity' },
    { role: 'storage' },
  );
  return {
    entries: entry('revaluation', settings, postings),
    quantities: { utility_price: price.total, opening_value: openingValue },
  };
};

export const variance: CloseStep = ({ book, month, settings, price, figures }) => {
  const volumeM3 = figures.quantity('purchased_m3');
  const tolls = figures.quantity('tolls');
  const total = figures
    .quantity('commodity_cost')
    .plus(tolls)
    .minus(valueAt(volumeM3, price.total));
  const benchmark = benchmarkIn(book, month) ?? ZERO;
  const premium = figures
    .quantity('balancing_cost')
    .minus(valueAt(figures.quantity('balancing_m3'), benchmark));
  const { parts } = price;
  const transportation = parts ? tolls.minus(valueAt(volumeM3, parts.transportation)) : ZERO;
  const loadBalancing = parts ? premium.minus(valueAt(volumeM3, parts.loadBalancing)) : ZERO;
  return {
    entries: entry('variance', settings, [
      [
        { role: 'pgva_principal', component: 'commodity' },
        total.minus(transportation).minus(loadBalancing),
      ],
      [{ role: 'pgva_principal', component: 'transportation' }, transportation],
      [{ role: 'pgva_principal', component: 'load_balancing' }, loadBalancing],
      [{ role: 'storage' }, total.neg()],
    ]),
    quantities: parts && {
      transportation_price: parts.transportation,
      load_balancing_price: parts.loadBalancing,
      benchmark,
    },
  };
};

export const rider: CloseStep = ({ book, month, settings, figures }) => {
  const approved = riderIn(book, month);
  if (!approved || approved.to < month) return { entries: [] };
  const quantities: Record<string, Decimal> = {};
  const postings = settings.rate_classes.flatMap((rate_class) =>
    COMPONENTS.flatMap((component) => {
      const centsPerM3 = decimal(approved.rates.get(rate_class)?.[component]);
      if (centsPerM3.isZero()) return [];
      quantities[riderRateName(rate_class, component)] = centsPerM3;
      const billed = round(payingM3(figures, rate_class, component).times(centsPerM3).div(100));
      const analysis = { component, rate_class };
      return transfer(
        billed,
        { role: 'receivables', ...analysis },
        { role: 'pgva_principal', ...analysis },
      );
    }),
  );
  return { entries: entry('rider', settings, postings), quantities };
};

export function riderRateName(rateClass: string, component: string): string {
  return `rider_rate/${rateClass}/${component}`;
}

export const interest: CloseStep = (closing) => {
  const postings = COMPONENTS.flatMap((component): Posting[] => {
    const principal = closing.opening.amount({ role: 'pgva_principal', component });
    return transfer(
      interestOn(principal, closing),
      { role: 'pgva_interest', component },
      { role: 'interest', component },
    );
  });
  return {
    entries: entry('interest', closing.settings, postings),
    quantities: { annual_percent: closing.annualPercent },
  };
};

/** A month's simple interest. The daily count uses 365 in leap years too. */
export function interestOn(
  principal: Decimal,
  { settings, month, annualPercent }: Pick<Closing, 'settings' | 'month' | 'annualPercent'>,
): Decimal {
  const [part, whole] = settings.interest === 'daily' ? [daysIn(month), 365] : [1, 12];
  return round(
    principal
      .times(annualPercent)
      .times(part)
      .div(whole * 100),
  );
}

export const costOfGas: CloseStep = ({ book, month, settings, price, opening, figures }) => {
  const { openingM3, soldM3, otherM3, closingM3 } = inventoryOf(book, month, opening);
  const closingValue = valueAt(closingM3, price.total);
  const held = opening.amount({ role: 'storage' }).plus(figures.amount({ role: 'storage' }));
  return {
    entries: entry(
      'cost-of-gas',
      settings,
      transfer(held.minus(closingValue), { role: 'gas_costs' }, { role: 'storage' }),
    ),
    quantities: {
      opening_m3: openingM3,
      sold_m3: soldM3,
      other_m3: otherM3,
      closing_m3: closingM3,
      inventory_change_m3: closingM3.minus(openingM3),
      closing_value: closingValue,
    },
  };
};

export function inventoryOf(
  book: Book,
  month: Month,
  opening: Totals,
): Record<'openingM3' | 'soldM3' | 'otherM3' | 'closingM3', Decimal> {
  const inputs = book.inputs(month);
  const openingM3 = opening.quantity('inventory_m3');
  const soldM3 = sum(book.rateClasses.map((rateClass) => payingM3(inputs, rateClass, 'commodity')));
  const expectedM3 = openingM3.plus(inputs.quantity('purchased_m3')).minus(soldM3);
  const [measured] = book.factsIn('storage', month);
  const closingM3 = measured ? decimal(measured.closing_m3) : expectedM3;
  return { openingM3, soldM3, otherM3: closingM3.minus(expectedM3), closingM3 };
}
