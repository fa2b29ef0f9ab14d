import { Link } from 'react-router';
import type { LedgerEvent } from '#accounting/events';
import { findingsInWords } from '#review/rules/check-names';
import { eventName } from '#tables/event-name';
import { columnOf } from '#tables/row-words';
import type { Cells } from '#tables/schema';
import { type Events, positionOf, KindsOfBook } from '../api/answers';
import { useBook, useOfBook, useReport } from '../api/book';
import { kindIn, useKinds } from '../registers/kinds';
import { Choice, OptionField, useField } from '../schedule/fields';
import { CursorPager } from '../schedule/paging';
import { Report, ReportCard } from '../schedule/report';
import { SourceLink } from '../schedule/source-link';
import { pick, useAddress } from '../shell/address';
import { SidePanel } from '../shell/history';
import { Tabbed } from '../shell/page';
import { keyOfKind, kindName, listed, plain, recordedAt } from '../shell/wording';
import { WholeEvent } from './event';
import { Requests } from './requests';
import { Verify } from './verify';

const PAGE = 100;
const FILTERS = ['type', 'kind', 'month', 'key', 'actor', 'file', 'commands'];
const LABELS: Cells = { kind: 'Kind', commands: 'Last event of each command' };

function valuesOf(event: LedgerEvent, kinds?: KindsOfBook): string {
  if ('fact' in event) {
    // The month and the key have columns of their own, and the event's panel has the zero costs.
    const kind = kindIn(kinds, event.kind);
    const apart = ['month', ...(kind?.key ?? [])];
    const values = Object.entries(event.fact).filter(
      ([name, value]) =>
        !apart.includes(name) && !(value === '0.00' && columnOf(kind, name)?.optional),
    );
    return listed(Object.fromEntries(values), kind);
  }
  if (event.type === 'ImportWarned') return plain(event.warnings.join(' '));
  return event.type === 'FindingsAccepted' ? findingsInWords(event.findings) : '';
}

const TABS = {
  log: 'Event log',
  files: 'Files',
  requests: 'Auditor’s requests',
  verify: 'Verify and export',
};

export default function Audit() {
  return (
    <Tabbed title="Audit" tabs={TABS}>
      {(tab) => ({ log: <Log />, files: <Files />, requests: <Requests /> })[tab] ?? <Verify />}
    </Tabbed>
  );
}

function Log() {
  const [address, change, linkTo] = useAddress();
  const field = useField();
  const filters = pick(address, FILTERS);
  const asked = { ...filters, after: address.after };
  const tables = useKinds().data;
  const kinds = tables?.rows.map(({ name }) => name) ?? [];
  const { event_types } = useBook();
  // One row more than is shown tells whether there is another page.
  const page = useReport('log', { ...asked, limit: String(PAGE + 1) });
  const { rows = [], seal } = page.data ?? {};
  // The report names each event, and the events themselves hold the values.
  const events = useOfBook<Events>('events', { ...asked, limit: String(PAGE) });
  const eventAt = new Map(events.data?.rows.map((event) => [String(event.position), event]));
  const isFiltered = Object.values(filters).some(Boolean);
  const cellOf = (row: Cells, column: string) => {
    if (column === 'recorded') return recordedAt(row.recorded);
    const event = eventAt.get(row.position ?? '');
    if (column === 'type') return eventName(row.type);
    if (column === 'kind') return kindName(row.kind);
    if (column === 'key' && row.key) {
      const history = linkTo({ kind: row.kind, key: row.key, after: '' });
      return (
        <Link to={history} title="Only this row's events">
          {keyOfKind(row.kind, row.key)}
        </Link>
      );
    }
    if (column === 'values') return event && valuesOf(event, tables);
    if (column === 'source' && event?.type === 'ImportWarned')
      return <SourceLink sha256={event.sha256}>{event.file}</SourceLink>;
    if (column === 'source') return <SourceLink position={row.position}>{row.source}</SourceLink>;
    if (column !== 'position') return undefined;
    return <Link to={linkTo({ event: row.position })}>{row.position}</Link>;
  };
  const control = (name: string) => {
    const bound = { label: LABELS[name], ...field(name) };
    if (name === 'type')
      return (
        <Choice
          key={name}
          none="All"
          choices={event_types}
          named={eventName}
          {...bound}
          label="Type"
        />
      );
    if (name !== 'kind') return <OptionField key={name} report="log" name={name} {...bound} />;
    return <Choice key={name} none="All" choices={kinds} named={kindName} {...bound} />;
  };

  return (
    <>
      <div className="controls">{FILTERS.map(control)}</div>
      <ReportCard
        name="log"
        options={filters}
        query={page}
        shape={(answer) => ({
          ...answer,
          sheet: {
            ...answer.sheet,
            columns: answer.sheet.columns.flatMap((column) =>
              column.name === 'source'
                ? [{ name: 'values' }, column]
                : column.name === 'reason'
                  ? { ...column, label: 'Reason or note' }
                  : column,
            ),
            notes: ['Oldest first. Times are in UTC.'],
          },
          rows: answer.rows.slice(0, PAGE),
        })}
        cellOf={cellOf}
        empty="No event matches these filters."
      >
        <CursorPager
          next={rows.length > PAGE ? rows[PAGE - 1]?.position : null}
          latest={isFiltered ? undefined : String(Math.max(0, positionOf(seal) - PAGE))}
          busy={page.isPlaceholderData}
        />
      </ReportCard>
      <SidePanel
        title={`Event ${address.event ?? ''}`}
        opened={!!address.event}
        close={() => change({ event: '' })}
      >
        {address.event && <WholeEvent position={Number(address.event)} />}
      </SidePanel>
    </>
  );
}

function Files() {
  const [{ month }] = useAddress();
  const field = useField();
  const cellOf = ({ file, sha256 = '', kept, recorded }: Cells, column: string) => {
    if (column === 'recorded') return recordedAt(recorded);
    if (column === 'sha256') return <span title={sha256}>{sha256.slice(0, 12)}</span>;
    if (column === 'file' && kept === 'yes') return <SourceLink sha256={sha256}>{file}</SourceLink>;
    return undefined;
  };
  return (
    <>
      <div className="controls">
        <OptionField report="files" name="month" {...field('month')} />
      </div>
      <Report
        name="files"
        options={{ month }}
        cellOf={cellOf}
        empty={month ? `No file has rows that bear on ${month}.` : 'No row has been posted.'}
      />
    </>
  );
}
