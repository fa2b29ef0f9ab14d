import { type Decimal, decimal, sum } from '#accounting/decimal';
import type { Fact } from '#accounting/events';
import { cell } from '#accounting/fact-kind';
import type { Month } from '#accounting/month';
import type { Settings } from '#accounting/settings';
import { byKey } from '#accounting/totals';
import type { Day } from './calendar';
import { groupBy } from './forecasts';

export const STRIP_DAYS = 21;

export interface StripPrice {
  readonly index: string;
  readonly month: Month;
  /** Its quotes within the window, oldest first. */
  readonly quotes: readonly { readonly row: Fact; readonly cadPerGj: Decimal }[];
  /** Their plain, unrounded mean. */
  readonly cadPerGj: Decimal;
}

export interface Strip {
  readonly window: readonly Day[];
  readonly prices: readonly StripPrice[];
}

export function stripOf(quotes: readonly Fact[], stripEnd: Day, settings: Settings): Strip {
  const window = [...new Set(quotes.map(tradeDate))]
    .filter((day) => day <= stripEnd)
    .sort()
    .slice(-STRIP_DAYS);
  const series = groupBy(
    window.flatMap((day) => quotes.filter((row) => tradeDate(row) === day)),
    (row) => `${cell(row, 'index')}\n${cell(row, 'delivery_month')}`,
  );
  const prices = [...series].sort(byKey).map(([key, rows]) => {
    const converted = rows.map((row) => ({ row, cadPerGj: inCadPerGj(row, settings) }));
    return {
      index: key.slice(0, key.lastIndexOf('\n')),
      month: key.slice(-7),
      quotes: converted,
      cadPerGj: sum(converted.map(({ cadPerGj }) => cadPerGj)).div(rows.length),
    };
  });
  return { window, prices };
}

export function stripPrice(strip: Strip, index: string, month: Month): StripPrice | undefined {
  return strip.prices.find((each) => each.index === index && each.month === month);
}

/** The days of the window on which an index and month has no quote. */
export function unquotedDays(strip: Strip, index: string, month: Month): Day[] {
  const quoted = stripPrice(strip, index, month)?.quotes.map(({ row }) => tradeDate(row));
  return strip.window.filter((day) => !quoted?.includes(day));
}

const tradeDate = (row: Fact) => cell(row, 'trade_date');

function inCadPerGj(row: Fact, { gj_per_mmbtu = '1.055056' }: Settings): Decimal {
  const price = decimal(row.price);
  return row.unit === 'CAD/GJ' ? price : price.times(cell(row, 'fx_rate')).div(gj_per_mmbtu);
}
