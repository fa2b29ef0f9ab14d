import { Button, Checkbox, NativeSelect, TextInput } from '@mantine/core';
import { useEffect, useId, useRef, useState } from 'react';
import type { Fact } from '#accounting/events';
import { grouped, headingOf, inWords, noteOf } from '#tables/presentation';
import { columnOf, valueInWords } from '#tables/row-words';
import type { Column, Fault } from '#tables/schema';
import { bookPath, useBook } from '../api/book';
import type { Query } from '../api/client';
import { useWrite } from '../month-end/write';
import { type Kind, plainly, useKinds } from './kinds';
import { Posting, asks, faultsOf, inPlainWords, takesCorrection } from './posting';

/** A purchase in GJ is stored with its volume as well, but only one of the two may be given. */
function asEntered(kind: Kind, fact: Fact): Fact {
  const derived = (kind.one_of ?? []).filter((name) => fact[name]).slice(0, -1);
  const given = Object.entries(fact).filter(([name]) => !derived.includes(name));
  // Without a point after it, a comma could be read as the decimal mark.
  const isGrouped = (name: string, value: string) =>
    columnOf(kind, name)?.type === 'decimal' && value.includes('.');
  return Object.fromEntries(
    given.map(([name, value]) => [name, isGrouped(name, value) ? grouped(value) : value]),
  );
}

/** The next row most often has the same dates and order, and its own figures. */
function carriedOver({ columns }: Kind, values: Fact): Fact {
  const kept = columns.filter(
    (column) =>
      /^(month|date)$/.test(column.type) || column.name === 'order' || column.name === 'handbook',
  );
  return Object.fromEntries(kept.map(({ name }) => [name, values[name] ?? '']));
}

/** A lone 600,000 could have a decimal comma, but of dollars or m³ it is meant as the page writes it. */
function sent(column: Column, typed = ''): string {
  const isAmount = column.type === 'decimal' && (column.unit === '$' || column.unit === 'm³');
  return isAmount ? typed.replace(/^([\s($-]*[1-9]\d{0,2}),(?=\d{3}[\s)]*$)/, '$1') : typed;
}

function messageOf(kind: Kind, fault: Fault): string {
  const { problem, remedy } = inPlainWords(kind, fault);
  if (asks(fault, 'decimal')) return `${problem} Write it like 1250 or 1250.75.`;
  if (asks(fault, 'date_order')) return `${problem} Write it like 2013-03-31.`;
  if (!fault.value && remedy.startsWith('Fill it in')) return problem;
  return `${problem} ${remedy}`;
}

/** Adds a row or, given the one that is posted, corrects it. */
export function RowForm(props: { kind: Kind; before?: Fact; close: () => void }) {
  const { kind, before, close } = props;
  const { book, next_month } = useBook();
  const start: Query = before ? { correct: 'true' } : {};
  const [values, setValues] = useState<Fact>(
    before ? asEntered(kind, before) : kind.dated === 'month' ? { month: next_month } : {},
  );
  const [options, setOptions] = useState(start);
  const write = useWrite(bookPath(book, kind.name));
  const form = useRef<HTMLFormElement>(null);
  const isPosted = write.posting.isSuccess;
  const { error } = write.trial;
  useEffect(
    () => form.current?.querySelector<HTMLElement>('input:enabled, select:enabled')?.focus(),
    [isPosted],
  );
  useEffect(
    () => form.current?.querySelector<HTMLElement>('[aria-invalid=true]')?.focus(),
    [error],
  );

  const preview = (query: Query) => {
    setOptions(query);
    const row = Object.fromEntries(
      kind.columns.map((column) => [column.name, sent(column, values[column.name])]),
    );
    write.preview({ query, body: { rows: [row] } });
  };
  const change = (next: Fact) => {
    setValues(next);
    setOptions(start);
    write.reset();
  };
  // The other fields keep their faults while one is being mended.
  const [mending, setMending] = useState<readonly Fault[]>([]);
  const faults = write.trial.isIdle
    ? mending
    : faultsOf(write).filter((fault) => !takesCorrection(fault));
  return (
    <>
      {!isPosted && (
        <form
          ref={form}
          noValidate
          onSubmit={(event) => {
            event.preventDefault();
            preview(options);
          }}
        >
          <fieldset className="stack" disabled={write.posting.isPending}>
            <div className="fields">
              {kind.columns.map((column) => (
                <Field
                  key={column.name}
                  kind={kind}
                  column={column}
                  value={values[column.name] ?? ''}
                  locked={!!before && kind.key.includes(column.name)}
                  error={faults
                    .filter((fault) => fault.column === column.name)
                    .map((fault) => messageOf(kind, fault))
                    .join(' ')}
                  onChange={(value) => {
                    setMending(faults.filter((fault) => fault.column !== column.name));
                    change({ ...values, [column.name]: value });
                  }}
                />
              ))}
            </div>
            <div className="controls">
              <Button type="submit" variant={write.answer ? 'default' : 'filled'}>
                Preview
              </Button>
              <Button variant="default" onClick={close}>
                Cancel
              </Button>
              {before && (
                <span className="quiet">
                  The grey fields name the row. To change one, void the row and add another.
                </span>
              )}
            </div>
          </fieldset>
        </form>
      )}
      <Posting
        kind={kind}
        write={write}
        options={options}
        onOptions={preview}
        before={before}
        faults={faults
          .filter(({ column }) => !columnOf(kind, column))
          .map((fault) => inPlainWords(kind, { problem: fault.problem, remedy: fault.remedy }))}
        after={
          <>
            {!before && (
              <Button
                onClick={() => {
                  setMending([]);
                  change(carriedOver(kind, values));
                }}
              >
                Add another
              </Button>
            )}
            <Button variant="default" onClick={close}>
              Done
            </Button>
          </>
        }
      />
    </>
  );
}

function Field(props: {
  kind: Kind;
  column: Column;
  value: string;
  locked: boolean;
  error: string;
  onChange: (value: string) => void;
}) {
  const { kind, column, value } = props;
  const list = useId();
  const declared = useKinds().data?.names;
  const shared = {
    label: headingOf(column),
    description: plainly(kind, noteOf(column)),
    inputWrapperOrder: ['label', 'input', 'error', 'description'] as ('label' | 'input')[],
    required: !column.optional,
    disabled: props.locked,
    error: props.error || undefined,
    value,
    onChange: ({ target }: { target: { value: string } }) => props.onChange(target.value),
  };
  if (column.type === 'choice') {
    const choices = ['', ...column.choices];
    const data = choices.map((each) => ({ value: each, label: valueInWords(column, each) }));
    return <NativeSelect {...shared} data={data} />;
  }
  if (column.type === 'text' && column.among) {
    return (
      <Checkbox.Group
        {...shared}
        description={column.note}
        value={value.split(' ').filter(Boolean)}
        onChange={(ticked) => props.onChange(ticked.join(' '))}
      >
        {column.among.map((each) => (
          <Checkbox key={each} value={each} label={inWords(each)} disabled={props.locked} mb={4} />
        ))}
      </Checkbox.Group>
    );
  }
  const names =
    column.type === 'text' && column.name !== kind.key.join() && declared?.[column.names ?? ''];
  return (
    <div>
      <TextInput
        {...shared}
        className={column.type === 'decimal' ? 'amount' : undefined}
        placeholder={{ month: 'YYYY-MM', date: 'YYYY-MM-DD' }[column.type as string]}
        autoComplete="off"
        list={names ? list : undefined}
      />
      {names && (
        <datalist id={list}>
          {names.map((name) => (
            <option key={name} value={name} />
          ))}
        </datalist>
      )}
    </div>
  );
}
