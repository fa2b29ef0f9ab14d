import { Badge, SegmentedControl } from '@mantine/core';
import { useMemo, useState } from 'react';
import { describePlace } from '#tables/findings';
import type { Cells, Place } from '#tables/schema';
import { grouped } from '#tables/thousands';
import type { Answer } from '../api/answers';
import { groupBy } from '../schedule/figures';
import { Schedule } from '../schedule/schedule';
import { kindName, listed, sentenceCase } from '../shell/wording';

const COLOURS: Cells = { new: 'blue', changed: 'yellow', unchanged: 'gray', voided: 'red' };

function cellOf(row: Cells, column: string) {
  // These two come as objects, and are put into words only for the page that is shown.
  const { fact, source } = row as { fact?: Cells; source?: Place };
  if (column === 'values') return row.change || <span className="quiet">{listed(fact)}</span>;
  if (column === 'kind') return kindName(row.kind);
  if (column === 'from') return describePlace(source ?? {});
  if (column !== 'status') return undefined;
  return (
    <Badge variant="light" size="sm" radius="sm" color={COLOURS[row.status ?? '']}>
      {row.status}
    </Badge>
  );
}

/** What an import or a void would do with each row. */
export function Rows({ answer: { rows, sheet } }: { answer: Answer }) {
  const [status, setStatus] = useState('all');
  const groups = useMemo(() => new Map([['all', rows], ...groupBy(rows, 'status')]), [rows]);
  const names = ['status', 'kind', 'key', 'values', ...(rows[0]?.source ? ['from'] : [])];
  return (
    <>
      {rows.length > 1 && (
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
      <Schedule
        key={status}
        sheet={{ title: sheet.title, columns: names.map((name) => ({ name })) }}
        rows={groups.get(status) ?? rows}
        pageSize={15}
        cellOf={cellOf}
      />
    </>
  );
}
