import type { FactKind } from '#accounting/book';
import { RATE_CLASS, cell, keyOf } from '#accounting/fact-kind';
import { DOLLARS } from '#accounting/figures/formats';
import { COMPONENTS } from '../rules/components';
import { GAS_UNITS } from '../rules/gas-units';
import { unbilledName } from '../rules/deliveries';
import { CUBIC_METRES, type Metering } from '../rules/metering';
import { requireClass } from './deliveries';
import { inEitherUnit, serviceColumn } from './quantities';

// What the billing system says of a month, beside its deliveries.

const MONTHLY = {
  job: 'month end',
  monthEnd: true,
  dated: 'month',
  keptInBook: true,
  units: GAS_UNITS,
} as const;

export const unbilledKind = (metering: Metering): FactKind =>
  inEitherUnit(
    metering,
    {
      name: 'unbilled',
      note: "Gas delivered but not yet billed at a month's end. The next month takes it back.",
      ...MONTHLY,
      // Or a file of deliveries with a volume of another name could pass for it.
      yields: true,
      alsoFor: 'moving in',
      key: ['month', 'rate_class', 'service'],
      affectsCloses: 'onward',
      totals: [],
      columns: [
        {
          name: 'month',
          type: 'month',
          note: "The month at whose end it was unbilled. The one before the book's first gives the opening accrual.",
        },
        RATE_CLASS,
        serviceColumn(metering),
        {
          name: metering.named('unbilled'),
          ...(metering.isOwn && { aliases: ['unbilled', 'quantity'] }),
          ...metering.format,
          range: 'not-negative',
          note: 'The whole estimate, not its change.',
        },
      ],
      settle(row, reject, settings, { openingMonth, firstMonth }) {
        if (cell(row, 'month') < openingMonth)
          reject(
            'month',
            `The book starts in ${firstMonth}.`,
            `Mend the month, or leave the row out. Only the accrual of ${openingMonth} is needed from before the book.`,
          );
        if (cell(row, 'month') >= firstMonth) requireClass(row, reject, settings);
        return row;
      },
      quantities: (fact) => ({
        [unbilledName(cell(fact, 'rate_class'), cell(fact, 'service'), metering)]: cell(
          fact,
          metering.named('unbilled'),
        ),
      }),
    },
    [[metering.named('unbilled'), metering.other.column]],
  );

export const unbilled = unbilledKind(CUBIC_METRES);

export const riderBillings: FactKind = {
  name: 'rider-billings',
  note: 'What the billing system charged for Rider C. The close books any difference from volume × rate.',
  ...MONTHLY,
  // A file of adjustments that lacks its type has these headings too.
  byName: true,
  key: ['month', 'rate_class', 'component'],
  affectsCloses: 'month',
  columns: [
    { name: 'month', type: 'month', note: 'The month of the bills.' },
    RATE_CLASS,
    {
      name: 'component',
      type: 'choice',
      choices: COMPONENTS,
      optional: true,
      note: "The part of the rider. Leave it empty for the class's whole rider.",
    },
    { name: 'amount', ...DOLLARS, note: 'Positive when it collected; negative when it refunded.' },
  ],
  settle(row, reject, settings) {
    requireClass(row, reject, settings);
    return row;
  },
  check(book, month) {
    const rows = book.factsIn('rider-billings', month);
    return rows
      .filter((row) => !row.component)
      .filter((row) => rows.some((each) => each.component && each.rate_class === row.rate_class))
      .map((row) => ({
        key: keyOf(riderBillings, row),
        column: 'component',
        problem: `Class ${cell(row, 'rate_class')} has a row for its whole rider in ${month}, and rows by component too.`,
        remedy: 'Give the whole, or its components. Void whichever is posted and not wanted.',
      }));
  },
};
