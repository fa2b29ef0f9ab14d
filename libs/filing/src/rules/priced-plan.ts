import type { Book } from '#accounting/book';
import { type Decimal, ZERO, decimal } from '#accounting/decimal';
import type { Fact } from '#accounting/events';
import { cell } from '#accounting/fact-kind';
import type { Month } from '#accounting/month';
import { rowsIn } from './forecasts';
import { roundQuotient } from './quotient';
import { type Strip, stripPrice } from './strip';

export interface PlannedPurchase {
  readonly month: Month;
  readonly source: string;
  readonly index: string;
  readonly balancing: boolean;
  readonly volumeM3: Decimal;
  readonly energyGj: Decimal;
  readonly stripPerGj: Decimal;
  readonly basisPerGj: Decimal;
  readonly commodityCost: Decimal;
  readonly tolls: Decimal;
  /** In $/10³m³, for a balancing row whose month has one. */
  readonly benchmark?: Decimal;
}

/** A row with no volume needs no quote: it is how a newer plan drops a source. */
export const buysGas = (row: Fact): boolean => !decimal(row.volume_m3).isZero();

export const balancesLoad = (row: Fact): boolean => row.purpose === 'balancing' && buysGas(row);

export function pricedPlan(
  book: Book,
  plan: readonly Fact[],
  strip: Strip,
  months: readonly Month[],
): PlannedPurchase[] {
  return months.flatMap((month) =>
    rowsIn(plan, month).map((row) => {
      const index = cell(row, 'index');
      const volumeM3 = decimal(row.volume_m3);
      const energyGj = volumeM3.times(book.settingsAt(month).heat_value).div(1000);
      const stripPerGj = stripPrice(strip, index, month)?.cadPerGj ?? ZERO;
      const basisPerGj = decimal(row.basis_per_gj);
      return {
        month,
        source: cell(row, 'source'),
        index,
        balancing: balancesLoad(row),
        volumeM3,
        energyGj,
        stripPerGj,
        basisPerGj,
        commodityCost: roundQuotient(energyGj.times(stripPerGj.plus(basisPerGj))),
        tolls: decimal(row.transportation_cost),
        benchmark: balancesLoad(row) ? benchmark(book, strip, month) : undefined,
      };
    }),
  );
}

function benchmark(book: Book, strip: Strip, month: Month): Decimal | undefined {
  const { benchmark_index = '', heat_value } = book.settingsAt(month);
  return stripPrice(strip, benchmark_index, month)?.cadPerGj.times(heat_value);
}
