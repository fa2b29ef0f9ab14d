import { useElementSize } from '@mantine/hooks';
import { type KeyboardEvent, type ReactNode, useMemo } from 'react';
import { Link, type To } from 'react-router';
import { TOTAL, rowKey, totalKey } from '#accounting/figures/pointer';
import {
  holdsTerms,
  inSections,
  inWords,
  isFigure,
  sectionColumns,
  unitsBeside,
} from '#tables/presentation';
import { changeInWords, unitInRow } from '#tables/row-words';
import type { Cells, Column, SheetColumn } from '#tables/schema';
import type { Description, KindsOfBook } from '../api/answers';
import { Table, withUnit } from '../controls/table';
import { kindIn, useKinds } from '../registers/kinds';
import { keyOfKind, kindName, isKind, plain, withThousands } from '../shell/wording';
import { accounting, groupBy, isZero, totalAcross, totalOf } from './figures';
import { usePaging } from './paging';

const PROSE = [
  'key',
  'memo',
  'reason',
  'formula',
  'explanation',
  'change',
  'source',
  'name',
  'values',
  'detail',
  'note',
];

export interface ScheduleProps {
  readonly sheet: Description;
  readonly rows: readonly Cells[];
  /** A grand total suits sections that are parts of one whole. */
  readonly totals?: 'none' | 'sections' | 'grand';
  readonly pageSize?: number;
  /** Where a figure leads, given the name by which its row is explained. */
  readonly linkOf?: (row: string, column: string) => To;
  /** Draws a text cell in its own way, or leaves it by giving undefined. */
  readonly cellOf?: (row: Cells, column: string) => ReactNode;
}

interface Line {
  readonly kind: 'section' | 'row' | 'total' | 'grand';
  readonly label?: string;
  readonly cells: Cells;
  readonly key?: string;
}

function linesOf(sheet: Description, rows: readonly Cells[], totals = 'sections'): Line[] {
  const by = sheet.columns.find(({ name }) => name === sheet.sections);
  const totalled = totals !== 'none' && sheet.columns.some(({ total }) => total);
  const sections = (by ? inSections(sheet, rows) : groupBy(rows)).map(([name, own]) => ({
    label: by?.name === 'rate_class' ? classLabel(name) : textOf(name, by?.name),
    own,
    total: totalOf(sheet.columns, own),
    // A page that rewords a section keeps the name of its total.
    key: own[0]?.total_key ?? totalKey(by && name),
  }));
  const lines = sections.flatMap(({ label, own, total, key }): Line[] => [
    ...(label ? [{ kind: 'section', label, cells: {} } as const] : []),
    ...own.map((cells) => ({ kind: 'row', cells, key: rowKey(sheet.key ?? [], cells) }) as const),
    ...(totalled && (own.length > 1 || sections.length === 1)
      ? [{ kind: 'total', label: 'Total', cells: total, key } as const]
      : []),
  ]);
  if (totals !== 'grand' || !totalled || sections.length < 2) return lines;
  const cells = totalAcross(
    sheet.columns,
    sections.map(({ total }) => total),
  );
  return [...lines, { kind: 'grand', label: 'In all', cells, key: TOTAL }];
}

const classLabel = (name: string) => (name ? `Rate class ${name}` : 'Every rate class');

function textOf(text = '', column = '', { kind }: Cells = {}, kinds?: KindsOfBook): string {
  if (holdsTerms(column)) return inWords(text);
  if (column === 'key') return keyOfKind(kind, text);
  if (column === 'change') return plain(changeInWords(kindIn(kinds, kind), text));
  if (column === 'formula') return withThousands(plain(text));
  if (column === 'kind') return isKind(text) ? kindName(text) : plain(text);
  return ['kinds', 'detail'].includes(column) ? plain(text) : text;
}

const classOf = ({ name, places }: SheetColumn) =>
  places !== undefined ? 'figure' : PROSE.includes(name) ? 'wraps' : undefined;

/** Any report, drawn from its own description. */
export function Schedule({ sheet, rows, totals, pageSize = 800, linkOf, cellOf }: ScheduleProps) {
  const kinds = useKinds(sheet.columns.some(({ name }) => name === 'change')).data;
  const lines = useMemo(() => linesOf(sheet, rows, totals), [sheet, rows, totals]);
  const [page, pager] = usePaging(lines, pageSize);
  const { ref: frame, width: room } = useElementSize<HTMLDivElement>();
  const { ref: table, width } = useElementSize<HTMLTableElement>();
  const columns = unitsBeside(
    sheet.columns.filter(({ name }) => !sectionColumns(sheet).includes(name)),
  );
  const firstRow = page.find(({ kind }) => kind === 'row');
  const firstFigure = columns.find(({ name, places }) => places && firstRow?.cells[name]);

  const contentOf = (line: Line, column: SheetColumn) => {
    const { name, places } = column;
    const value = line.cells[name];
    const isRow = line.kind === 'row';
    if (places === undefined)
      return isRow && (cellOf?.(line.cells, name) ?? textOf(value, name, line.cells, kinds));
    if (!value || (isRow && column.ofTotal)) return null;
    const figure = <Figure value={value} />;
    if (!linkOf || !isFigure(value)) return figure;
    const isTabStop = line === firstRow && column === firstFigure;
    return (
      <Link to={linkOf(line.key ?? '', name)} tabIndex={isTabStop ? 0 : -1}>
        {figure}
      </Link>
    );
  };

  // A frame that scrolls sideways cannot leave its headings stuck to the window, so only then does it.
  const scrolls = width > room + 1;
  return (
    <div>
      <div
        ref={frame}
        className={scrolls ? 'frame scrolls' : 'frame'}
        {...(scrolls && { tabIndex: 0, role: 'group', 'aria-label': sheet.title })}
      >
        <Table
          ref={table}
          className="schedule"
          label={sheet.title}
          headings={columns.map((column) => ({
            label: withUnit(column),
            className: classOf(column),
          }))}
          onKeyDown={moveFocus}
        >
          {page.map((line, index) => (
            <tr key={index} className={line.kind}>
              {line.kind === 'section' ? (
                <th colSpan={columns.length}>
                  <span>{line.label}</span>
                </th>
              ) : (
                columns.map((column, at) => (
                  <td key={column.name} className={classOf(column)}>
                    {at === 0 && line.label} {contentOf(line, column)}
                  </td>
                ))
              )}
            </tr>
          ))}
        </Table>
      </div>
      {pager}
    </div>
  );
}

export function Figure({ value }: { value: string }) {
  if (isZero(value)) return <span className="debit zero">–</span>;
  return <span className={value.startsWith('-') ? 'credit' : 'debit'}>{accounting(value)}</span>;
}

/** After a figure, where each row has its own unit. All are as wide, to keep the figures in line. */
export function RowUnit({ column, row = {} }: { column?: Column; row?: Cells }) {
  if (column?.type !== 'decimal' || !column.unitsBy) return null;
  return <small className="row-unit">{row[column.name] && unitInRow(column, row)}</small>;
}

/** The figures are one tab stop, and the arrow keys move among them as in a spreadsheet. */
export function moveFocus(event: KeyboardEvent<HTMLTableElement>): void {
  const from = (event.target as HTMLElement).closest<HTMLTableCellElement>('td.figure');
  if (!from || !event.key.startsWith('Arrow') || event.altKey) return;
  const isAcross = ['ArrowLeft', 'ArrowRight'].includes(event.key);
  const cells = [...event.currentTarget.querySelectorAll<HTMLTableCellElement>('td.figure:has(a)')];
  const inLine = cells.filter((cell) =>
    isAcross ? cell.parentElement === from.parentElement : cell.cellIndex === from.cellIndex,
  );
  const step = ['ArrowLeft', 'ArrowUp'].includes(event.key) ? -1 : 1;
  inLine[inLine.indexOf(from) + step]?.querySelector('a')?.focus();
  event.preventDefault();
}
