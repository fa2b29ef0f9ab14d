import { Checkbox, NativeSelect } from '@mantine/core';
import { columnOf } from '#tables/row-words';
import type { Cells, Column } from '#tables/schema';
import {
  IGNORE,
  type ShownColumn,
  type Term,
  joinTarget,
  splitTarget,
} from '#tables/table-mapping';
import { isRate, stemOf } from '#tables/units';
import { type Editing, lookUp, withPair } from './draft';
import { ROLES, nameOf } from './words';

const SIDES = ['debit', 'credit'];

/** What a column can be read as: the kind's own columns, then what qualifies them. */
export function targetsOf({ table: { schema } }: Editing) {
  const own = schema?.columns.map(({ name }) => name) ?? [];
  const item = (value: string) => {
    const hasTwin = own.some(
      (each) => each !== value && nameOf(schema, each) === nameOf(schema, value),
    );
    return { value, label: nameOf(schema, value, hasTwin) };
  };
  const roles = Object.keys(ROLES).filter((role) => !own.includes(role));
  return [
    { group: 'Columns', items: [...own, ...(schema?.amount ? SIDES : [])].map(item) },
    { group: 'About the row', items: roles.map(item) },
  ];
}

const raised = (unit: string) => unit.replace(/10\^?3m3/, '10³m³').replace(/m3\b/, 'm³');

const AS_WRITTEN = 'as written';
const UNIT_NAMES: Cells = { fiscal: 'Fiscal period', [AS_WRITTEN]: 'As it stands' };

/** What can be said of a figure besides its unit, as far as this table gives cause. */
function termsFor(
  { table }: Editing,
  column: ShownColumn,
  own: Column | undefined,
  said: readonly Term[],
) {
  if (own?.type !== 'decimal' || own.name === table.schema?.exchange) return [];
  const first = table.columns.find(({ read_as }) => read_as === column.read_as);
  const isTaxed =
    own.name === table.schema?.amount && table.columns.some(({ read_as }) => read_as === 'tax');
  const all: [Term, string, boolean][] = [
    ['reversed', 'Reverse the sign', true],
    ['added', `Add to column ${first?.letter ?? ''}`, first !== column && !isRate(own.unit)],
    ['incl. tax', 'Includes the tax', isTaxed],
    ['excl. tax', 'Excludes the tax', isTaxed],
  ];
  return all.filter(([term, , isOffered]) => isOffered || said.includes(term));
}

/** Says what one of the file's columns holds, and in which unit. */
export function ColumnChoice({ column, ...editing }: Editing & { column: ShownColumn }) {
  const { table, mapping, change } = editing;
  const { schema, units } = table;
  const ownOf = (name: string) => columnOf(schema, SIDES.includes(name) ? schema?.amount : name);
  const stem = (name: string) => {
    const own = columnOf(schema, name);
    return own ? stemOf(own) : name;
  };
  // The choice shows at once, and what the server has made of the heading only where there is none.
  const chosen = lookUp(mapping.columns, column.key);
  const { name: word, unit: chosenUnit, terms } = splitTarget(chosen ?? '');
  const name = word
    ? (schema?.columns.find((each) => stemOf(each) === word)?.name ?? word)
    : (column.read_as ?? '');
  const own = ownOf(name);
  const isAsWritten = terms.includes(AS_WRITTEN);
  const read = column.read_as === name ? column.unit : undefined;
  const unit = chosenUnit || (isAsWritten ? AS_WRITTEN : (read ?? ''));
  const others = terms.filter((term) => term !== AS_WRITTEN);
  const set = (target: string) =>
    change({ kind: schema?.name, columns: withPair(mapping.columns, column.key, target) });
  const hasUnits = table.columns.some(({ read_as }) => read_as === 'unit');
  const isBare = own?.type === 'decimal' && !own.unit && own.name !== schema?.exchange;
  const offered = [...(isBare ? [AS_WRITTEN] : []), ...(units?.[own?.name ?? ''] ?? []), unit];
  const unitChoices = own?.type === 'month' ? ['fiscal'] : [...new Set(offered)];
  const setUnit = (value: string) =>
    set(
      value === AS_WRITTEN
        ? joinTarget({ name, terms: [value, ...others] })
        : joinTarget({ name: stem(name), unit: value, terms: others }),
    );
  const toggle = (term: Term) => {
    const rest = terms.filter(
      (each) => each !== term && !(each.endsWith('tax') && term.endsWith('tax')),
    );
    const now = terms.includes(term) ? rest : [...rest, term];
    set(
      joinTarget({
        name: word || (column.has_unit ? stem(name) : name),
        unit: chosenUnit,
        terms: now,
      }),
    );
  };
  const title = `column ${column.letter}${column.heading && `, ${column.heading}`}`;
  return (
    <>
      <NativeSelect
        aria-label={`Read ${title} as`}
        className={own || name in ROLES ? undefined : 'unread'}
        value={name}
        disabled={!schema}
        onChange={({ target: { value } }) => set(column.has_unit || hasUnits ? stem(value) : value)}
        data={[
          { value: '', label: name ? 'By its heading' : 'Not read' },
          ...targetsOf(editing),
          { value: IGNORE, label: 'Ignore' },
        ]}
      />
      {unitChoices.some(Boolean) && (
        <NativeSelect
          aria-label={`Unit of ${title}`}
          value={unit}
          onChange={({ target: { value } }) => setUnit(value)}
          data={[
            { value: '', label: own?.type === 'month' ? 'Calendar' : 'As the file says' },
            ...unitChoices.filter(Boolean).map((value) => ({
              value,
              label: UNIT_NAMES[value] ?? raised(value),
            })),
          ]}
        />
      )}
      {termsFor(editing, column, own, terms).map(([term, label]) => (
        <Checkbox
          key={term}
          label={label}
          aria-label={`${label}: ${title}`}
          checked={terms.includes(term)}
          onChange={() => toggle(term)}
        />
      ))}
    </>
  );
}
