import { evidenceOfMonth } from '#pgva/reports/explain/pgva-explainers';
import { type Explainer, findFigure } from '#projections/explain/explain';
import type { Report } from '#projections/report';
import { AccountSteps } from '../explain/account-steps';
import { settlementStep } from '../explain/banked-gas-steps';
import { declared } from '../rules/accounts';
import { bankedGas, bankedGasSettlements, bankedGasSubAccount } from './banked-gas';
import { clearingBilling } from './billing';
import { deferralContinuity } from './continuity';
import { proposedClearingBalances, proposedClearingRates } from './proposed-clearing';
import { deferralWorkings } from './workings';

export const DEFERRAL_REPORTS: readonly Report[] = [
  deferralContinuity,
  deferralWorkings,
  proposedClearingBalances,
  proposedClearingRates,
  clearingBilling,
  bankedGas,
  bankedGasSettlements,
  bankedGasSubAccount,
];

export const DEFERRAL_EXPLAINERS: Readonly<Record<string, Explainer>> = {
  async 'deferral-continuity'(reading, key, column) {
    const sheet = await deferralContinuity.run(reading);
    const row = await findFigure(sheet, ['month', 'account'], key, column);
    const { month = '', account = '' } = row;
    const { evidence, close } = await evidenceOfMonth(reading, month);
    const fact = declared(reading.book, 'deferral-accounts', account) ?? { account };
    const step = await new AccountSteps(evidence, month, reading.view, fact).step(row, column);
    return { ...step, figure: column, value: row[column], event: close };
  },

  async 'banked-gas-settlements'(reading, key, column) {
    const sheet = await bankedGasSettlements.run(reading);
    const row = await findFigure(sheet, ['month', 'contract'], key, column);
    const contract = declared(reading.book, 'banked-gas-contracts', row.contract) ?? {};
    const step = await settlementStep(reading, contract, row.month ?? '', column);
    return { ...step, figure: column, value: row[column] };
  },
};
