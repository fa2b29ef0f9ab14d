import { Button } from '@mantine/core';
import { useEffect, useRef, useState } from 'react';
import type { Fact } from '#accounting/events';
import { alternativesOf } from '#tables/alternatives';
import { grouped } from '#tables/presentation';
import { columnOf } from '#tables/row-words';
import type { Fault } from '#tables/schema';
import { bookPath, useBook } from '../api/book';
import type { Query } from '../api/client';
import { Form } from '../controls/form';
import { asks } from '../import/remedies';
import { typedFigure } from '../import/typed-figure';
import { useUnposted } from '../import/unposted';
import { useWrite } from '../month-end/write';
import { Field } from './field';
import type { Kind } from './kinds';
import { type OpenedRow, RowChanged } from './opened-row';
import { Posting, faultsOf, inPlainWords, takesCorrection } from './posting';
import { factOf } from './values';

/** A purchase in GJ is stored with its volume as well, but only one of the two may be given. */
function asEntered(kind: Kind, fact: Fact): Fact {
  const derived = alternativesOf({ ...kind, oneOf: kind.one_of }).flatMap((names) =>
    names.filter((name) => fact[name]).slice(0, -1),
  );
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

/** The row as it is now, with the fields that were changed in the form on top. */
function merged(now: Fact, opened: Fact, typed: Fact): Fact {
  const edits = Object.entries(typed).filter(([name, value]) => value !== (opened[name] ?? ''));
  return { ...now, ...Object.fromEntries(edits) };
}

function messageOf(kind: Kind, fault: Fault): string {
  const { problem, remedy } = inPlainWords(kind, fault);
  if (asks(fault, 'decimal')) return `${problem} Write it with no comma, like 1250 or 1250.75.`;
  if (asks(fault, 'date_order')) return `${problem} Write it like 2013-03-31.`;
  if (!fault.value && remedy.startsWith('Fill it in')) return problem;
  return `${problem} ${remedy}`;
}

/** Adds a row or, given the one that is posted, corrects it. */
export function RowForm(props: {
  kind: Kind;
  row?: OpenedRow;
  /** Takes the row as it is now for the one that is being corrected. */
  reopen?: () => void;
  close: () => void;
}) {
  const { kind, row, close } = props;
  const before = row && factOf(row.seen);
  const { book, next_month } = useBook();
  const start: Query = before ? { correct: 'true' } : {};
  const [given, setGiven] = useState<Fact>(
    before ? asEntered(kind, before) : kind.dated === 'month' ? { month: next_month } : {},
  );
  const [values, setValues] = useState(given);
  const [options, setOptions] = useState(start);
  const write = useWrite(bookPath(book, kind.name));
  const form = useRef<HTMLFormElement>(null);
  const isPosted = write.posting.isSuccess;
  const { error } = write.trial;
  const isOvertaken = !!row?.hasChanged && !isPosted && !write.posting.isPending;
  const isEdited = kind.columns.some(({ name }) => (values[name] ?? '') !== (given[name] ?? ''));
  useUnposted(isEdited && !isPosted, row && 'row');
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
    const cells = Object.fromEntries(
      kind.columns.map((column) => [column.name, typedFigure(column, values[column.name])]),
    );
    // The form holds one line, which is not the whole invoice.
    const isLine = !!kind.line && (!!before || !!cells[kind.line]);
    write.preview({
      query: isLine ? { ...query, keep_lines: 'true' } : query,
      body: { rows: [cells] },
      basis: row?.seal,
    });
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
  const addAnother = () => {
    setMending([]);
    setGiven(carriedOver(kind, values));
    change(carriedOver(kind, values));
  };

  return (
    <>
      {!isPosted && (
        <Form ref={form} noValidate onSubmit={() => preview(options)}>
          <fieldset className="stack" disabled={write.posting.isPending}>
            <div className="fields">
              {kind.columns.map((column) => (
                <Field
                  key={column.name}
                  kind={kind}
                  column={column}
                  value={values[column.name] ?? ''}
                  locked={!!before && [...kind.key, kind.line].includes(column.name)}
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
              <Button
                type="submit"
                variant={write.answer ? 'default' : 'filled'}
                disabled={isOvertaken}
              >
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
        </Form>
      )}
      {isOvertaken ? (
        <RowChanged kind={kind} row={row}>
          <Button
            variant="default"
            onClick={() => {
              const now = asEntered(kind, factOf(row.now));
              change(merged(now, given, values));
              setGiven(now);
              props.reopen?.();
            }}
          >
            {row.now.action === 'voided'
              ? 'Bring it back, with my changes'
              : 'Keep that, and add my changes'}
          </Button>
        </RowChanged>
      ) : (
        <Posting
          kind={kind}
          write={write}
          options={options}
          onOptions={preview}
          before={before}
          faults={faults
            .filter(({ column }) => !columnOf(kind, column))
            .map((fault) => inPlainWords(kind, { problem: fault.problem, remedy: fault.remedy }))}
          again={!before && <Button onClick={addAnother}>Add another</Button>}
          close={close}
        />
      )}
    </>
  );
}
