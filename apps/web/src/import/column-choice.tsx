import { NativeSelect } from '@mantine/core';
import { columnOf } from '#tables/row-words';
import { IGNORE, type ShownColumn } from '#tables/table-mapping';
import { stemOf } from '#tables/units';
import { type Editing, lookUp, withPair } from './draft';
import { ROLES, nameOf } from './words';

const SIDES = ['debit', 'credit'];

/** What a column can be read as: the kind's own columns, then what qualifies them. */
export function targetsOf({ table: { schema } }: Editing) {
  const item = (value: string) => ({ value, label: nameOf(schema, value) });
  const own = schema?.columns.map(({ name }) => name) ?? [];
  const roles = Object.keys(ROLES).filter((role) => !own.includes(role));
  return [
    { group: 'Columns', items: [...own, ...(schema?.amount ? SIDES : [])].map(item) },
    { group: 'About the row', items: roles.map(item) },
  ];
}

const raised = (unit: string) => unit.replace(/10\^?3m3/, '10³m³').replace(/m3\b/, 'm³');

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
  const [, word = '', chosenUnit] = /^(\S*)(?: \((.*)\))?$/.exec(chosen ?? '') ?? [];
  const name = word
    ? (schema?.columns.find((each) => stemOf(each) === word)?.name ?? word)
    : (column.read_as ?? '');
  const own = ownOf(name);
  const unit = chosenUnit ?? (column.read_as === name ? column.unit : undefined) ?? '';
  const set = (target: string) =>
    change({ kind: schema?.name, columns: withPair(mapping.columns, column.key, target) });
  const hasUnits = table.columns.some(({ read_as }) => read_as === 'unit');
  const unitChoices =
    own?.type === 'month' ? ['fiscal'] : [...new Set([...(units?.[own?.name ?? ''] ?? []), unit])];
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
          onChange={({ target: { value } }) => set(value ? `${stem(name)} (${value})` : stem(name))}
          data={[
            { value: '', label: own?.type === 'month' ? 'Calendar' : 'As the file says' },
            ...unitChoices.filter(Boolean).map((value) => ({
              value,
              label: value === 'fiscal' ? 'Fiscal period' : raised(value),
            })),
          ]}
        />
      )}
    </>
  );
}
