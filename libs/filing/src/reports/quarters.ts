import { addMonths } from '#accounting/month';
import type { Reading } from '#projections/report';
import { addDays, firstDayOf } from '../rules/calendar';
import { STRIP_LEAD_DAYS, monthsFrom, yearEndOf } from '../rules/request';

/** The next four open quarters, with the days on which the strip of each may end. */
export async function openQuarters({ book, log }: Reading) {
  const quoted = new Set<string>();
  for await (const { fact } of log.facts('quotes')) quoted.add(fact.trade_date ?? '');
  return monthsFrom(book.firstOpenMonth, 12)
    .filter((month) => [2, 5, 8, 11].some((n) => addMonths(month, n) === yearEndOf(book, month)))
    .map((quarter) => {
      const earliest = addDays(firstDayOf(quarter), -STRIP_LEAD_DAYS);
      const latest = addDays(firstDayOf(quarter), -1);
      const trade_dates = [...quoted].filter((day) => day >= earliest && day <= latest).sort();
      return { quarter, earliest, latest, trade_dates };
    });
}
