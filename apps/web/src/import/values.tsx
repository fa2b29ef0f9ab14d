import { Button, NativeSelect, TextInput } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { markOf, readNumeral } from '#tables/read/values/numbers';
import { columnOf } from '#tables/row-words';
import { mappingKey } from '#tables/table-mapping';
import { grouped } from '#tables/thousands';
import { Form } from '../controls/form';
import { Table, overFigures } from '../controls/table';
import { Choice, type ChoiceProps, PLACEHOLDERS, TextField } from '../schedule/fields';
import { usePaging } from '../schedule/paging';
import { targetsOf } from './column-choice';
import { type Editing, lookUp, withCode, withPair } from './draft';
import { typedFigure } from './typed-figure';
import { ROLES, choiceName, nameOf } from './words';

export function valuesOf({ table }: Editing, name: string): readonly string[] | undefined {
  const column = columnOf(table.schema, name);
  // A book that is offered no m³ for a column is offered none for a row.
  const isMetric = Object.values(table.units ?? {}).some((units) => units.join().includes('m³'));
  if (!column) return ROLES[name]?.values.filter((each) => isMetric || !each.includes('m³'));
  return column.type === 'choice' ? column.choices : undefined;
}

/** A figure that is typed in for a file. In one with decimal commas, it is read as the file's are. */
export function asMend({ table, mapping }: Editing, name: string, typed: string): string {
  const provesComma = (cell: string, at: number) => {
    const isFigure = columnOf(table.schema, table.columns[at]?.read_as)?.type === 'decimal';
    const numeral = readNumeral(cell.trim());
    return isFigure && !('problem' in numeral) && markOf(numeral) === ',';
  };
  const hasCommas = mapping.decimal
    ? mapping.decimal === ','
    : table.rows.some(({ cells }) => cells.some(provesComma));
  return hasCommas ? typed : typedFigure(columnOf(table.schema, name), typed);
}

/** One of our values for a column: chosen from a list where it has one, and otherwise typed. */
export function ValueField(
  props: Omit<ChoiceProps, 'choices'> & { editing: Editing; name: string },
) {
  const { editing, name, none = 'Choose', ...field } = props;
  const values = valuesOf(editing, name);
  const named = (each: string) => choiceName(name, each);
  if (values) return <Choice {...field} none={none} choices={values} named={named} />;
  const placeholder = PLACEHOLDERS[columnOf(editing.table.schema, name)?.type ?? ''];
  const mend = (typed: string) => field.onChange(asMend(editing, name, typed));
  return <TextField {...field} placeholder={placeholder} onChange={mend} />;
}

/** A value for every row, in a column that the file does not have. */
export function FixedValues(editing: Editing) {
  const { table, mapping, change } = editing;
  const { schema } = table;
  const [added, setAdded] = useState<readonly string[]>([]);
  const absent = (schema?.columns ?? []).filter(
    ({ name }) => !table.columns.some(({ read_as }) => read_as === name),
  );
  const shown = absent.filter(
    ({ name, type }) =>
      added.includes(name) ||
      mapping.constants?.[name] !== undefined ||
      (type !== 'decimal' && table.lacking.includes(name)),
  );
  const others = absent.filter((column) => !shown.includes(column)).map(({ name }) => name);
  if (!absent.length) return null;
  return (
    <div className="controls" role="group" aria-label="Fixed values">
      {shown.map(({ name }) => (
        <ValueField
          key={name}
          editing={editing}
          name={name}
          label={`${nameOf(schema, name, true)} of every row`}
          none="None"
          value={mapping.constants?.[name]}
          onChange={(value) => {
            setAdded([...added, name]);
            change({ kind: schema?.name, constants: withPair(mapping.constants, name, value) });
          }}
        />
      ))}
      {others.length > 0 && (
        <Choice
          label="Add a fixed value"
          none="For a missing column"
          choices={others}
          named={(name) => nameOf(schema, name)}
          onChange={(name) => setAdded([...added, name])}
        />
      )}
    </div>
  );
}

const CODE_HEADINGS = ['Column', 'Code in the file', overFigures('Rows'), 'Read as'];

/** The file's codes, each with the value that it is read as. Those not yet known are marked. */
export function Codes(editing: Editing) {
  const { table, mapping, change } = editing;
  const found = table.columns.flatMap(({ read_as = '', codes = [] }) =>
    codes.map((code) => ({ ...code, name: read_as })),
  );
  const isFound = (name: string, text: string) =>
    found.some((code) => code.name === name && mappingKey(code.text) === mappingKey(text));
  const others = Object.entries(mapping.codes ?? {}).flatMap(([name, pairs]) =>
    Object.entries(pairs).flatMap(([text, value]) =>
      isFound(name, text) ? [] : { name, text, value, rows: undefined },
    ),
  );
  const [page, pager] = usePaging([...found, ...others], 12);
  if (!page.length) return null;
  return (
    <div className="codes">
      <Table className="schedule" label="Codes" headings={CODE_HEADINGS}>
        {page.map(({ name, text, value, rows }) => (
          <tr key={`${name} ${text}`}>
            <td>{nameOf(table.schema, name)}</td>
            <td className={value ? undefined : 'faulty'}>{text || 'Empty'}</td>
            <td className="figure">{rows && <span className="debit">{grouped(rows)}</span>}</td>
            <td>
              <ValueField
                editing={editing}
                name={name}
                aria-label={`${nameOf(table.schema, name)} for ${text || 'an empty cell'}`}
                none={value ? 'As written' : 'Choose'}
                value={
                  lookUp(mapping.codes?.[name], text) ??
                  valuesOf(editing, name)?.find((each) => each === value)
                }
                onChange={(ours) => change(withCode(mapping, name, text, ours))}
              />
            </td>
          </tr>
        ))}
      </Table>
      {pager}
    </div>
  );
}

/** For what the lists cannot show: a supplier's code, an empty cell, a pivot table's heading or label. */
export function Translations(editing: Editing) {
  const { table, mapping, change } = editing;
  const [typed, setTyped] = useState({ name: '', theirs: '', ours: '', label: '', target: '' });
  const field = (part: keyof typeof typed) => ({
    value: typed[part],
    onChange: ({ target }: { target: { value: string } }) =>
      setTyped({ ...typed, [part]: target.value }),
  });
  const data = [{ value: '', label: 'Choose' }, ...targetsOf(editing)];
  const values = valuesOf(editing, typed.name);
  const labels = Object.entries(mapping.columns ?? {}).filter(
    ([text]) => !table.columns.some(({ key }) => mappingKey(key) === mappingKey(text)),
  );
  return (
    <details>
      <summary>Translate other codes and labels</summary>
      <Adding
        action="Add the code"
        isReady={!!typed.name && !!typed.ours.trim()}
        onAdd={() => {
          change(withCode(mapping, typed.name, typed.theirs.trim(), typed.ours.trim()));
          setTyped({ ...typed, theirs: '', ours: '' });
        }}
      >
        <NativeSelect label="In the column" data={data} {...field('name')} />
        <TextInput label="The file has" placeholder="An empty cell" {...field('theirs')} />
        {values ? (
          <Choice
            label="Which means"
            none="Choose"
            choices={values}
            named={(value) => choiceName(typed.name, value)}
            value={typed.ours}
            onChange={(ours) => setTyped({ ...typed, ours })}
          />
        ) : (
          <TextInput label="Which means" {...field('ours')} />
        )}
      </Adding>
      <Adding
        action="Add the label"
        isReady={!!typed.label.trim() && !!typed.target}
        onAdd={() => {
          const columns = withPair(mapping.columns, typed.label.trim(), typed.target);
          change({ kind: table.schema?.name, columns });
          setTyped({ ...typed, label: '', target: '' });
        }}
      >
        <TextInput label="Label of a group or pivot" {...field('label')} />
        <NativeSelect label="Which names" data={data} {...field('target')} />
      </Adding>
      <div className="controls">
        {labels.map(([text]) => (
          <Button
            key={text}
            variant="default"
            onClick={() => change({ columns: withPair(mapping.columns, text) })}
          >
            Forget the label {text}
          </Button>
        ))}
      </div>
    </details>
  );
}

function Adding(props: {
  action: string;
  isReady: boolean;
  onAdd: () => void;
  children: ReactNode;
}) {
  return (
    <Form className="controls" onSubmit={props.onAdd}>
      {props.children}
      <Button type="submit" variant="default" disabled={!props.isReady}>
        {props.action}
      </Button>
    </Form>
  );
}
