import type { FactKind } from '#accounting/book';
import { decimal } from '#accounting/decimal';
import { cell } from '#accounting/fact-kind';
import { USES } from '../rules/gas-balance';
import { PRICE, VOLUME } from '../rules/gas-formats';
import { GAS_UNITS } from '../rules/gas-units';
import { CUBIC_METRES, type Metering } from '../rules/metering';
import { inEitherUnit, quantityColumn } from './quantities';

// Monthly observations, of the market and of the gas.

export const benchmarks: FactKind = {
  name: 'benchmarks',
  job: 'month end',
  occasional: true,
  needed: (book, month) => !book.inputs(month).quantity('balancing_rows').isZero(),
  note: 'What base supply would have cost, against which balancing gas is measured.',
  monthEnd: true,
  key: ['month'],
  dated: 'month',
  affectsCloses: 'onward',
  keptInBook: true,
  units: GAS_UNITS,
  columns: [
    { name: 'month', type: 'month', note: 'The month priced.' },
    { name: 'index_price', ...PRICE, note: 'The price index for the month.' },
    { name: 'nova_toll', ...PRICE, note: 'The toll from the index point.' },
    { name: 'fuel_cost', ...PRICE, note: 'Compressor fuel.' },
  ],
};

export const storage: FactKind = {
  name: 'storage',
  job: 'month end',
  occasional: true,
  note: 'Measured gas in storage.',
  monthEnd: true,
  key: ['month'],
  dated: 'month',
  affectsCloses: 'month',
  keptInBook: true,
  units: GAS_UNITS,
  columns: [
    { name: 'month', type: 'month', note: 'The month at whose end it was measured.' },
    { name: 'closing_m3', ...VOLUME, range: 'not-negative', note: 'The measured inventory.' },
  ],
  settle(row, reject, settings) {
    if (settings.storage === false && !decimal(row.closing_m3).isZero())
      reject(
        'closing_m3',
        `The book has no storage in ${cell(row, 'month')}.`,
        'Leave the row out, or amend the settings to turn storage on.',
      );
    return row;
  },
};

export const gasUseKind = (metering: Metering): FactKind =>
  inEitherUnit(metering, {
    name: 'gas-uses',
    job: 'month end',
    occasional: true,
    note: 'Gas that left without a sale.',
    monthEnd: true,
    key: ['month', 'use'],
    dated: 'month',
    affectsCloses: 'month',
    keptInBook: true,
    yields: true,
    units: GAS_UNITS,
    columns: [
      { name: 'month', type: 'month', note: 'The month in which it left.' },
      { name: 'use', type: 'choice', choices: USES, note: 'What became of it.' },
      { ...quantityColumn(metering), range: 'not-negative', note: "The month's total." },
    ],
  });

export const gasUses = gasUseKind(CUBIC_METRES);
