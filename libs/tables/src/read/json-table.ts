import { createHash } from 'node:crypto';
import type { Findings } from '../findings';
import { type Line, cellOf } from '../grid';
import { LIMITS } from '../limits';
import type { ReadOptions, Row, Table, TableSchema } from '../schema';
import { checkLayout, layOut } from './headers/layout';
import { readKinds } from './headers/mapping';
import { RowReader } from './row-reader';
import { Conventions } from './values/conventions';

const BATCH = 1000;
const file = 'request';

const isRecord = (row: unknown): row is Record<string, unknown> =>
  typeof row === 'object' && row !== null && !Array.isArray(row);

/** Rows from a request, numbered from 1. Their keys are read as a header is. */
export function openJson(
  records: readonly unknown[],
  schema: TableSchema,
  options: ReadOptions,
  findings: Findings,
): Table {
  const keys = new Set<string>();
  for (const record of records.filter(isRecord)) {
    for (const key of Object.keys(record)) if (keys.size <= LIMITS.columns) keys.add(key);
  }
  const headings = [...keys];
  const [kind] = readKinds([schema], options, findings) ?? [];
  const layout = kind && layOut(headings, kind);
  const readable = records.length > 0 && layout && checkLayout(layout, { file }, findings);
  const lines = records.map((record, index): Line => {
    const own = new Map(readable && isRecord(record) ? Object.entries(record) : []);
    return {
      number: index + 1,
      cells: own.size ? headings.map((key) => cellOf(own.get(key))) : [],
    };
  });

  // eslint-disable-next-line @typescript-eslint/require-await -- a table's rows are asynchronous
  async function* rows(): AsyncIterable<readonly Row[]> {
    if (!readable) return;
    const conventions = new Conventions(options, true);
    // Only dates are settled across rows: one decimal comma must not turn 189.211 into 189211.
    conventions.observe(
      lines,
      layout.fields.filter(({ column }) => column.type !== 'decimal'),
    );
    const reader = new RowReader(layout, conventions);
    for (let at = 0; at < lines.length && !findings.full; at += BATCH) {
      const batch = lines.slice(at, at + BATCH).flatMap((line) => {
        const cells = reader.read(line);
        const faults = line.cells.length
          ? reader.faults
          : [
              {
                problem: 'This is not a row.',
                remedy: 'Give an object with a key for each column.',
              },
            ];
        for (const fault of faults) findings.fault({ file, row: line.number, ...fault });
        return faults.length ? [] : { number: line.number, cells };
      });
      if (batch.length) yield batch;
    }
    for (const text of reader.roundings()) findings.warn(text, { file });
  }

  // A hash of the cells rather than the body, which may be nested too deeply to serialise.
  const sha256 = createHash('sha256')
    .update(JSON.stringify([headings, lines]))
    .digest('hex');
  return { kind: schema.name, origin: { file, sha256 }, rows };
}
