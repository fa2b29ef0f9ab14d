import { Alert, Button, TextInput } from '@mantine/core';
import { useMutation } from '@tanstack/react-query';
import { ShieldCheck } from 'lucide-react';
import { useState } from 'react';
import { Link } from 'react-router';
import type { LedgerEvent } from '#accounting/events';
import { CHECKS } from '#review/rules/check-names';
import type { Cells } from '#tables/schema';
import { type Answer, type KindList, type Listed, positionOf } from '../api/answers';
import { bookPath, useBook, usePoint, useReport, useReportList } from '../api/book';
import { useGet } from '../api/cache';
import { ask } from '../api/client';
import { Choice, OptionField, useField } from '../schedule/fields';
import { CursorPager } from '../schedule/paging';
import { Report, ReportCard } from '../schedule/report';
import { Schedule } from '../schedule/schedule';
import { SourceLink } from '../schedule/source-link';
import { pick, useAddress, useBookLink } from '../shell/address';
import { SidePanel } from '../shell/history';
import { Card, Tabbed } from '../shell/page';
import { DownloadButton, Failure, Loaded, Warnings } from '../shell/states';
import { kindName, kindNames, listed, recordedAt } from '../shell/wording';

const PAGE = 100;
const FILTERS = ['type', 'kind', 'month', 'key', 'actor', 'file', 'commands'];

type Logged = LedgerEvent & { readonly position: number };

const eventName = (type = '') =>
  type.replace('Fact', 'Row').replace(/\B[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);

function valuesOf(event: Logged): string {
  if ('fact' in event) {
    // The month and the reference have columns of their own.
    const { month, reference, ...values } = event.fact;
    return listed(values);
  }
  if (event.type === 'ImportWarned') return event.warnings.join(' ');
  if (event.type !== 'FindingsAccepted') return '';
  return event.findings
    .map(({ check, subject }) => `${CHECKS[check] ?? check}: ${subject}`)
    .join('; ');
}

export function Audit() {
  return (
    <Tabbed title="Audit" tabs={{ log: 'Event log', files: 'Files', verify: 'Verify and export' }}>
      {(tab) => (tab === 'log' ? <Log /> : tab === 'files' ? <Files /> : <Verify />)}
    </Tabbed>
  );
}

function Log() {
  const [address, change, linkTo] = useAddress();
  const field = useField();
  const filters = pick(address, FILTERS);
  const described = useReportList().data?.rows.find(({ name }) => name === 'log')?.options;
  const kinds = useGet<KindList>('kinds').data?.rows.map(({ name }) => name) ?? [];
  // One row more than is shown tells whether there is another page.
  const page = useReport('log', { ...filters, after: address.after, limit: String(PAGE + 1) });
  const { rows = [], seal } = page.data ?? {};
  // The report names each event, and the events themselves hold the values.
  const events = useGet<Listed<Logged>>(bookPath(useBook().book, 'events'), {
    ...usePoint(),
    ...filters,
    after: address.after,
    limit: String(PAGE),
  });
  const eventAt = new Map(events.data?.rows.map((event) => [String(event.position), event]));
  const isFiltered = Object.values(filters).some(Boolean);
  const cellOf = (row: Cells, column: string) => {
    if (column === 'recorded') return recordedAt(row.recorded);
    const event = eventAt.get(row.position ?? '');
    if (column === 'type') return eventName(row.type);
    if (column === 'kind') return kindName(row.kind);
    if (column === 'values') return event && valuesOf(event);
    if (column === 'source' && event?.type === 'ImportWarned')
      return <SourceLink sha256={event.sha256}>{event.file}</SourceLink>;
    if (column === 'source') return <SourceLink position={row.position}>{row.source}</SourceLink>;
    if (column !== 'position') return undefined;
    return <Link to={linkTo({ event: row.position })}>{row.position}</Link>;
  };
  return (
    <>
      <div className="controls">
        {FILTERS.map((name) => {
          const option = described?.find((each) => each.name === name);
          const label = name === 'commands' ? 'Last event of each command' : undefined;
          if (name === 'kind')
            return (
              <Choice
                key={name}
                label="Kind"
                none="All"
                choices={kinds}
                names={kindNames(kinds)}
                {...field(name)}
              />
            );
          if (name === 'type' && option?.type === 'choice') {
            const names = Object.fromEntries(option.choices.map((type) => [type, eventName(type)]));
            return (
              <Choice
                key={name}
                label="Type"
                none="All"
                choices={option.choices}
                names={names}
                {...field(name)}
              />
            );
          }
          return (
            option && <OptionField key={name} option={option} label={label} {...field(name)} />
          );
        })}
      </div>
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
  const [option] =
    useReportList()
      .data?.rows.find(({ name }) => name === 'files')
      ?.options.filter(({ name }) => name === 'month') ?? [];
  const cellOf = ({ file, sha256 = '', kept, recorded }: Cells, column: string) => {
    if (column === 'recorded') return recordedAt(recorded);
    if (column === 'sha256') return <span title={sha256}>{sha256.slice(0, 12)}</span>;
    if (column === 'file' && kept === 'yes') return <SourceLink sha256={sha256}>{file}</SourceLink>;
    return undefined;
  };
  return (
    <>
      <div className="controls">
        {option && <OptionField option={option} {...field('month')} />}
      </div>
      <Report name="files" options={{ month }} cellOf={cellOf} empty="No row has been posted." />
    </>
  );
}

function WholeEvent({ position }: { position: number }) {
  const { book } = useBook();
  const link = useBookLink();
  const found = useGet<Listed<{ type: string; kind?: string; key?: string }>>(
    bookPath(book, 'events'),
    { ...usePoint(), after: String(position - 1), limit: '1' },
  );
  return (
    <Loaded query={found}>
      {({ rows: [event] }) => {
        if (!event) return <p>The book has no event at this position.</p>;
        const row = { kind: event.kind, key: event.key };
        return (
          <>
            {row.key && (
              <p className="links">
                <Link to={link(book, 'audit/log', row)}>This row&rsquo;s history</Link>
                <Link to={link(book, 'month-end/void', row)}>Void this row…</Link>
              </p>
            )}
            <pre>{JSON.stringify(event, null, 2)}</pre>
          </>
        );
      }}
    </Loaded>
  );
}

function Verify() {
  const { book } = useBook();
  const [{ as_of }] = useAddress();
  const [seal, setSeal] = useState('');
  const verify = useMutation({
    mutationFn: () => ask<Answer>(bookPath(book, 'verify'), { query: { seal, describe: 'true' } }),
  });
  const exports = {
    events: 'Events (the backup)',
    archive: 'Archive (events and files)',
    ledger: 'ledger-cli journal',
    gl: 'General ledger summary',
  };
  return (
    <>
      <Card
        title="Verify the book"
        note="Checks the whole hash chain up to the present, works every close out again from its facts, and compares the schedules with a replay."
      >
        <form
          className="controls"
          onSubmit={(event) => {
            event.preventDefault();
            verify.mutate();
          }}
        >
          <TextInput
            className="wide"
            label="A seal kept elsewhere (optional)"
            placeholder="position:hash"
            value={seal}
            onChange={(event) => setSeal(event.target.value.trim())}
          />
          <Button type="submit" loading={verify.isPending}>
            Verify
          </Button>
        </form>
        <Failure error={verify.error} />
        {verify.data && (
          <>
            <Alert
              color="blue"
              role="status"
              icon={<ShieldCheck />}
              title={verify.data.sheet.title}
            >
              {verify.data.sheet.notes?.map((note) => (
                <p key={note}>{note}</p>
              ))}
              <p className="seal">Seal {verify.data.seal}</p>
            </Alert>
            <Warnings warnings={verify.data.warnings} />
            <div className="narrow">
              <Schedule {...verify.data} />
            </div>
          </>
        )}
      </Card>
      <Card
        title="Export"
        note="An auditor can verify the events, or an archive, without this server."
      >
        <div className="controls">
          {Object.entries(exports).map(([name, label]) => (
            <DownloadButton
              key={name}
              path={bookPath(book, `exports/${name}`)}
              query={{ as_of, bom: name === 'gl' ? 'true' : undefined }}
            >
              {label}
            </DownloadButton>
          ))}
        </div>
      </Card>
    </>
  );
}
