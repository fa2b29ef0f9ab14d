import type { Book } from '#accounting/book';
import { Decimal, ZERO, decimal, fixed, round, sum, valueAt } from '#accounting/decimal';
import type { Fact } from '#accounting/events';
import type { Month } from '#accounting/month';
import { Refusal } from '#accounting/refusal';
import { payingM3 } from '#pgva/kinds/deliveries';
import { priceIn } from '#pgva/rules/terms';

// One function for each rule under "Amounts worked out from results" in docs/deferrals.md.

/** What a rule gives for a year. Debits are positive. */
export interface Worked {
  readonly amount: Decimal;
  readonly formula: string;
  /** For an amount that is spread over the year, each month's part. */
  readonly months?: ReadonlyMap<Month, Worked>;
}

/** `figures` has the rule's parameters and the result's figures; the two share no column of figures. */
type Formula = (figures: Fact, book: Book) => Worked;

/** Fills in a formula. A negative figure is bracketed, so that signs do not run together. */
function show(words: TemplateStringsArray, ...figures: (string | undefined)[]): string {
  const terms = figures.map((each = '0') => (each.startsWith('-') ? `(${each})` : each));
  return String.raw({ raw: words }, ...terms);
}

function percentOf(amount: Decimal, percent: string | undefined): Decimal {
  return round(amount.times(decimal(percent)).div(100));
}

const sharing: Formula = ({ actual_amount, above, below, share_percent, below_percent }) => {
  const actual = decimal(actual_amount);
  if (below !== undefined && actual.lt(below)) {
    const percent = below_percent ?? share_percent;
    return {
      amount: percentOf(decimal(below).minus(actual), percent),
      formula: show`round(${percent}% × (${below} − ${actual_amount}))`,
    };
  }
  return {
    amount: percentOf(Decimal.max(actual.minus(decimal(above)), 0), share_percent).neg(),
    formula: show`−round(${share_percent}% × max(0, ${actual_amount} − ${above}))`,
  };
};

const earningsSharing: Formula = (figures) => {
  const { actual_amount, equity, formula_percent, deadband_percent, share_percent } = figures;
  const allowedPercent = decimal(formula_percent).plus(decimal(deadband_percent));
  const excess = decimal(actual_amount).minus(decimal(equity).times(allowedPercent).div(100));
  return {
    amount: percentOf(Decimal.max(excess, 0), share_percent).neg(),
    formula: show`−round(${share_percent}% × max(0, ${actual_amount} − ${equity} × (${formula_percent}% + ${deadband_percent}%)))`,
  };
};

/** Rates already give customers the guarantee, so the account keeps only a credit beyond it. */
export function guarantee({ in_rates }: Fact, others: Decimal): Worked {
  return {
    amount: Decimal.min(decimal(in_rates), others.neg()),
    formula: show`min(${in_rates}, ${fixed(others.neg())} credited by the other items)`,
  };
}

/** A cap limits what customers are charged, never what they get back. */
function capped({ in_rates, cap_percent }: Fact, amount: Decimal, formula: string): Worked {
  if (cap_percent === undefined) return { amount, formula };
  return {
    amount: Decimal.min(amount, percentOf(decimal(in_rates), cap_percent)),
    formula: `min(${formula}, ${show`round(${cap_percent}% × ${in_rates})`})`,
  };
}

const costVariance: Formula = (figures) => {
  const { actual_amount, in_rates } = figures;
  const amount = decimal(actual_amount).minus(decimal(in_rates));
  return capped(figures, amount, show`${actual_amount} − ${in_rates}`);
};

const revenueVariance: Formula = (figures) => {
  const { actual_amount, in_rates } = figures;
  const amount = decimal(in_rates).minus(decimal(actual_amount));
  return capped(figures, amount, show`${in_rates} − ${actual_amount}`);
};

const priceVariance: Formula = ({ actual_m3, actual_price, forecast_price }) => ({
  amount: valueAt(decimal(actual_m3), decimal(actual_price).minus(decimal(forecast_price))),
  formula: show`round(${actual_m3} m³ × (${actual_price} − ${forecast_price}) $/10³m³ ÷ 1000)`,
});

const averageUse: Formula = ({ forecast_m3, actual_m3, customers, margin }) => {
  const lostM3 = decimal(forecast_m3).minus(decimal(actual_m3)).times(decimal(customers));
  return {
    amount: round(lostM3.times(decimal(margin)).div(100)),
    formula: show`round((${forecast_m3} − ${actual_m3}) m³ × ${customers} customers × ${margin} ¢/m³ ÷ 100)`,
  };
};

const lostRevenue: Formula = ({ forecast_m3, actual_m3, margin }) => ({
  amount: round(decimal(actual_m3).minus(decimal(forecast_m3)).times(decimal(margin)).div(100)),
  formula: show`round((${actual_m3} − ${forecast_m3}) m³ × ${margin} ¢/m³ ÷ 100)`,
});

const unaccountedForGas: Formula = ({ account = '', year = '', actual_m3, forecast_m3 }, book) => {
  const differenceM3 = decimal(actual_m3).minus(decimal(forecast_m3));
  const sales = book.monthsOfYear(Number(year)).map((month) => {
    const inputs = book.inputs(month);
    return [
      month,
      sum(book.rateClasses.map((each) => payingM3(inputs, each, 'commodity'))),
    ] as const;
  });
  const yearM3 = sum(sales.map(([, salesM3]) => salesM3));
  if (yearM3.lte(0)) {
    throw new Refusal('cannot-close', `The unaccounted-for gas of ${account} cannot be spread.`, [
      { problem: `${year} has no sales.`, remedy: 'Import the deliveries, or void the result.' },
    ]);
  }
  const months = new Map(
    sales.map(([month, salesM3]) => {
      const price = priceIn(book, month)?.total ?? ZERO;
      const amount = round(differenceM3.times(salesM3).times(price).div(yearM3.times(1000)));
      const formula = show`round(${fixed(differenceM3, 3)} m³ × ${fixed(salesM3, 3)} ÷ ${fixed(yearM3, 3)} × ${fixed(price, 3)} $/10³m³ ÷ 1000)`;
      return [month, { amount, formula }];
    }),
  );
  return {
    amount: sum([...months.values()].map(({ amount }) => amount)),
    formula: show`(${actual_m3} − ${forecast_m3}) m³, spread by sales and costed at each month's utility price`,
    months,
  };
};

export interface Rule {
  /** The columns of deferral-rules that it needs, and those that it may have. */
  readonly needs: readonly string[];
  readonly may?: readonly string[];
  /** The columns of deferral-results that it needs. */
  readonly results: readonly string[];
  readonly formula?: Formula;
}

const AGAINST_RATES = { needs: ['in_rates'], may: ['cap_percent'], results: ['actual_amount'] };

export const RULES = {
  sharing: {
    needs: ['share_percent'],
    may: ['above', 'below', 'below_percent'],
    results: ['actual_amount'],
    formula: sharing,
  },
  'earnings-sharing': {
    needs: ['share_percent', 'deadband_percent'],
    results: ['actual_amount', 'equity', 'formula_percent'],
    formula: earningsSharing,
  },
  guarantee: { needs: ['in_rates'], results: [] },
  'cost-variance': { ...AGAINST_RATES, formula: costVariance },
  'revenue-variance': { ...AGAINST_RATES, formula: revenueVariance },
  'price-variance': {
    needs: ['forecast_price'],
    results: ['actual_m3', 'actual_price'],
    formula: priceVariance,
  },
  'average-use': {
    needs: ['forecast_m3', 'margin'],
    results: ['actual_m3', 'customers'],
    formula: averageUse,
  },
  'lost-revenue': {
    needs: ['forecast_m3', 'margin'],
    results: ['actual_m3'],
    formula: lostRevenue,
  },
  'unaccounted-for-gas': {
    needs: ['forecast_m3'],
    results: ['actual_m3'],
    formula: unaccountedForGas,
  },
} satisfies Record<string, Rule>;

export function ruleOf(row: Fact): Rule {
  return RULES[row.rule as keyof typeof RULES];
}
