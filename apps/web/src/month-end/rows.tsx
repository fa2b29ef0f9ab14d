import { Badge, SegmentedControl } from '@mantine/core';
import { useMemo, useState } from 'react';
import { describePlace } from '#tables/faults';
import { isZero, padded } from '#tables/presentation';
import { columnOf, valueInWords } from '#tables/row-words';
import type { Cells, SheetColumn } from '#tables/schema';
import { grouped } from '#tables/thousands';
import { homeInWords, homeOf } from '#tables/units';
import type { Answer } from '../api/answers';
import { Table, figureClass, withUnit } from '../controls/table';
import { type PreviewRow, columnsOf, converted, totalsOf } from '../import/totals';
import { type Kind, useKinds } from '../registers/kinds';
import { usePaging } from '../schedule/paging';
import { Figure, RowUnit } from '../schedule/schedule';
import { Loading } from '../shell/states';
import { counted, kindName, sentenceCase } from '../shell/wording';
import '../styles/import.css';

const COLOURS: Cells = { new: 'blue', changed: 'yellow', unchanged: 'gray', voided: 'red' };

function byValueOf(rows: readonly PreviewRow[], part: 'kind' | 'status') {
  const values = new Set(rows.map((row) => row[part]));
  return [...values].map((value) => [value, rows.filter((row) => row[part] === value)] as const);
}

/** What an import or a void would do with each row: a table for each kind, with its totals. */
export function Rows({ answer }: { answer: Answer }) {
  const rows = answer.rows as readonly unknown[] as readonly PreviewRow[];
  const kinds = useKinds().data?.rows;
  const [status, setStatus] = useState('all');
  const groups = useMemo(() => new Map([['all', rows], ...byValueOf(rows, 'status')]), [rows]);
  const tables = useMemo(
    () => byValueOf(groups.get(status) ?? rows, 'kind'),
    [groups, status, rows],
  );
  if (!kinds) return <Loading />;
  return (
    <>
      {groups.size > 2 && (
        <div className="controls">
          <SegmentedControl
            size="xs"
            aria-label="Rows to show"
            value={status}
            onChange={setStatus}
            data={[...groups].map(([value, { length }]) => ({
              value,
              label: `${sentenceCase(value)} ${grouped(length)}`,
            }))}
          />
        </div>
      )}
      {tables.map(([name, own]) => (
        <KindRows
          key={`${status} ${name}`}
          name={name}
          kind={kinds.find((kind) => kind.name === name)}
          rows={own}
        />
      ))}
    </>
  );
}

function KindRows({
  name,
  kind,
  rows,
}: {
  name: string;
  kind?: Kind;
  rows: readonly PreviewRow[];
}) {
  const title = kindName(name);
  const [page, pager] = usePaging(rows, 15);
  const { columns, total, change, places } = useMemo(() => {
    const all = kind?.unlisted ? [{ name: 'name' }] : columnsOf(kind, rows);
    const from = new Set(rows.map(({ source }) => describePlace({ ...source, row: undefined })));
    return { columns: all, ...totalsOf(kind, all, rows), places: [...from].filter(Boolean) };
  }, [kind, rows]);
  const isForeign = columns.some(({ name }) => name === kind?.exchange);
  const sums = [
    [isForeign ? `Total, in ${homeInWords(kind ?? {})}` : 'Total', total] as const,
    ...(rows.some(({ status }) => status.endsWith('changed'))
      ? [['Change to the book', change] as const]
      : []),
  ];
  const lead = Math.max(
    0,
    columns.findIndex((column) => column.total),
  );
  const shown = (column: SheetColumn, value = '', row?: Cells) => {
    const { name } = column;
    if (!value) return null;
    if (column.places === undefined) return valueInWords(columnOf(kind, name), value);
    return (
      <>
        <Figure value={padded(value, column.places)} />
        <RowUnit column={columnOf(kind, name)} row={row} />
      </>
    );
  };
  const headings = [
    'Status',
    ...columns.map((column) => ({ label: withUnit(column), className: figureClass(column) })),
    places.length > 0 && 'From',
  ];
  const foot =
    columns.some((column) => column.total) &&
    sums.map(([label, cells]) => (
      <tr key={label} className="total">
        <td colSpan={lead + 1}>{label}</td>
        {columns.slice(lead).map((column) => (
          <td key={column.name} className={figureClass(column)}>
            {shown(column, cells[column.name])}
          </td>
        ))}
        {places.length > 0 && <td />}
      </tr>
    ));

  return (
    <div className="previewed">
      <h3>
        {title}{' '}
        <span className="quiet">
          {counted(rows.length, 'row')} {places.length === 1 && `from ${places.join()}`}
        </span>
      </h3>
      <div className="sideways" tabIndex={0} role="group" aria-label={`${title} to post`}>
        <Table className="schedule" label={title} headings={headings} foot={foot}>
          {page.map(({ status, fact, before, source }, index) => (
            <tr key={index} className="row">
              <td>
                <Badge variant="light" size="sm" radius="sm" color={COLOURS[status]}>
                  {status}
                </Badge>
              </td>
              {columns.map((column) => {
                const [now, was] = [fact?.[column.name], before?.[column.name]];
                const booked = converted(kind, column, fact);
                return (
                  <td key={column.name} className={figureClass(column)}>
                    {status === 'changed' && before && was !== now ? (
                      <>
                        <del>{shown(column, was, before) ?? 'empty'}</del>
                        <ins>{shown(column, now, fact) ?? 'empty'}</ins>
                      </>
                    ) : (
                      shown(column, now, fact)
                    )}
                    {booked && booked !== now && !isZero(booked) && (
                      <div className="quiet">
                        {homeOf(kind ?? {})} {shown(column, booked)}
                      </div>
                    )}
                  </td>
                );
              })}
              {places.length > 0 && (
                <td className="quiet">
                  {describePlace(places.length > 1 ? { ...source } : { row: source?.row })}
                </td>
              )}
            </tr>
          ))}
        </Table>
      </div>
      {pager}
    </div>
  );
}
