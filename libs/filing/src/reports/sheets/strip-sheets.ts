import { decimal, fixed } from '#accounting/decimal';
import { cell } from '#accounting/fact-kind';
import { addMonths } from '#accounting/month';
import type { Quoted } from '../../rules/proposal';
import { STRIP_DAYS, type StripPrice } from '../../rules/strip';
import { type Schedule, perGj, schedule, shown } from './schedule';

export function stripSheet(quoted: Quoted): Schedule {
  const { request, strip } = quoted;
  return schedule(quoted, 'Strip', {
    sections: 'index',
    columns: [
      { name: 'index' },
      { name: 'delivery_month' },
      { name: 'days', places: 0 },
      perGj('cad_per_gj', 'Mean', 6),
    ],
    rows: pricesRead(quoted).map(({ index, month, quotes, cadPerGj }) => ({
      index,
      delivery_month: month,
      days: String(quotes.length),
      cad_per_gj: month < request.quarter || quotes.length === STRIP_DAYS ? shown(cadPerGj, 6) : '',
    })),
    notes: [
      `The window is the ${STRIP_DAYS} trade dates from ${strip.window[0] ?? ''} to ${strip.window.at(-1) ?? ''}. Months from ${request.quarter} on have a mean only with all of them.`,
    ],
  });
}

export function dailyQuotesSheet(quoted: Quoted): Schedule {
  return schedule(quoted, 'Daily prices', {
    columns: [
      { name: 'index' },
      { name: 'delivery' },
      { name: 'traded' },
      { name: 'quoted', places: 6 },
      { name: 'quoted_in' },
      { name: 'exchange', places: 6 },
      perGj('cad_per_gj', 'Converted', 6),
    ],
    rows: pricesRead(quoted).flatMap(({ index, month, quotes }) =>
      quotes.map(({ row, cadPerGj }) => ({
        index,
        delivery: month,
        traded: cell(row, 'trade_date'),
        quoted: fixed(decimal(row.price), 6),
        quoted_in: cell(row, 'unit'),
        exchange: row.unit === 'CAD/GJ' ? '' : fixed(decimal(row.fx_rate), 6),
        cad_per_gj: shown(cadPerGj, 6),
      })),
    ),
  });
}

function pricesRead({ book, request, strip }: Quoted): StripPrice[] {
  const last = addMonths(request.quarter, 11);
  return strip.prices.filter(({ month }) => month >= book.firstOpenMonth && month <= last);
}
