import type { Rulebook } from '#accounting/book';
import { deferralAccounts, deferralEntries, deferralRollovers } from './kinds/accounts';
import { bankedGasContracts, bankedGasVolumes, bankedGasYearEnds } from './kinds/banked-gas';
import { clearingAllocators, clearingBalances, clearingRates } from './kinds/clearings';
import { deferralResults, deferralRules } from './kinds/rules';
import { deferralInterest, entryFour, openingBalances, rollovers } from './rules/account-steps';
import { cautions } from './rules/cautions';
import { clearingMistakes } from './rules/cleared-once';
import { billing, clearing } from './rules/clearing';
import { bankedGas } from './rules/settlement';
import { ruleAmounts } from './rules/workings';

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
