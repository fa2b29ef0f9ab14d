import { fixed } from '#accounting/decimal';
import { addMonths } from '#accounting/month';
import {
  flowsOf,
  inventoryOf,
  isMeasured,
  lostOver,
  monthsBefore,
  volumesIn,
} from '#pgva/rules/gas-balance';
import { inUnit, meteringOf } from '#pgva/rules/metering';
import { heldAt } from '#pgva/rules/position';
import { buysGas, hasPgva } from '#pgva/rules/without-pgva';
import { threshold } from './settings';
import { type Raised, type Survey, isOffByPercent } from './survey';

/** Only a measurement can tell, so a month without one has no finding. */
export function lostGasFindings({ book, month, settings }: Survey): Raised[] {
  if (!buysGas(book) || month > book.firstOpenMonth || !isMeasured(book, month)) return [];
  const balances = book.isClosed(month)
    ? book.balancesAt(addMonths(month, -1), 'restated')
    : book.balances;
  const own = inventoryOf(flowsOf(book, month), heldAt(book, addMonths(month, -1), balances));
  const earlier = monthsBefore(book, month);
  const { lostM3, soldM3, percent } = lostOver([
    ...earlier.map((each) => volumesIn(book.totals(each, 'restated'), meteringOf(book))),
    { lost_m3: own.lostM3, sold_m3: own.soldM3 },
  ]);
  const isGain = lostM3.value.lt(0);
  const limit = threshold(settings, isGain ? 'review_gas_gain_percent' : 'review_lost_gas_percent');
  if (!percent || !isOffByPercent(lostM3.value, soldM3.value, limit)) return [];
  const months = earlier[0] ? `From ${earlier[0]} to ${month}` : `In ${month}`;
  const size = `${inUnit(book, lostM3.value.abs())} of gas`;
  const share = `That is ${fixed(percent.value.abs())}% of the ${inUnit(book, soldM3.value)} sold.`;
  const message = isGain
    ? `${months}, ${size} was gained. ${share} Gas does not appear by itself: look for sales that are overstated, or purchases that were never recorded.`
    : `${months}, ${size} was lost. ${share} Look for sales or uses that were never recorded, purchases that were recorded twice, or a wrong ${hasPgva(book) ? 'measurement' : 'move of storage'}.`;
  const rows = book.factsIn('storage', month).length > 0 && { kind: 'storage', keys: [month] };
  return [{ check: 'lost-gas', subject: month, message, ...rows, family: 'lost gas' }];
}
