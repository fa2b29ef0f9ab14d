import type { FactKind } from '#accounting/book';
import { ONE } from '#accounting/decimal';
import type { Fact } from '#accounting/events';
import { RATE_CLASS, type Reject, cell } from '#accounting/fact-kind';
import type { Settings } from '#accounting/settings';
import { deliveredName } from '../rules/deliveries';
import { GAS_UNITS } from '../rules/gas-units';
import { CUBIC_METRES, type Metering } from '../rules/metering';
import { buysGas } from '../rules/without-pgva';
import { inEitherUnit, quantityColumn, serviceColumn } from './quantities';

export function requireClass(row: Fact, reject: Reject, { rate_classes }: Settings): void {
  if (!rate_classes.includes(cell(row, 'rate_class'))) {
    reject(
      'rate_class',
      `The book has no such class in ${cell(row, 'month')}.`,
      `Use one of: ${rate_classes.join(', ')}.`,
    );
  }
}

export function refuseNegative(row: Fact, reject: Reject, column = 'volume_m3'): void {
  if (cell(row, column).startsWith('-') && row.reference === undefined) {
    reject(
      column,
      'A month cannot deliver less than nothing.',
      'Mend the sign, or give a rebill its own reference.',
    );
  }
}

export const deliveryKind = (metering: Metering): FactKind =>
  inEitherUnit(metering, {
    name: 'deliveries',
    job: 'month end',
    alsoFor: 'moving in',
    needed: buysGas,
    note: 'Gas delivered to customers, by rate class and service.',
    monthEnd: true,
    key: ['month', 'rate_class', 'service', 'reference'],
    addsUp: metering.column,
    dated: 'month',
    affectsCloses: 'month',
    ...(!metering.isOwn && { past: 'past-deliveries' }),
    units: GAS_UNITS,
    columns: [
      { name: 'month', type: 'month', note: 'The month of delivery.' },
      RATE_CLASS,
      serviceColumn(metering),
      {
        name: 'reference',
        type: 'text',
        reference: true,
        optional: true,
        note: 'Tells apart several rows of one month, class and service.',
      },
      {
        ...quantityColumn(metering, ['quantity', 'qty']),
        note: 'The volume delivered; negative only on a row with a reference.',
      },
    ],

    settle(row, reject, settings) {
      requireClass(row, reject, settings);
      refuseNegative(row, reject, metering.column);
      return row;
    },

    quantities: (fact) => ({
      delivery_rows: ONE,
      [deliveredName(cell(fact, 'rate_class'), cell(fact, 'service'), metering)]: cell(
        fact,
        metering.column,
      ),
    }),
  });

export const deliveries = deliveryKind(CUBIC_METRES);
