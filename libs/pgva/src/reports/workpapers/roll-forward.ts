import { fixed } from '#accounting/decimal';
import { cell } from '#accounting/fact-kind';
import { addMonths } from '#accounting/month';
import { type Reading, dollars, titled } from '#projections/report';
import type { Cells } from '#tables/schema';
import { COMPONENTS } from '../../rules/components';
import { continuitySheet } from '../continuity';
import { COMPONENT, DAY_COUNT, MONTH } from './columns';
import { termsOf } from './inputs';
import type { Period } from './period';
import { Schedule } from './schedule';
import { constant, net, product } from './term';

type Sources = Record<
  'opening' | 'months' | 'entries' | 'variance' | 'inventory' | 'rider',
  Schedule
>;

/** Interest and the continuity, which feed each other from month to month. */
export function rollForward(
  reading: Reading,
  periods: readonly Period[],
  { opening, months, entries, variance, inventory, rider }: Sources,
): Schedule[] {
  const interest = interestFigures(reading, periods);
  const continuity = continuityFigures(reading, periods);
  const keyOf = (row: Cells) => ({ month: cell(row, 'month'), component: cell(row, 'component') });
  const brought = (part: 'principal' | 'interest', row: Cells) => {
    const { month, component } = keyOf(row);
    return month === periods[0]?.month
      ? opening.cell(part, { balance: component })
      : continuity.cell(`closing_${part}`, { month: addMonths(month, -1), component });
  };

  interest.derive((own, row) => ({
    ...Object.fromEntries(
      DAY_COUNT.map(({ name }) => [name, months.cell(name, { month: keyOf(row).month })]),
    ),
    previous: brought('principal', row),
    prior_period: entries.sum('principal', { ...keyOf(row), movement: 'prior_period' }),
    principal: net([own('previous'), own('prior_period')]),
    interest: product(['principal', 'annual_percent', 'period'].map(own), [
      own('year'),
      constant(100),
    ]),
  }));

  continuity.derive((own, row) => {
    const key = keyOf(row);
    const { month, component } = key;
    const posted = (movement: string) =>
      net(['principal', 'interest'].map((part) => entries.sum(part, { ...key, movement })));
    const movements = [
      'variance',
      'revaluation',
      'adjustments',
      'rider',
      'true_up',
      'prior_period',
    ];
    return {
      opening: net([brought('principal', row), brought('interest', row)]),
      variance: variance.cell(component, { month }),
      revaluation:
        component === 'commodity' ? inventory.cell('revaluation', { month }) : constant(0),
      adjustments: net([entries.sum('principal', { ...key, movement: 'adjustments' })]),
      rider: net([], [rider.sum(component, { month })]),
      true_up: posted('true_up'),
      prior_period: posted('prior_period'),
      interest: interest.cell('interest', key),
      closing: net(['opening', ...movements, 'interest'].map(own)),
      closing_principal: net([own('closing')], [own('closing_interest')]),
      closing_interest: net([
        brought('interest', row),
        own('interest'),
        entries.sum('interest', key),
      ]),
      difference: net([own('closing')], [own('ledger')]),
    };
  });
  return [interest, continuity];
}

function interestFigures(reading: Reading, periods: readonly Period[]): Schedule {
  return new Schedule('Interest', 'Simple interest on the principal at the previous close.', {
    title: titled('PGVA interest', reading),
    sections: 'component',
    columns: [
      MONTH,
      COMPONENT,
      { ...dollars('previous', 'none'), label: 'Principal at the previous close' },
      dollars('prior_period', 'none'),
      { ...dollars('principal', 'none'), label: 'Principal bearing interest' },
      ...DAY_COUNT,
      dollars('interest'),
    ],
    rows: periods.flatMap((period) => {
      const { month, figures } = period;
      const balances = reading.book.balancesAt(addMonths(month, -1), reading.view);
      return COMPONENTS.map((component) => {
        const previous = balances.amount({ role: 'pgva_principal', component });
        const prior = figures.amount({ entry: 'prior-period', role: 'pgva_principal', component });
        return {
          ...termsOf(period),
          component,
          previous: fixed(previous),
          prior_period: fixed(prior),
          principal: fixed(previous.plus(prior)),
          interest: fixed(figures.amount({ entry: 'interest', role: 'pgva_interest', component })),
        };
      });
    }),
    notes: ['After a correction, interest accrues on the restated principal.'],
  });
}

function continuityFigures({ book, view }: Reading, periods: readonly Period[]): Schedule {
  const months = periods.map(({ month }) => month);
  const sheet = continuitySheet(book, months, view);
  const purpose = 'The roll-forward of the PGVA, and its difference from the ledger.';
  return new Schedule('Continuity', purpose, {
    ...sheet,
    columns: [
      ...sheet.columns,
      { ...dollars('ledger', 'last'), label: 'Closing in the ledger' },
      dollars('difference', 'last'),
    ],
    rows: sheet.rows.map((row) => ({ ...row, ledger: cell(row, 'closing'), difference: '0.00' })),
    // The report's own note quotes a balance, which would not follow the formulas.
    notes: ['A positive balance is owed by customers.'],
  });
}
