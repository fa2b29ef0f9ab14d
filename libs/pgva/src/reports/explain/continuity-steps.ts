import { type Decimal, decimal, fixed } from '#accounting/decimal';
import type { BookRestated } from '#accounting/events';
import { addMonths } from '#accounting/month';
import { Totals } from '#accounting/totals';
import type { Recorded } from '#event-store/format';
import { type Evidence, type Step, eventOf, term } from '#projections/explain/step';
import type { Cells } from '#tables/schema';
import type { Component } from '../../rules/components';
import { MOVEMENTS, pgva } from '../continuity';
import type { MonthSteps } from './month-steps';
import { VarianceSteps } from './variance-steps';

/** How a cell of a continuity row came about. */
export async function continuityStep(
  steps: MonthSteps,
  row: Cells,
  column: string,
): Promise<Omit<Step, 'figure'>> {
  const { month, evidence, view } = steps;
  const component = row.component as Component;
  const flags = view === 'restated' ? ' --view restated' : '';
  const cell = (name: string): Step => ({
    figure: name,
    value: row[name],
    see: `continuity ${month}/${component} ${name}${flags}`,
  });
  const broughtForward = async (name: string, value?: string): Promise<Step> =>
    month === evidence.book.firstMonth
      ? {
          figure: 'opening balance of the book',
          value,
          event: await eventOf(evidence.log, 'BookOpened'),
        }
      : {
          figure: `${name} of the month before`,
          value,
          see: `continuity ${addMonths(month, -1)}/${component} ${name}${flags}`,
        };

  switch (column) {
    case 'opening':
      return { steps: [await broughtForward('closing', row.opening)] };
    case 'variance':
      return new VarianceSteps(steps).variance(component);
    case 'revaluation':
      return component === 'commodity'
        ? steps.revaluation()
        : { formula: 'Revaluations belong to commodity' };
    case 'interest':
      return steps.interest(component);
    case 'rider': {
      const billings = steps.billings(component);
      return {
        formula: billings.length ? `−(${added(billings)})` : 'No rider billed this component',
        steps: billings,
      };
    }
    case 'adjustments':
    case 'true_up':
    case 'prior_period':
      return {
        formula: 'The sum of the entries below',
        steps: entrySteps(steps, component, column),
      };
    case 'closing': {
      const parts = ['opening', ...Object.keys(MOVEMENTS)].map(cell);
      return { formula: added(parts), steps: parts };
    }
    default: {
      const role = column === 'closing_principal' ? 'pgva_principal' : 'pgva_interest';
      const before = evidence.book
        .balancesAt(addMonths(month, -1), view)
        .amount({ role, component });
      const moves = Object.entries(MOVEMENTS).flatMap(([name, entries]) =>
        entries.flatMap((entry) => {
          const amount = steps.figures.amount({ entry, role, component });
          return amount.isZero() ? [] : { ...cell(name), figure: entry, value: fixed(amount) };
        }),
      );
      const parts = [await broughtForward(column, fixed(before)), ...moves];
      return { formula: added(parts), steps: parts };
    }
  }
}

export function added(steps: readonly Step[]): string {
  return steps.map(({ value }) => term(decimal(value))).join(' + ');
}

/** The events of the month whose own entries make up a column. */
async function* entrySteps(
  steps: MonthSteps,
  component: Component,
  column: 'adjustments' | 'true_up' | 'prior_period',
): AsyncGenerator<Step> {
  const { evidence, month, view } = steps;
  const months = { from: month, to: month };
  if (column === 'prior_period' && view === 'restated') return;
  const events = {
    adjustments: () => evidence.log.facts('adjustments', months),
    true_up: () => evidence.log.events({ ...months, types: ['TrueUpPosted', 'TrueUpVoided'] }),
    prior_period: () => evidence.log.events({ ...months, types: ['BookRestated'] }),
  }[column]();
  for await (const event of events) {
    const figures = new Totals().addEntries(
      event.entries ?? ('late_entries' in event ? event.late_entries : []),
    );
    const amount = pgva(figures, component, MOVEMENTS[column]);
    if (!amount.isZero())
      yield { value: fixed(amount), event, ...describe(steps, event, component) };
  }
  if (column === 'adjustments') yield* bankedGasSteps(steps, component);
}

/** Entries 10 and 12 that the close worked out. It keeps each contract's credit as a quantity. */
function bankedGasSteps(
  { evidence, month, view, figures }: MonthSteps,
  component: Component,
): Step[] {
  const [type, column] =
    component === 'commodity'
      ? ['banked-gas-sale', 'entry_12']
      : ['banked-gas-purchase', 'entry_10'];
  if (component === 'load_balancing') return [];
  const flags = view === 'booked' ? ` --as-of ${evidence.log.head.position}` : '';
  return Object.entries(figures.toJSON().quantities)
    .filter(([name]) => name.startsWith(`${type}/`))
    .map(([name, credit]) => {
      const contract = name.slice(type.length + 1);
      return {
        figure: `${type} under contract ${contract}`,
        value: fixed(decimal(credit).neg()),
        see: `banked-gas-settlements ${month}/${contract} ${column}${flags}`,
      };
    });
}

function describe(
  steps: MonthSteps,
  event: Recorded,
  component: Component,
): Pick<Step, 'figure' | 'formula' | 'see' | 'steps'> {
  if (event.type === 'TrueUpPosted') {
    const year = steps.evidence.book.yearEnd(event.year);
    return {
      figure: `true-up of ${event.year}`,
      formula: `Clears the balance at the end of ${year}, under ${event.order}`,
    };
  }
  if (event.type === 'TrueUpVoided')
    return { figure: `true-up of ${event.year} voided`, formula: event.reason };
  if (event.type !== 'BookRestated') {
    return 'fact' in event
      ? {
          figure: `adjustments ${event.key}`,
          formula: [event.fact.type, event.fact.memo].filter(Boolean).join(': '),
        }
      : { figure: event.type };
  }
  return restatementStep(steps.evidence, event, (figures) => pgva(figures, component));
}

/** The months in which a restatement's part of a balance arose, and the rows that caused it. */
export function restatementStep(
  { log }: Evidence,
  event: Recorded<BookRestated>,
  balanceOf: (balances: Totals) => Decimal,
): Step {
  const { differences, command, position } = event;
  async function* causes(): AsyncGenerator<Step> {
    for (const stored of differences) {
      const amount = balanceOf(new Totals().carry(Totals.from(stored)));
      if (!amount.isZero()) yield { figure: `arose in ${stored.month}`, value: fixed(amount) };
    }
    for await (const cause of log.events({ hasReason: true })) {
      if (cause.position >= position) return;
      const done = { FactPosted: 'posted', FactReversed: 'reversed', FactVoided: 'voided' };
      if (cause.command === command && cause.type === 'TrueUpVoided')
        yield { figure: `true-up of ${cause.year} voided`, event: cause };
      if (cause.command === command && 'fact' in cause)
        yield { figure: `${cause.kind} ${cause.key} ${done[cause.type]}`, event: cause };
    }
  }
  return { figure: 'restatement', formula: event.reason, steps: causes() };
}
