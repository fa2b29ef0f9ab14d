import { labelOf } from '../../presentation';
import type { SheetColumn } from '../../schema';
import { widthOf } from './font';
import type { Worded } from './wording';

/** In points, from the largest. */
const SIZES = [8.5, 8, 7.5, 7] as const;
const SMALLEST = 7;
export const GUTTER = 6;
/** These are in ems. A longer word may be broken, and a longer text wrapped. */
const LONGEST_WORD = 10;
const EASY_TEXT = 19.5;
/** Kerning can make a line a little wider than its characters. */
const SLACK = 0.15;
/** A debit is set in by the width of a credit's closing parenthesis, so that digits line up. */
export const PARENTHESIS = widthOf(')');

export interface Fitted {
  readonly size: number;
  /** One, unless the columns cannot stand side by side. Then each begins with the first column. */
  readonly panels: readonly (readonly { column: SheetColumn; width: number }[])[];
}

interface Measured {
  readonly column: SheetColumn;
  readonly least: number;
  readonly easy: number;
  readonly most: number;
  /** It holds something like a hash, which looks better halved than a few characters short. */
  readonly solid?: boolean;
}

export function measure({ columns, groups }: Worded): Measured[] {
  const rows = groups.flatMap((group) => [...group.rows, group.total ?? {}]);
  const widest = (texts: readonly string[]) =>
    texts.reduce((most, text) => Math.max(most, widthOf(text)), 0) + SLACK;
  return columns.map((column) => {
    const cells = rows.map((row) => row[column.name] ?? '');
    const heading = widest([...labelOf(column).split(' '), column.unit ?? '']);
    if (column.places !== undefined) {
      const whole =
        Math.max(heading, widest(cells.map((text) => text.replace(/\)$/, '')))) + PARENTHESIS;
      return { column, least: whole, easy: whole, most: whole };
    }
    const most = Math.max(heading, widest(cells));
    const word = widest(cells.flatMap((text) => text.split(' ')));
    const least = Math.max(heading, Math.min(word, LONGEST_WORD));
    return {
      column,
      least,
      easy: Math.max(least, Math.min(most, EASY_TEXT)),
      most,
      solid: word >= most,
    };
  });
}

const span = (columns: readonly Measured[], need: 'least' | 'easy' | 'most', size: number) =>
  columns.reduce((sum, column) => sum + column[need] * size + GUTTER, -GUTTER);

export const fitsEasily = (columns: readonly Measured[], room: number): boolean =>
  span(columns, 'easy', SIZES[1]) <= room;

export function fit(columns: readonly Measured[], room: number): Fitted {
  const sizeFor = (need: 'easy' | 'most') =>
    SIZES.find((each) => span(columns, need, each) <= room);
  const size = sizeFor('most') ?? sizeFor('easy') ?? SMALLEST;
  const panels = [columns.slice(0, 1)];
  for (const column of columns.slice(1)) {
    const panel = panels.at(-1) ?? [];
    if (span([...panel, column], 'least', size) <= room) panel.push(column);
    else panels.push([...columns.slice(0, 1), column]);
  }
  return { size, panels: panels.map((panel) => spread(panel, size, room)) };
}

/** Spare room goes first to the text that would wrap, and then to every column alike. */
function spread(
  columns: readonly Measured[],
  size: number,
  room: number,
): Fitted['panels'][number] {
  const spare = room - span(columns, 'most', size);
  if (spare >= 0)
    return columns.map(({ column, most }) => ({
      column,
      width: most * size + spare / columns.length,
    }));
  if (columns.some(({ solid }) => solid)) {
    const halved = columns.map(({ solid, ...each }) =>
      solid ? { ...each, most: each.easy } : each,
    );
    return spread(halved, size, room);
  }
  const [from, to] =
    span(columns, 'easy', size) <= room
      ? (['easy', 'most'] as const)
      : (['least', 'easy'] as const);
  const [low, high] = [span(columns, from, size), span(columns, to, size)];
  const share = high > low ? (room - low) / (high - low) : 0;
  return columns.map((each) => ({
    column: each.column,
    width: (each[from] + (each[to] - each[from]) * share) * size,
  }));
}
