import { Refusal } from '#accounting/refusal';
import type { Recorded } from '#event-store/format';
import { describePlace } from '#tables/findings';
import type { Cells, OutlineItem, Sheet } from '#tables/schema';
import type { Reading, Report } from '../report';
import type { Step } from './step';

/** Explains one cell of a report's row. The row is named by its key columns, joined by `/`. */
export type Explainer = (reading: Reading, row: string, column: string) => Promise<Step>;

export function explainReport(explainers: Readonly<Record<string, Explainer>>): Report {
  return {
    name: 'explain',
    note: 'The formula of a figure with its numbers filled in, down to the rows and people behind it.',
    example: '--report continuity --row 2013-04/commodity --column variance',
    options: [
      {
        name: 'report',
        type: 'choice',
        choices: Object.keys(explainers),
        note: 'The report in which the figure stands.',
      },
      {
        name: 'row',
        type: 'text',
        note: 'The first cells of its row, joined by /: 2013-04/commodity, 2013-04, 6/commodity, 2013-04/TSDA.',
      },
      { name: 'column', type: 'text', note: 'Its column.' },
    ],
    async run(reading) {
      const { report = '', row = '', column = '' } = reading.options;
      const step = await explainers[report]?.(reading, row, column.replaceAll('-', '_'));
      return {
        title: `How ${report} ${row} ${column} came about`,
        outline: (step) => outline(step, reading.log.head.id),
        columns: ['depth', 'figure', 'value', 'formula', 'position', 'source', 'actor', 'see'].map(
          (name) => ({ name }),
        ),
        rows: step ? flatten(step, 0) : [],
      };
    },
  };
}

/** The row with this key, once it is sure to have a figure in the column. */
export async function findFigure(
  sheet: Sheet,
  keyColumns: readonly string[],
  key: string,
  column: string,
): Promise<Cells> {
  const figures = sheet.columns
    .filter(({ places }) => places !== undefined)
    .map(({ name }) => name);
  if (!figures.includes(column))
    throw new Refusal(
      'not-found',
      `There is no figure ${JSON.stringify(column)}. Use one of: ${figures.join(', ')}.`,
    );
  let example: string | undefined;
  for await (const row of sheet.rows) {
    example = keyColumns.map((name) => row[name]).join('/');
    if (example.replaceAll('-', '_') === key.replaceAll('-', '_')) return row;
  }
  const remedy = example
    ? `Name it by ${keyColumns.join('/')}, such as ${example}.`
    : 'Close a month first.';
  throw new Refusal('not-found', `The report has no row ${JSON.stringify(key)}. ${remedy}`);
}

function outline(
  { depth, figure = '', value, formula, position, source, actor, see }: Cells,
  book: string,
): OutlineItem {
  const origin =
    position &&
    ` (${[`event ${position}`, source, `by ${actor ?? ''}`].filter(Boolean).join(', ')})`;
  return {
    depth: Number(depth),
    heading: `${figure}${value ? ` = ${value}` : ''}${origin ?? ''}`,
    details: [formula, see && `See: qram explain ${see} --book ${book}`].flatMap(
      (line) => line || [],
    ),
  };
}

async function* flatten(
  { figure, value = '', formula = '', event, see = '', steps = [] }: Step,
  depth: number,
): AsyncGenerator<Cells> {
  yield { depth: String(depth), figure, value, formula, see, ...(event && whoAndWhere(event)) };
  for await (const step of steps) yield* flatten(step, depth + 1);
}

function whoAndWhere(event: Recorded): Cells {
  const source = 'source' in event ? event.source : undefined;
  return {
    position: String(event.position),
    source: describePlace(source ?? {}),
    actor: event.actor,
  };
}
