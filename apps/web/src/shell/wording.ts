import { grouped } from '#tables/thousands';

const WITHOUT_FLAGS: readonly (readonly [RegExp, string])[] = [
  [/ with --correct --reason/g, ' as a correction'],
  [/Pass --decimal \. or --decimal , to say which it is/, 'Choose the decimal mark'],
  [/Pass --date-order dmy or --date-order mdy/, 'Choose the date order'],
  [/(pass|add) --kind( or --map)?/, 'choose the kind of table'],
  [/with --map/, 'in a mapping file'],
  [/"qram log --kind \S+"/, 'the event log'],
  [/add --as-of with/, 'choose History and give'],
  [/add --seal/, 'give one above'],
  [/ Add --handbook ID to see/, ' Choose a handbook to see'],
  [/--([a-z]+)-([a-z]+)-([a-z]+)/g, '$1 $2 $3'],
  [/--([a-z]+)-([a-z]+)/g, '$1 $2'],
];

/** The ledger's remedies name the command line's flags. Here they name the controls. */
export function forBrowser(text: string): string {
  return WITHOUT_FLAGS.reduce((said, [flag, words]) => said.replace(flag, words), text);
}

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
