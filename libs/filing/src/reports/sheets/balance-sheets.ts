import { type Decimal, ZERO, fixed, sum } from '#accounting/decimal';
import { cell } from '#accounting/fact-kind';
import { addMonths } from '#accounting/month';
import { continuitySheet } from '#pgva/reports/continuity';
import { COMPONENTS } from '#pgva/rules/components';
import { cubicMetres, dollars } from '#projections/report';
import type { Proposal } from '../../rules/proposal';
import { centsPerM3, roundQuotient } from '../../rules/quotient';
import type { FilingRequest } from '../../rules/request';
import type { RollingRider } from '../../rules/rolling';
import type { YearEndRider } from '../../rules/year-end';
import { type Schedule, cents, grouped, schedule, shown } from './schedule';

/** The projected months, after the closed ones of the same year or quarter that lead up to them. */
export function projectedContinuitySheet(proposal: Proposal): Schedule {
  const { book, projected, rider } = proposal;
  const lead = addMonths(rider.balanceAt, rider.method === 'rolling' ? -2 : -11);
  const months = projected.closedMonths().filter((month) => month >= lead || !book.isClosed(month));
  const { columns, rows, sections, notes } = continuitySheet(projected, months, 'restated');
  return schedule(proposal, 'Projected continuity', {
    sections,
    columns: columns.toSpliced(2, 0, { name: 'basis' }),
    rows: rows.map((row) => ({
      ...row,
      basis: book.isClosed(cell(row, 'month')) ? 'actual' : 'forecast',
    })),
    notes,
  });
}

export function balanceSheet(proposal: Proposal): Schedule {
  const { rider } = proposal;
  const rolling = rider.method === 'rolling';
  const truedUp = rolling && isTruedUp(rider);
  return schedule(proposal, rolling ? 'Balance to clear' : 'Projected year-end balance', {
    columns: [
      { name: 'component' },
      ...['principal', 'interest', 'balance'].map((name) => dollars(name)),
      ...(truedUp ? [{ ...dollars('true_up'), label: 'Less true-up' }] : []),
      ...(rolling
        ? ['still_to_bill', 'revaluation', 'new_layer'].map((name) => dollars(name))
        : []),
    ],
    rows: COMPONENTS.map((component) => {
      const { principal, interest } = rider.balances[component];
      const revaluation = rolling && component === 'commodity' ? rider.revaluation : ZERO;
      return {
        component,
        principal: fixed(principal),
        interest: fixed(interest),
        balance: fixed(principal.plus(interest)),
        ...(truedUp && { true_up: fixed(rider.trueUps[component]) }),
        ...(rolling && {
          still_to_bill: shown(rider.stillToBill[component]),
          revaluation: fixed(revaluation),
          new_layer: shown(rider.newAmounts[component].plus(revaluation)),
        }),
      };
    }),
    notes: [clearingTest(proposal)],
  });
}

const isTruedUp = ({ trueUps }: RollingRider) => COMPONENTS.some((each) => !trueUps[each].isZero());

export function clearingTest({ rider, request }: Proposal): string {
  const balance = sum(
    Object.values(rider.balances).flatMap((each) => [each.principal, each.interest]),
  );
  const projected = `The balance projected for the end of ${rider.balanceAt} is ${owed(balance)}.`;
  if (rider.method === 'rolling') {
    // From the cents shown, so that the sentence agrees with the schedule's total.
    const amount = sum(
      COMPONENTS.map((each) =>
        roundQuotient(rider.newAmounts[each].plus(each === 'commodity' ? rider.revaluation : 0)),
      ),
    );
    return `${projected} Less ${isTruedUp(rider) ? `the true-up posted in ${request.quarter} and ` : ''}what earlier layers will still bill, and with the revaluation of gas in storage, the new layer clears ${owed(amount)}.`;
  }
  return `${projected} ${yearEndTest(rider, request)}`;
}

export function yearEndTest(
  { balance, remainingSalesM3, thresholdCents, clears, runsOn }: YearEndRider,
  { extend }: FilingRequest,
): string {
  if (remainingSalesM3.isZero())
    return 'No sales are forecast for the rest of the year, so the balance waits for the true-up.';
  const rate = fixed(centsPerM3(balance, remainingSalesM3).abs(), 4);
  const threshold = `the threshold of ${thresholdCents.toFixed()} ¢/m³`;
  const outcome = clears
    ? `over ${threshold}, so a rider clears the share of sales customers`
    : `within ${threshold}, so ${runsOn ? 'nothing is cleared and these rates repeat that rider' : 'every rate is zero'}`;
  const what = runsOn ? `what the rider of ${runsOn.order} leaves by ${runsOn.to}` : 'the balance';
  return `Over the sales forecast for ${extend ? 'the six months' : 'the rest of the year'}, ${what} is ${rate} ¢/m³. That is ${outcome}.`;
}

function owed(amount: Decimal): string {
  if (amount.isZero()) return 'nil';
  return `$${grouped(fixed(amount.abs()))} owed ${amount.gt(0) ? 'by' : 'to'} customers`;
}

export function allocationSheet(proposal: Proposal): Schedule {
  const { rider } = proposal;
  return schedule(
    proposal,
    'Allocation',
    rider.method === 'rolling' ? layerShares(rider) : salesShares(rider),
  );
}

const SPREAD = [
  dollars('amount'),
  cubicMetres('clearing_m3', 'Clearing volume'),
  { ...cents('cents_per_m3', 'Rate'), places: 6 },
];

function layerShares({ shares }: RollingRider): Omit<Schedule, 'name' | 'title'> {
  return {
    sections: 'pool',
    columns: [
      { name: 'rate_class' },
      { name: 'pool' },
      { name: 'weight', places: 3, total: 'sum' },
      ...SPREAD,
    ],
    rows: shares.map((share) => ({
      rate_class: share.rateClass,
      pool: share.pool,
      weight: share.weight?.toFixed(Math.max(3, share.weight.decimalPlaces())) ?? '',
      amount: shown(share.amount),
      clearing_m3: fixed(share.volumeM3, 3),
      cents_per_m3: shown(share.centsPerM3, 6),
    })),
    notes: ["A class's commodity and revaluation rates are added before the new layer is rounded."],
  };
}

function salesShares({ shares, clears }: YearEndRider): Omit<Schedule, 'name' | 'title'> {
  return {
    sections: 'component',
    columns: [
      { name: 'rate_class' },
      { name: 'component' },
      { ...dollars('true_up'), label: 'True-up' },
      cubicMetres('year_sales_m3', 'Sales in year'),
      cubicMetres('year_paying_m3', 'Paying in year'),
      ...SPREAD,
    ],
    rows: shares.map((share) => ({
      rate_class: share.rateClass,
      component: share.component,
      true_up: fixed(share.trueUp),
      year_sales_m3: fixed(share.yearSalesM3, 3),
      year_paying_m3: fixed(share.yearPayingM3, 3),
      amount: shown(share.amount),
      clearing_m3: fixed(share.volumeM3, 3),
      cents_per_m3: shown(clears ? centsPerM3(share.amount, share.volumeM3) : ZERO, 6),
    })),
    notes: [
      "The amount is the sales customers' part of the true-up. A class's three rates are added before the rider is rounded.",
    ],
  };
}
