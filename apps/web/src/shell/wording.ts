import { wordedBy } from '#tables/sentence';
import { grouped } from '#tables/thousands';

/** Where a control is not labelled with its option's name. */
const CONTROLS: Readonly<Record<string, string>> = {
  as_of: '“History”',
  clearing_months: '“Clear over, months”',
  correct: '“This is a correction” ticked',
  decimal: '“Decimal mark”',
  kind: '“Kind of table”',
  map: 'a mapping file',
  minimum_annual_volume: '“Annual minimum”',
  reason: 'a reason',
  seal: 'the field above',
};

/** The buttons that settle what an import would refuse, by option and value. */
export const CHOICES: Readonly<Record<string, (value: string) => string>> = {
  allow_repeats: () => 'Take codes as written',
  by_supplier: () => 'Add the supplier’s name',
  ignore: (name) => `Ignore ${name.replaceAll('-', ' ')}`,
  invoices: (side) => `Invoices are ${side}s`,
  marked_rows: (fate) => (fate === 'take' ? 'Post marked rows' : 'Leave marked rows out'),
};

export const withControls = wordedBy((pointer) => {
  if ('logOf' in pointer) return 'the event log';
  const verb =
    pointer.verb && { Add: 'Use ', Pass: 'Use ', add: 'use ', pass: 'use ' }[pointer.verb];
  const button = CHOICES[pointer.set[0] ?? ''];
  if (button)
    return (verb ?? '') + (pointer.to ?? ['']).map((value) => `“${button(value)}”`).join(' or ');
  const controls = pointer.set.map((name) => CONTROLS[name] ?? `“${sentenceCase(name)}”`);
  return (verb ?? '') + controls.join(' and ');
});

export function sentenceCase(name: string): string {
  return name.charAt(0).toUpperCase() + name.slice(1).replaceAll('_', ' ');
}

export function counted(count: number, noun: string): string {
  return `${grouped(count)} ${noun}${count === 1 ? '' : 's'}`;
}

/** When an event was recorded. Everyone sees UTC, so that colleagues quote the same time. */
export const recordedAt = (time = '') => `${time.slice(0, 10)} ${time.slice(11, 19)}`;

export const listed = (fields: object = {}) =>
  Object.entries(fields)
    .map(([name, value]) => `${name} ${String(value)}`)
    .join(' · ');
