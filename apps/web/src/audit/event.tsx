import { Fragment, type ReactNode } from 'react';
import { Link } from 'react-router';
import { CHECKS, subjectOf } from '#review/rules/check-names';
import { eventName } from '#tables/event-name';
import { describePlace } from '#tables/faults';
import { labelOf } from '#tables/presentation';
import type { Cells, SheetColumn } from '#tables/schema';
import type { AnyEvent, Listed } from '../api/answers';
import { useBook, useOfBook, useReport } from '../api/book';
import { kindIn, useKinds } from '../registers/kinds';
import { Values, factOf } from '../registers/values';
import { Schedule } from '../schedule/schedule';
import { SourceLink } from '../schedule/source-link';
import { useBookLink } from '../shell/address';
import { useMe } from '../shell/session';
import { Loaded } from '../shell/states';
import { keyOfKind, kindName, listed, plain, recordedAt, shown } from '../shell/wording';
import { Entries, Workings } from './entries';

/** What every event has, and no reader needs. */
const STAMP = ['version', 'book', 'command', 'last'];

const HEADINGS: Cells = {
  charter: 'Fixed at the opening',
  undoes: 'Undoes event',
};

export function WholeEvent({ position }: { position: number }) {
  const found = useOfBook<Listed<AnyEvent>>('events', { after: String(position - 1), limit: '1' });
  return (
    <Loaded query={found}>
      {({ rows: [event] }) =>
        event ? <Event event={event} /> : <p>The book has no event at this position.</p>
      }
    </Loaded>
  );
}

function Event({ event }: { event: AnyEvent }) {
  const { book } = useBook();
  const link = useBookLink();
  const { position, type, kind, key, actor, recorded, source, fact, ...rest } = event;
  const { entries, late_entries, quantities, differences = [], ...others } = rest;
  const own = Object.entries(others).filter(([name]) => !STAMP.includes(name));
  const keyed = kindIn(useKinds().data, kind);
  const history = useReport('row-history', { kind, key }, !!keyed).data?.rows ?? [];
  const at = history.findIndex((row) => row.position === String(position));
  const earlier = type === 'FactPosted' ? history[at - 1] : undefined;
  const isInForce = type === 'FactPosted' && at >= 0 && at === history.length - 1;
  const mayVoid = useMe().may.includes('post') && isInForce;
  return (
    <>
      <h3>
        {keyed && earlier ? `Row ${history[at]?.action ?? ''}` : eventName(type)}
        {kind && `: ${kindName(kind)} ${keyOfKind(kind, key)}`}
      </h3>
      <p className="quiet">
        By {actor}, at {recordedAt(recorded)} UTC{source && ', from '}
        {source && <SourceLink position={String(position)}>{describePlace(source)}</SourceLink>}
      </p>
      {source?.mended && <p className="own">Mended on import: {source.mended}.</p>}
      {key && (
        <p className="links">
          <Link to={link(book, 'audit/log', { kind, key })}>This row&rsquo;s history</Link>
          {mayVoid && <Link to={link(book, 'month-end/void', { kind, key })}>Void this row…</Link>}
        </p>
      )}
      <Fields fields={Object.fromEntries(own)} />
      {keyed && fact && earlier && <Values kind={keyed} before={factOf(earlier)} fact={fact} />}
      {keyed && fact && (
        <section className="stack part">
          <h3>The row</h3>
          <Values kind={keyed} fact={fact} />
        </section>
      )}
      <Entries title="Journal lines" entries={entries} />
      <Entries
        title="Journal lines, booked by the restatement that follows"
        entries={late_entries}
      />
      <Workings
        title="Workings kept with it"
        quantities={quantities}
        isClose={type === 'MonthClosed'}
      />
      {differences.map(({ month, lines, quantities: moved }) => (
        <Fragment key={month}>
          <Entries
            title={`What changes in ${month}`}
            entries={lines.map(({ entry, ...line }) => ({ type: entry, lines: [line] }))}
          />
          <Workings title={`Workings that change in ${month}`} quantities={moved} />
        </Fragment>
      ))}
    </>
  );
}

const isNested = (value: unknown): value is object =>
  typeof value === 'object' && !!value && !(Array.isArray(value) && !value.some(isNested));

function textOf(name: string, value: unknown): string {
  if (typeof value === 'boolean') return value ? 'Yes' : 'No';
  if (Array.isArray(value)) return value.map((each) => textOf(name, each)).join(', ');
  if (isNested(value)) return listed(value);
  const text = String(value);
  if (name === 'subject') return subjectOf(text);
  if (name === 'accepted_at') return `${recordedAt(text)} UTC`;
  if (name === 'kind') return kindName(text);
  if (name === 'check') return CHECKS[text] ?? text;
  return ['warnings', 'message', 'keys'].includes(name) ? plain(text) : shown(name, text);
}

/** Any part of an event: plain values as a list, rows as a table, and the rest under headings. */
function Fields({ fields }: { fields: object }): ReactNode {
  const all: [string, unknown][] = Object.entries(fields);
  const labelled = (name: string) =>
    HEADINGS[name] ?? (/^[a-z\d_]+$/.test(name) ? labelOf({ name }) : plain(name));
  return (
    <>
      <dl className="pairs">
        {all.map(
          ([name, value]) =>
            !isNested(value) && (
              <Fragment key={name}>
                <dt>{labelled(name)}</dt>
                <dd>{textOf(name, value)}</dd>
              </Fragment>
            ),
        )}
      </dl>
      {all.map(
        ([name, value]) =>
          isNested(value) && (
            <section key={name} className="stack part">
              <h3>{labelled(name)}</h3>
              {Array.isArray(value) ? (
                <Items title={labelled(name)} items={value as object[]} />
              ) : (
                <Fields fields={value} />
              )}
            </section>
          ),
      )}
    </>
  );
}

function Items({ title, items }: { title: string; items: readonly object[] }) {
  // A finding's sentences would not fit a table in the panel.
  if (items.some((item) => 'message' in item || Object.values(item).some(isNested)))
    return items.map((item, index) => <Fields key={index} fields={item} />);
  const rows = items as readonly Cells[];
  const columns = [...new Set(rows.flatMap(Object.keys))].map((name): SheetColumn => {
    const isAmount =
      name !== 'account' && rows.every((row) => !row[name] || /^-?\d+\.\d+$/.test(row[name]));
    return { name, places: isAmount ? 2 : undefined };
  });
  const cellOf = (row: Cells, name: string) => textOf(name, row[name] ?? '');
  return <Schedule sheet={{ title, columns }} rows={rows} cellOf={cellOf} pageSize={100} />;
}
