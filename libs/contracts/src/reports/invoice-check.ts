import { cell } from '#accounting/fact-kind';
import type { Reading, Report } from '#projections/report';
import { type FigureRow, dollars, schedule, texts } from '#projections/schedule';
import { MONTH, monthOf, monthTitle } from '#review/reports/review';
import { costOfAll, inDollars, listed } from '#review/rules/survey';
import type { SheetColumn } from '#tables/schema';
import { capitalised } from '#tables/sentence';
import type { PdfSection } from '#tables/write/pdf/document';
import { unitOf } from '../rules/contracts';
import { type Checked, PART_NAMES } from '../rules/invoice-check';
import { checkedNow } from './checked';

export const SIDES = ['expected', 'invoiced', 'difference'] as const;

const COLUMNS: readonly SheetColumn[] = [
  ...texts('contract', 'supplier', 'status', 'currency'),
  { name: 'energy', places: 3 },
  { name: 'measure', label: 'Unit', unitOf: 'energy' },
  // Contracts differ in currency, so nothing is added up.
  ...SIDES.map((side) => dollars(side, 'none')),
  ...Object.entries(PART_NAMES).flatMap(([part, name]) =>
    SIDES.map((side) => ({
      ...dollars(`${side}_${part}`, 'none'),
      label: `${side === 'difference' ? 'Difference in' : capitalised(side)} ${name}`,
    })),
  ),
];

function statusOf({ rows, expected, invoiced, differs, isOffQuantity }: Checked): string {
  if (!rows.length) return 'no row';
  if (!expected) return 'no index price';
  if (!invoiced) return 'other currency';
  if (differs) return 'differs';
  if (isOffQuantity) return 'quantity differs';
  return rows.some(({ fact }) => fact.estimate) ? 'estimated' : 'agrees';
}

function rowOf(checked: Checked): FigureRow {
  const { contract, energy } = checked;
  const figures = SIDES.flatMap((side) => {
    const { whole, gas, tolls } = checked[side] ?? {};
    return Object.entries({ [side]: whole, [`${side}_gas`]: gas, [`${side}_tolls`]: tolls });
  });
  return {
    contract: contract.contract,
    supplier: contract.supplier,
    status: statusOf(checked),
    ...unitOf(contract),
    energy,
    ...Object.fromEntries(figures),
  };
}

async function checkSheet(reading: Reading) {
  const { checked, loose } = await checkedNow(reading, monthOf(reading));
  const suppliers = listed([...new Set(loose.map(({ fact }) => cell(fact, 'supplier')))]);
  return schedule({
    title: monthTitle('Invoices against contracts in', reading),
    columns: COLUMNS,
    key: ['contract'],
    rows: checked.map(rowOf),
    notes: [
      checked.length
        ? "Amounts are in each contract's currency. A positive difference was invoiced over the contract. An invoice that replaces an estimate stands in the estimate's month."
        : 'No supply contract has a row or a charge in this month.',
      ...(loose.length
        ? [`Under no contract: ${inDollars(costOfAll(loose))}, from ${suppliers}.`]
        : []),
    ],
  });
}

export const OF_CONTRACTS = {
  job: 'month end',
  needs: ['supply-contracts'],
  explain: true,
} as const;

export const invoiceCheck: Report = {
  name: 'invoice-check',
  ...OF_CONTRACTS,
  note: "What each contract gives for a month's gas, beside what was invoiced.",
  example: '--month 2013-12',
  options: [MONTH],
  columns: COLUMNS,
  run: async (reading) => ({ ...(await checkSheet(reading)), live: true }),
};

export async function checkSections(reading: Reading): Promise<PdfSection[]> {
  const sheet = await checkSheet(reading);
  const columns = COLUMNS.filter(({ name }) => !/_(gas|tolls)$/.test(name));
  return sheet.rows.length ? [{ ...sheet, title: 'Invoices against contracts', columns }] : [];
}
