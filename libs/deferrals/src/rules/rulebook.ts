import type { Rulebook } from '#accounting/book';
import { deferralAccounts, deferralEntries, deferralRollovers } from './account-kinds';
import { deferralInterest, entryFour, openingBalances, rollovers } from './account-steps';
import { bankedGasContracts, bankedGasVolumes, bankedGasYearEnds } from './banked-gas-kinds';
import { cautions } from './cautions';
import { clearingMistakes } from './cleared-once';
import { billing, clearing } from './clearing';
import { clearingAllocators, clearingBalances, clearingRates } from './clearing-kinds';
import { deferralResults, deferralRules } from './rule-kinds';
import { bankedGas } from './settlement';
import { ruleAmounts } from './workings';

export const DEFERRALS: Rulebook = {
  // An import posts in this order, so each kind follows those that its rows name.
  kinds: [
    deferralAccounts,
    deferralEntries,
    deferralRules,
    deferralResults,
    deferralRollovers,
    clearingAllocators,
    clearingBalances,
    clearingRates,
    bankedGasContracts,
    bankedGasVolumes,
    bankedGasYearEnds,
  ],
  steps: [
    openingBalances,
    entryFour,
    ruleAmounts,
    deferralInterest,
    clearing,
    billing,
    rollovers,
    bankedGas,
  ],
  cautions,
  mistakes: clearingMistakes,
};
