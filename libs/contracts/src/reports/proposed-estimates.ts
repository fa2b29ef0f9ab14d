import type { Fact } from '#accounting/events';
import { cell } from '#accounting/fact-kind';
import type { Month } from '#accounting/month';
import { meteringOf } from '#pgva/rules/metering';
import type { History } from '#projections/history';
import type { Report } from '#projections/report';
import type { RowShape } from '#projections/row-shape';
import { type Schedule, dollars, schedule, texts } from '#projections/schedule';
import { MONTH, monthOf, monthTitle } from '#review/reports/review';
import { listed } from '#review/rules/survey';
import type { SheetColumn } from '#tables/schema';
import { isSameSupplier } from '../rules/contracts';
import { columnFor, estimateOf } from '../rules/estimates';
import { checkedNow } from './checked';

const columnsWith = (...gas: SheetColumn[]): SheetColumn[] => [
  ...texts('reference', 'month', 'supplier', 'contract', 'purpose'),
  ...gas,
  dollars('commodity_cost', 'none'),
  dollars('transportation_cost', 'none'),
  ...texts('currency', 'estimate'),
];

export const ESTIMATE_ROWS: RowShape = {
  columns: columnsWith(),
  sometimes: [{ name: 'energy_gj', places: 6, unit: 'GJ' }],
  others: "In a book with a unit of its own, the gas, under its column's name in purchases.",
};

const namesOf = (contracts: readonly Fact[]) =>
  listed(contracts.map((each) => cell(each, 'contract')));

export async function estimatesSheet(
  history: History,
  month: Month,
  title: string,
): Promise<Schedule> {
  const { idle, loose, ...market } = await checkedNow(history, month);
  const proposed = idle.map((contract) => ({ contract, row: estimateOf(contract, market) }));
  const reasons = {
    'the index has no price yet': proposed.filter(({ row }) => !row),
    'no quantity or charge is fixed': proposed.filter(
      ({ row }) => row?.gas.value.isZero() && row.transportation_cost.value.isZero(),
    ),
    // That invoice may well be this contract's.
    'the supplier has a purchase under no contract': proposed.filter(({ contract }) =>
      loose.some(({ fact }) => isSameSupplier(fact, contract)),
    ),
  };
  const leftOut = new Set(Object.values(reasons).flat());
  const rows = proposed.flatMap((each) => (leftOut.has(each) ? [] : (each.row ?? [])));
  const references = await unused(
    history,
    rows.map(({ contract }) => `EST-${contract}-${month}`),
  );
  const metering = meteringOf(history.book);
  const usual = metering.isOwn ? metering.column : metering.other.column;
  const gas = [metering.unit, metering.other]
    .map((unit) => columnFor(metering, unit))
    .filter(({ column }) => column === usual || rows.some((row) => column in row))
    .map(({ column, unit, places }) => ({ name: column, places, unit: unit.symbol }));
  return schedule({
    title,
    columns: columnsWith(...gas),
    key: ['contract'],
    rows: rows.map((row, at) => ({ reference: references[at], ...row })),
    notes: [
      ...(idle.length ? [] : ['No contract in force is without a row.']),
      ...Object.entries(reasons).flatMap(([reason, own]) =>
        own.length
          ? `Left out, as ${reason}: ${namesOf(own.map(({ contract }) => contract))}.`
          : [],
      ),
    ],
  });
}

/** An estimate that was voided keeps its reference. */
async function unused({ log }: History, wanted: readonly string[]): Promise<string[]> {
  let references = [...wanted];
  for (let attempt = 2; references.length; attempt++) {
    const taken = await log.latest('purchases', references);
    if (!taken.size) break;
    references = references.map((each, at) =>
      taken.has(each) ? `${wanted[at] ?? ''}-${attempt}` : each,
    );
  }
  return references;
}

export const proposedEstimates: Report = {
  name: 'proposed-estimates',
  job: 'month end',
  needs: ['supply-contracts'],
  note: 'An estimate for each contract that has no row in a month yet, as rows of purchases.',
  example: '--month 2014-02',
  options: [MONTH],
  explain: true,
  ...ESTIMATE_ROWS,
  async run(reading) {
    const title = monthTitle('Proposed estimates for', reading);
    return { ...(await estimatesSheet(reading, monthOf(reading), title)), live: true };
  },
};
