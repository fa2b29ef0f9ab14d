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
  if ('bookHas' in pointer)
    return `this book requires ${pointer.bookHas === 'sign_off' ? 'sign-off' : 'four eyes'}`;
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

/** A kind of table, as people write it. */
export const kindName = (kind = '') => sentenceCase(kind.replace(/-(?!up)/g, ' '));

export const kindNames = (kinds: readonly string[]) =>
  Object.fromEntries(kinds.map((kind) => [kind, kindName(kind)]));

const AMOUNTS = /_m3$|_cost$|^(amount|balance|unutilized_demand)$/;

/** A row's values on one line. */
export const listed = (fields: object = {}) =>
  Object.entries(fields)
    .map(([name, value]) => {
      const text = String(value);
      const shown = AMOUNTS.test(name)
        ? grouped(text)
        : name === 'component'
          ? text.replace('_', ' ')
          : text;
      const label = name.replace(/_m3$/, '').replaceAll('_', ' ');
      return `${label} ${shown}${name.endsWith('_m3') && !name.includes('_per_') ? ' m³' : ''}`;
    })
    .join(' · ');
