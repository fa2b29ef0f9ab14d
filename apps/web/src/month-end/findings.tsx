import { Badge, Checkbox } from '@mantine/core';
import { useState } from 'react';
import { Link } from 'react-router';
import { CHECKS, subjectOf } from '#review/rules/check-names';
import type { Cells } from '#tables/schema';
import { useBook, useReport } from '../api/book';
import { usePaging } from '../schedule/paging';
import { useAddress } from '../shell/address';
import { Card } from '../shell/page';
import { useMe } from '../shell/session';
import { Loaded } from '../shell/states';
import { counted, recordedAt } from '../shell/wording';
import { FindingLinks } from './finding-links';
import { NoteForm } from './note-form';

export const isOpen = ({ status }: Cells) => status === 'open';

interface Props {
  readonly month: string;
  readonly seal: string;
}

/** In a month with nothing posted, every class and supplier is missing, which is no news. */
export function Findings({ isBare, ...props }: Props & { isBare: boolean }) {
  const [{ check }, , linkTo] = useAddress();
  const review = useReport('review', { month: props.month, check });
  const isClosed = props.month < useBook().next_month;
  return (
    <Card
      id="findings"
      title={isClosed ? 'Findings, as they stood at the close' : '2. Review the findings'}
      note={
        check
          ? `Only: ${CHECKS[check] ?? check}. A group is accepted as one.`
          : isClosed
            ? undefined
            : 'An acceptance lapses if its figures change.'
      }
      aside={check && <Link to={linkTo({ check: '' })}>All findings</Link>}
    >
      {isBare ? (
        <p className="quiet">Nothing is posted for {props.month} yet.</p>
      ) : (
        <Loaded query={review}>
          {({ rows, sheet }) => (
            <>
              {rows.length ? (
                <List
                  key={check}
                  {...props}
                  rows={rows}
                  isClosed={isClosed}
                  isStale={review.isPlaceholderData}
                />
              ) : (
                <p className="quiet">The review found nothing.</p>
              )}
              {/* The first note counts them, and the last is the stage. */}
              {sheet.notes?.slice(1, -1).map((note) => (
                <p key={note} className="quiet">
                  {note}
                </p>
              ))}
            </>
          )}
        </Loaded>
      )}
    </Card>
  );
}

function List(props: Props & { rows: readonly Cells[]; isClosed: boolean; isStale: boolean }) {
  const { month, rows } = props;
  const [page, pager] = usePaging(
    [...rows.filter(isOpen), ...rows.filter((row) => !isOpen(row))],
    25,
  );
  const open = [...new Set(rows.filter(isOpen).map(({ id = '' }) => id))];
  const [ticked, setTicked] = useState<string[]>([]);
  // One whose figures have changed has a new id, and loses its tick.
  const ids = ticked.filter((id) => open.includes(id));
  const accepts = useMe().may.includes('post') && !props.isClosed && open.length > 0;
  return (
    <>
      <ul className="findings" aria-label="Findings">
        {page.map((finding, index) => {
          const { id = '', check = '', accepted_by } = finding;
          const name = CHECKS[check] ?? check;
          const subject = subjectOf(finding.subject);
          return (
            <li key={index}>
              <div className="about">
                {accepts && isOpen(finding) && (
                  <Checkbox
                    aria-label={`${name}: ${subject}`}
                    checked={ids.includes(id)}
                    onChange={({ target }) =>
                      setTicked(target.checked ? [...ids, id] : ids.filter((each) => each !== id))
                    }
                  />
                )}
                <div className="spacer">
                  <h3>{name}</h3>
                  <p className="quiet">{subject}</p>
                </div>
                <Badge
                  variant="light"
                  size="sm"
                  radius="sm"
                  color={isOpen(finding) ? 'yellow' : 'gray'}
                >
                  {finding.status}
                </Badge>
              </div>
              <div>
                <p>{finding.message}</p>
                <FindingLinks finding={finding} month={month} />
                {accepted_by && (
                  <blockquote>
                    {finding.note}
                    <p className="quiet">
                      Accepted by {accepted_by}, {recordedAt(finding.accepted_at)} UTC
                    </p>
                  </blockquote>
                )}
              </div>
            </li>
          );
        })}
      </ul>
      {pager}
      {accepts && open.length > 1 && (
        <Checkbox
          label={`All ${open.length} open findings`}
          checked={ids.length === open.length}
          onChange={({ target }) => setTicked(target.checked ? open : [])}
        />
      )}
      {accepts && (
        <NoteForm
          route="acceptances"
          seal={props.seal}
          body={{ ids }}
          label="Why this is right as it stands"
          action={
            ids.length ? `Accept ${counted(ids.length, 'finding')}` : 'Tick a finding to accept'
          }
          disabled={!ids.length || props.isStale}
        />
      )}
    </>
  );
}
