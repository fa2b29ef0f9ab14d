import { groupedIn } from '#pgva/rules/gas-units';
import { accounting, inWords, labelOf, spelt } from '#tables/presentation';
import { type Keyed, choicesOf, columnOf, keyInWords, valueInWords } from '#tables/row-words';
import { type Sentence, wordedBy } from '#tables/sentence';
import { grouped } from '#tables/thousands';
import { stemOf } from '#tables/units';

// From `terms.ts` in the ledger, when the dashboard is built.
declare const IDENTIFIERS: readonly string[];
declare const KINDS: Readonly<Record<string, Keyed>>;

const OURS = new Set([...IDENTIFIERS, 'm3']);
const KEYED = new Map(Object.entries(KINDS));
const CHOICE_WORDS = new Set(
  [...KEYED.values()].flatMap(({ columns }) => columns.flatMap(choicesOf)),
);

export const isKind = (name = '') => KEYED.has(name);

export const keyOfKind = (kind = '', key = '') => keyInWords(KEYED.get(kind), key);

/** Only the ledger's own names are changed, and none that is part of a file's name or a reference. */
export const plain = (text = '') =>
  text.replace(/[\w/-]+(\.\w+)*/g, (word) => {
    if (OURS.has(word)) return spelt(word);
    const parts = /^\d{4}-\d\d(-\d\d)?\//.test(word) ? word.split('/') : [];
    if (!parts.some((part) => CHOICE_WORDS.has(part))) return word;
    return parts.map((part) => (CHOICE_WORDS.has(part) ? inWords(part) : part)).join(' · ');
  });

/** The figures of a formula. A year, or any other whole number of four digits, needs no comma. */
export const withThousands = (formula = '') =>
  formula.replace(/(?<![\w./:#]|\w-)(\d{4,}\.\d+|\d{5,})(?![\w/-])/g, (figure) => grouped(figure));

/** Where a control is not labelled with its option's name. */
const CONTROLS: Readonly<Record<string, string>> = {
  accounts: 'the list above, by ticking it,',
  as_of: '“History”',
  book: '“Short name”',
  clearing_months: '“Clear over, months”',
  correct: '“This is a correction” ticked',
  decimal: '“Decimal mark”',
  keep_later: '“Keep later changes”',
  kind: '“Kind of table”',
  map: 'a mapping file',
  minimum_annual_volume: '“Annual minimum”',
  public_key: '“Approvers’ public keys”',
  reason: 'a reason',
  seal: 'the field above',
  spread: '“Spread, $”',
  spread_months: '“Spread over, months”',
};

/** The buttons that settle what an import would refuse, by option and value. */
export const CHOICES: Readonly<Record<string, (value: string) => string>> = {
  add_up: () => 'Add the rows up',
  allow_far_months: () => 'The months are meant',
  allow_par: () => 'The rate of 1 is meant',
  allow_repeats: () => 'Take codes as written',
  by_supplier: () => 'Add the supplier’s name',
  ignore: (name) =>
    `Ignore ${/^(row|column|sheet)-/.test(name) ? '' : `the column${name.includes(',') ? 's' : ''} `}${name.replaceAll('-', ' ').replaceAll(',', ', ')}`,
  invoices: (side) => `Invoices are ${side}s`,
  keep_lines: () => 'Keep the invoice’s other lines',
  marked_rows: (fate) => (fate === 'take' ? 'Post marked rows' : 'Leave marked rows out'),
  past: () => 'Keep earlier months as the past',
  replace_estimates: () => 'Replace the estimates',
};

export const withControls = (sentence: Sentence) => groupedIn(plain(pointing(sentence)));

const pointing = wordedBy((pointer) => {
  if ('logOf' in pointer) return 'the event log';
  if ('run' in pointer) return `“${pointer.page}”`;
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

export const sentenceCase = (name: string) =>
  /^[\w-]+$/.test(name) ? labelOf({ name }) : name.charAt(0).toUpperCase() + plain(name).slice(1);

export function counted(count: number, noun: string): string {
  return `${grouped(count)} ${noun}${count === 1 ? '' : 's'}`;
}

/** When an event was recorded. Everyone sees UTC, so that colleagues quote the same time. */
export const recordedAt = (time = '') => `${time.slice(0, 10)} ${time.slice(11, 19)}`;

/** A kind of table, as people write it. */
export const kindName = (kind = '') => labelOf({ name: kind });

export const kindNames = (kinds: readonly string[]) =>
  Object.fromEntries(kinds.map((kind) => [kind, kindName(kind)]));

const AMOUNTS =
  /_m3$|_gj$|_cost$|quantity$|^(amount|balance|unutilized_demand|principal|interest)$/;

/** A stored value, by its kind's column or else by the name of its field. */
export function shown(name: string, value: string, kind?: Keyed): string {
  const column = columnOf(kind, name);
  if (column) return valueInWords(column, value);
  if (AMOUNTS.test(name)) return accounting(value);
  return OURS.has(value) || ['component', 'purpose', 'service', 'type'].includes(name)
    ? inWords(value)
    : value;
}

/** A row's values on one line. */
export const listed = (fields: object = {}, kind?: Keyed) =>
  Object.entries(fields)
    .map(([name, value]) => {
      const [, stem = name, unit] = /^(.*)(?<!_per)_(m3|gj)$/.exec(name) ?? [];
      const column = columnOf(kind, name);
      const own = column?.type === 'decimal' && column.unit !== '$' ? column.unit : undefined;
      const label = column?.label?.toLowerCase() ?? spelt(column ? stemOf(column) : stem);
      const symbol = own ?? (unit && spelt(unit));
      return `${label} ${shown(name, String(value), kind)}${symbol ? ` ${symbol}` : ''}`;
    })
    .join(' · ');
