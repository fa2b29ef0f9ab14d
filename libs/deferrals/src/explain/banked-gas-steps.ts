import { decimal, fixed, sum } from '#accounting/decimal';
import type { Fact } from '#accounting/events';
import { cell } from '#accounting/fact-kind';
import type { Month } from '#accounting/month';
import { benchmarkIn } from '#pgva/rules/terms';
import { type Evidence, type Step, rowSteps, term, termSteps } from '#projections/explain/step';
import { bankedMonths, lastYearEnd, toleranceM3, yearEndRow } from '../rules/banked-gas';
import { contractYear, settlementOf } from '../rules/settlement';
import { factStep } from './rule-steps';

/** How a cell of the banked gas settlements came about. */
export async function settlementStep(
  evidence: Evidence,
  contract: Fact,
  month: Month,
  column: string,
): Promise<Omit<Step, 'figure'>> {
  const { book } = evidence;
  const yearEnd = lastYearEnd(contract, month);
  const row = yearEndRow(book, contract, yearEnd);
  const gas = bankedMonths(book, contract, month).at(-1);
  const settlement = gas && settlementOf(book, contract, gas);
  if (!settlement) return {};
  const sale = settlement.type === 'banked-gas-sale';
  if (column === (sale ? 'entry_10' : 'entry_12'))
    return { formula: `A ${sale ? 'sale gives entry 12' : 'purchase gives entry 10'} only` };

  const terms = [await factStep(evidence, 'banked-gas-contracts', contract)];
  if (row.month) terms.push(await factStep(evidence, 'banked-gas-year-ends', row));
  const volume = volumeStep(evidence, contract, month);
  const year = contractYear(yearEnd);
  const price: Step = {
    figure: 'average price',
    value: fixed(settlement.averagePrice, 3),
    formula: row.average_price ? 'As given for the year-end' : 'The mean of the twelve below',
    steps: row.average_price
      ? []
      : rowSteps(evidence, 'benchmarks', [year[0] ?? yearEnd, yearEnd], (fact) => ({
          value: benchmarkIn(book, cell(fact, 'month'))?.toFixed(3),
        })),
  };
  if (column === 'volume_m3' || column === 'average_price') {
    const step = column === 'volume_m3' ? volume : price;
    return { formula: `The ${step.figure}, on these terms`, steps: [step, ...terms] };
  }
  const tolls: Step = {
    figure: 'average transportation',
    value: fixed(settlement.transportation, 3),
    formula: 'The mean of the twelve below',
    steps: year.map((each) => ({
      figure: each,
      steps: termSteps(evidence, 'prices', each, (fact) => ({ value: fact.transportation })),
    })),
  };
  const averaged = !row.average_transportation && !settlement.transportation.isZero();
  return {
    formula: column === 'amount' ? settlement.amountFormula : `−(${settlement.creditFormula})`,
    steps: [volume, price, ...(averaged ? [tolls] : []), ...terms],
  };
}

function volumeStep(evidence: Evidence, contract: Fact, month: Month): Step {
  const { book } = evidence;
  const yearEnd = lastYearEnd(contract, month);
  const row = yearEndRow(book, contract, yearEnd);
  const months = bankedMonths(book, contract, month);
  const at = (wanted: Month) => months.filter((each) => each.month === wanted);
  const [[end], [last]] = [at(yearEnd), at(month)];
  if (!end || !last) throw new Error(`${month} settles no year that the book holds.`);
  const balanceM3 = end.closing_m3.plus(end.purchased_m3).minus(end.sold_m3);
  const whole = fixed(balanceM3.abs(), 3);
  const kept = `min(${whole}, ${term(decimal(row.elected_m3), 3)} elected, ${term(toleranceM3(contract, row), 3)} tolerance)`;
  const disposedM3 = last.sold_m3.plus(last.purchased_m3);
  const [first = yearEnd] = contractYear(yearEnd);
  const ours = (fact: Fact) => fact.contract === contract.contract;
  const delivered = rowSteps(evidence, 'banked-gas-volumes', [first, yearEnd], (fact) =>
    ours(fact)
      ? {
          value: fixed(decimal(fact.delivered_m3).minus(cell(fact, 'taken_m3')), 3),
          formula: `${cell(fact, 'delivered_m3')} − ${cell(fact, 'taken_m3')}`,
        }
      : undefined,
  );
  const returned = rowSteps(evidence, 'banked-gas-volumes', [yearEnd, month], (fact) =>
    ours(fact) && fact.month !== yearEnd && fact.in_kind_m3
      ? { value: fact.in_kind_m3 }
      : undefined,
  );
  const returnedM3 = fixed(end.carried_m3.abs().minus(disposedM3), 3);
  const netM3 = sum(
    contractYear(yearEnd)
      .flatMap(at)
      .map((each) => each.delivered_m3.minus(each.taken_m3)),
  );
  const balance: Step = {
    figure: `balance at the end of ${yearEnd}`,
    value: fixed(balanceM3, 3),
    steps: [
      {
        figure: 'brought forward, less any since disposed of',
        value: fixed(balanceM3.minus(netM3), 3),
      },
      { figure: 'delivered less taken in the year', value: fixed(netM3, 3), steps: delivered },
    ],
  };
  return {
    figure: balanceM3.isNegative() ? 'shortfall sold' : 'surplus purchased',
    value: fixed(disposedM3, 3),
    ...(month === yearEnd
      ? { formula: `${whole} − ${kept}`, steps: [balance] }
      : {
          formula: `${kept} − ${returnedM3}`,
          steps: [balance, { figure: 'returned in kind', value: returnedM3, steps: returned }],
        }),
  };
}
