import type { Month } from '#accounting/month';
import { Refusal } from '#accounting/refusal';
import { formatSeal } from '#event-store/chain';
import { type Reading, type Report, titled } from '#projections/report';
import type { Cells } from '#tables/schema';
import { type WorkbookSheet, writeWorkbook } from '#tables/write/xlsx/workbook';
import { trueUp } from '../true-up';
import { capitalised } from './columns';
import { inventorySchedule, riderSchedule, varianceSchedule } from './gas-schedules';
import { deliveryInputs, entryInputs, monthlyInputs, openingInputs } from './inputs';
import { periodsOf } from './period';
import { purchaseInputs } from './purchases';
import { rollForward } from './roll-forward';
import { Schedule } from './schedule';
import { net } from './term';

export interface Span {
  readonly from: Month;
  readonly to: Month;
}

export async function assemble(
  reading: Reading & Span,
  closed: readonly Month[],
  extras: readonly Report[],
): Promise<Uint8Array> {
  const periods = await periodsOf(reading, closed);
  const inputs = {
    opening: openingInputs(reading, reading.from),
    months: monthlyInputs(reading, periods),
    purchases: purchaseInputs(reading, periods),
    deliveries: deliveryInputs(reading, periods),
    entries: entryInputs(reading, periods),
  };
  const variance = varianceSchedule(reading, periods, inputs);
  const inventory = inventorySchedule(reading, periods, { ...inputs, variance });
  const rider = riderSchedule(reading, periods, inputs.deliveries);
  const sources = { ...inputs, variance, inventory, rider };
  const schedules = [...Object.values(sources), ...rollForward(reading, periods, sources)];

  const remarks: string[] = [];
  try {
    schedules.push(await trueUpSchedule(reading));
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    remarks.push(`There is no true-up sheet. ${error.message}`);
  }
  for (const report of extras) {
    const sheet = await listed(report, reading);
    if (sheet.rows.length)
      schedules.push(new Schedule(capitalised(report.name), report.note, sheet));
  }
  const { head } = reading.log;
  return writeWorkbook(
    [guide(reading, schedules, remarks), ...schedules.map(({ sheet }) => sheet)],
    {
      book: head.id,
      seal: formatSeal(head),
    },
  );
}

async function trueUpSchedule(reading: Reading & Span): Promise<Schedule> {
  const year = String(reading.book.fiscalYearOf(reading.to));
  const schedule = new Schedule(
    'True-up',
    'Each class’s share of the year-end balance, as the ledger allots it.',
    await listed(trueUp, { ...reading, options: { year } }),
  );
  schedule.derive((own) => ({ true_up: net([own('responsibility')], [own('recovered')]) }));
  return schedule;
}

async function listed(report: Report, reading: Reading) {
  const sheet = await report.run(reading);
  const rows: Cells[] = [];
  for await (const row of sheet.rows) rows.push(row);
  return { ...sheet, rows };
}

function guide(
  reading: Reading & Span,
  schedules: readonly Schedule[],
  remarks: readonly string[],
): WorkbookSheet {
  const disagreements = schedules.flatMap((schedule) => schedule.disagreements);
  return {
    name: 'Guide',
    title: titled(`Workpapers, ${reading.from} to ${reading.to}`, reading),
    columns: [{ name: 'sheet' }, { name: 'purpose', label: 'What it holds' }],
    rows: schedules.map(({ name, purpose }) => ({ sheet: name, purpose })),
    notes: [
      ...(disagreements.length
        ? [
            `Recalculated, these cells differ from the ledger: ${disagreements.slice(0, 20).join(', ')}.`,
          ]
        : []),
      'Blue figures come from the ledger. Black figures are formulas, saved with the values that the ledger booked. Recalculate, and the Difference column of Continuity should stay at zero. Change a blue figure, and the schedules follow.',
      reading.view === 'booked'
        ? 'This is the booked view: each month has its inputs as they stood at its close, and a later correction is a prior-period adjustment.'
        : 'This is the restated view: each month has its inputs as now corrected.',
      'Debits are positive, and halves round away from zero. Binary arithmetic cannot be trusted with a half cent, so a product that lands on one carries a term such as +1E-9 to round as exact arithmetic does.',
      ...remarks,
    ],
  };
}
