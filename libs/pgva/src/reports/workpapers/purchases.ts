import type { Book } from '#accounting/book';
import { type Decimal, ZERO, sum } from '#accounting/decimal';
import type { Fact } from '#accounting/events';
import { cell } from '#accounting/fact-kind';
import { given } from '#accounting/figures/figure';
import { DOLLARS } from '#accounting/figures/formats';
import type { Month } from '#accounting/month';
import type { Totals } from '#accounting/totals';
import type { Evidence, Paper, Reading } from '#projections/report';
import { type FigureRow, cubicMetres, dollars, texts } from '#projections/schedule';
import { grouped } from '#tables/presentation';
import type { SheetColumn } from '#tables/schema';
import { takenBackIn } from '../../rules/estimates';
import { type Metering, meteringOf } from '../../rules/metering';
import { purchaseFigures, purchasesAmong } from '../../rules/purchases';

/** Past this many, purchases are shown as monthly totals, and the workbook stays quick to open. */
const MOST_PURCHASES = 20_000;

const COSTS = ['commodity_cost', 'transportation_cost', 'unutilized_demand'];

/** For each of some months: its rows, and their sums as formulas over them. */
export function purchasesOver({ book, view }: Reading, months: readonly Month[]) {
  const count = sum(months.map((month) => book.totals(month, view).quantity('purchase_rows')));
  const metering = meteringOf(book);
  return async (month: Month, evidence: Evidence) => {
    const bought = count.gt(MOST_PURCHASES)
      ? addedUp(book.totals(month, view), metering)
      : await listed(evidence, month);
    const rows = bought.map(({ balancing, ...row }): FigureRow => ({ month, ...row }));
    return { rows, purchases: purchasesAmong(bought, metering) };
  };
}

/** `account` is what unutilized demand stays out of. */
export function purchasesPaper(book: Book, rows: readonly FigureRow[], account: string): Paper {
  const { unit, other, isOwn, tolls } = meteringOf(book);
  const columns: SheetColumn[] = [
    ...texts('month', 'reference', 'line', 'supplier', 'purpose'),
    ...texts('invoice_date', 'contract', 'currency'),
    { name: 'stated', label: isOwn ? 'As stated' : 'Energy', places: 3, unit: other.symbol },
    { name: 'heat_value', places: 4, unit: isOwn ? undefined : 'MJ/m³' },
    cubicMetres('volume_m3', 'Volume'),
    { name: 'commodity_cost', label: 'Commodity invoiced', places: 2 },
    { name: 'transportation_cost', label: 'Transportation invoiced', places: 2 },
    { name: 'unutilized_demand', places: 2 },
    { name: 'fx_rate', label: 'Exchange rate', places: 6 },
    dollars('commodity'),
    { ...dollars('tolls'), label: `Net ${tolls}` },
  ];
  return {
    name: 'Purchases',
    purpose: `Input: purchases, in ${unit.symbol} and the dollars of the book.`,
    title: 'Purchases',
    columns: columns.filter(
      (column) => column.total ?? (column.name === 'month' || rows.some((row) => row[column.name])),
    ),
    rows,
    notes: [
      `Unutilized demand is left out of net ${tolls}, and stays out of ${account}.`,
      ...(rows.every((row) => row.reference)
        ? []
        : [
            `There are more than ${grouped(MOST_PURCHASES)} purchases, so they are added up by month. Narrow the months to list them.`,
          ]),
    ],
  };
}

/** Base supply comes first, so that the balancing rows are one range. */
async function listed({ book, log }: Evidence, month: Month) {
  const metering = meteringOf(book);
  const facts: Fact[] = [];
  for await (const { fact } of log.facts('purchases', { from: month, to: month })) facts.push(fact);
  for (const estimate of takenBackIn(book, month)) facts.push(takenBack(estimate, metering));
  return ['base', 'balancing']
    .flatMap((purpose) => facts.filter((fact) => fact.purpose === purpose))
    .map((fact) => {
      const { reference, line, supplier, purpose, invoice_date, contract, currency } = fact;
      const texts = { reference, line, supplier, purpose, invoice_date, contract, currency };
      const settings = book.settingsAt(cell(fact, 'month'));
      const figures = purchaseFigures({ fx_rate: '1', ...fact }, settings, metering);
      return { ...texts, ...figures, balancing: purpose === 'balancing' };
    });
}

/** Halves round away from zero, so the row with its signs turned comes to exactly the opposite. */
function takenBack(estimate: Fact, metering: Metering): Fact {
  const fact: Record<string, string> = { ...estimate };
  fact.reference = `${cell(estimate, 'reference')} taken back`;
  for (const column of [metering.column, metering.other.column, ...COSTS])
    if (column in fact) fact[column] = ZERO.minus(cell(fact, column)).toFixed();
  return fact;
}

function addedUp(totals: Totals, { named, format }: Metering) {
  const row = (purpose: string, volumeM3: Decimal, commodity: Decimal, tolls: Decimal) => ({
    purpose,
    balancing: purpose === 'balancing',
    volume_m3: given(volumeM3, format),
    commodity: given(commodity, DOLLARS),
    tolls: given(tolls, DOLLARS),
  });
  const [volumeM3, cost] = [totals.quantity(named('balancing')), totals.quantity('balancing_cost')];
  return [
    row(
      'base',
      totals.quantity(named('purchased')).minus(volumeM3),
      totals.quantity('commodity_cost').minus(cost),
      ZERO,
    ),
    row('balancing', volumeM3, cost, ZERO),
    row('both', ZERO, ZERO, totals.quantity('tolls')),
  ];
}
