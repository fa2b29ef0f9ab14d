import { fixed } from '#accounting/decimal';
import type { Fact } from '#accounting/events';
import { keyOf } from '#accounting/fact-kind';
import { added } from '#pgva/reports/explain/continuity-steps';
import { deliverySteps } from '#pgva/reports/explain/month-steps';
import { type Evidence, type Step, termSteps } from '#projections/explain/step';
import { type Revision, type Working, total } from '../rules/workings';

/** A row that is in force, with the event that posted it. */
export async function factStep({ book, log }: Evidence, kind: string, fact: Fact): Promise<Step> {
  const key = keyOf(book.kind(kind), fact);
  return { figure: `${kind} ${key}`, event: (await log.latest(kind, [key])).get(key) };
}

export async function revisionStep(evidence: Evidence, revision: Revision): Promise<Step> {
  const { year, before, after } = revision;
  const steps: Step[] = [];
  for (const working of after) steps.push(await workingStep(evidence, working));
  if (!total(before).isZero())
    steps.push({ figure: 'less what earlier results booked', value: fixed(total(before).neg()) });
  const value = fixed(total(after).minus(total(before)));
  return { figure: `the rule's amount for ${year}`, value, formula: added(steps), steps };
}

async function workingStep(evidence: Evidence, working: Working): Promise<Step> {
  const { rule, result, amount, formula, months = [] } = working;
  const steps = [await factStep(evidence, 'deferral-rules', rule)];
  if (result) steps.push(await factStep(evidence, 'deferral-results', result));
  for (const [month, part] of months) {
    const price = termSteps(evidence, 'prices', month, (fact) => ({ value: fact.utility_price }));
    steps.push({
      figure: `spread to ${month}`,
      value: fixed(part.amount),
      formula: part.formula,
      steps: [
        { figure: 'sales', steps: deliverySteps(evidence, [month], 'commodity') },
        { figure: 'utility price', steps: price },
      ],
    });
  }
  const figure = [rule.item, rule.rule].filter(Boolean).join(': ');
  return { figure, value: fixed(amount), formula, steps };
}
