import { type Line, columnLetters, isBlank, textOf } from '../grid';
import { squash } from '../names';
import type { Cells, Fault } from '../schema';
import { type Header, bestLayout, isComplete } from './headers/header-search';
import type { Field } from './headers/layout';
import type { Kind } from './headers/mapping';
import { readDate } from './values/dates';
import { readNumeral } from './values/numbers';

export type Oddity =
  'blank' | 'header again' | 'total' | 'figures only' | 'remark' | 'another header';

const TOTAL = /^(?:(?:grand|sub|sous)[- ]?)?tota(?:ls?|ux)\b|\s(?:sub-?)?totals?:?$|^sum:?$/i;
export const TOTAL_ALONE = /^\s*(?:(?:grand|sub|sous)[- ]?)?totals?:?\s*$/i;
const FOOTER =
  /^(?:[#*]|(?:notes?|source|prepared|printed|generated|reviewed|approved|page|end of)\b)/i;
const isNumber = (text: string) => !('problem' in readNumeral(text));

/** What a line is, when it does not read as a row. Undefined means a faulty row. */
export function oddity(line: Line, header: Header, kinds: readonly Kind[]): Oddity | undefined {
  const texts = line.cells.map(textOf);
  const filled = texts.filter(Boolean);
  const [first] = filled;
  if (!first || isBlank(line)) return 'blank';
  const { fields } = header.layout;
  const under = (index: number) => texts[index] ?? '';
  if (
    fields.every(({ index }) => squash(under(index)) === squash(textOf(header.line.cells[index])))
  ) {
    return 'header again';
  }
  const labels = fields.filter(({ column, index }) => column.type !== 'decimal' && under(index));
  const figures = fields.filter(({ column, index }) => column.type === 'decimal' && under(index));

  // Total is also a supplier's name, so in a text column it counts only as the first label.
  const totalled = TOTAL.test(first) && (labels.length < 2 || TOTAL_ALONE.test(first));
  if (
    totalled ||
    labels.some(({ column, index }) => column.type !== 'text' && TOTAL.test(under(index)))
  ) {
    return 'total';
  }
  if (filled.length === figures.length && filled.every((text) => !/\p{L}/u.test(text)))
    return 'figures only';

  const packed = /[,;\t|]\S.*[,;\t|]\S/.test(
    first.replace(/(?<=[\s$(])\d{1,3}(,\d{3})+(?![\d,])/g, ''),
  );
  const sentence =
    filled.length === 1 && /\p{L}.*(\s\S|:$)/su.test(first) && 'problem' in readDate(first);
  if (
    (sentence || FOOTER.test(first)) &&
    !packed &&
    !figures.some(({ index }) => isNumber(under(index)))
  ) {
    if (filled.length <= 2 || !labels.some(({ column }) => column.type !== 'text')) return 'remark';
  }
  const layout = filled.some(isNumber) ? undefined : bestLayout(texts, kinds);
  return layout && isComplete(layout) ? 'another header' : undefined;
}

/** In a text file, a row of the wrong width may have its figures under the wrong headings. */
export function raggedness({ cells }: Line, { line, layout, grid }: Header): Fault | undefined {
  const width = line.cells.length;
  if (!grid.delimiter || cells.length === width) return undefined;
  const problem = `This row has ${String(cells.length)} cells, but the header has ${String(width)}.`;
  if (cells.length < width) {
    const cut = layout.fields.some(
      ({ index, column }) => index >= cells.length && column.type === 'decimal',
    );
    return cut ? { problem, remedy: 'Give every column a cell, even an empty one.' } : undefined;
  }
  const texts = cells.map(textOf);
  const extra = texts.findIndex((text, index) => index >= width && text);
  // Spare delimiters are harmless, unless an unquoted 1,250.75 has pushed an empty cell out.
  const split =
    grid.delimiter === ',' &&
    /(^|,)[-($ ]*\d{1,3},\d{3}(\.\d+)?\)?,/.test(
      texts.slice(layout.fields.find(({ column }) => column.type === 'decimal')?.index).join(),
    );
  if (extra < 0 && !split) return undefined;
  return {
    ...(extra >= 0 && { column: columnLetters(extra), value: texts[extra] }),
    problem,
    remedy: `Put quotes around any cell that holds ${JSON.stringify(grid.delimiter)}.`,
  };
}

/** A stray quote that a later one happens to close hides the rows between them in one cell. */
export function swallowedRow(cells: Cells, { grid, layout }: Header): Fault | undefined {
  const { delimiter } = grid;
  if (!delimiter) return undefined;
  for (const { column } of layout.fields) {
    const text = column.type === 'text' ? cells[column.name] : undefined;
    if (!text?.includes('\n')) continue;
    const isRow = (line: string) => {
      const parts = line.split(delimiter);
      const dated = ({ index, column: { type } }: Field) =>
        type === 'month' && !('problem' in readDate(parts[index] ?? ''));
      return parts.length > 2 && layout.fields.some(dated);
    };
    if (!text.split('\n').slice(1).some(isRow)) continue;
    return {
      column: column.name,
      value: text,
      problem: 'This cell seems to hold another row.',
      remedy: 'Look for a stray quote.',
    };
  }
  return undefined;
}
