import { Alert, Button } from '@mantine/core';
import { useState } from 'react';
import { rowName } from '#tables/row-words';
import { type Cells, JSON_ROWS } from '#tables/schema';
import { bookPath, useBook, useReport } from '../api/book';
import { Approval } from '../month-end/approval';
import { useWrite } from '../month-end/write';
import { SourceLink } from '../schedule/source-link';
import { useAddress } from '../shell/address';
import { SidePanel } from '../shell/history';
import { goTo } from '../shell/page';
import { Loaded } from '../shell/states';
import { kindName, recordedAt, sentenceCase } from '../shell/wording';
import type { Kind } from './kinds';
import { NoEffect, reworded } from './posting';
import { RowForm } from './row-form';
import { Values, factOf } from './values';

interface Props {
  readonly kind: Kind;
  readonly mayPost: boolean;
}

/** The row whose key is in the address: its values, its history, and the ways to change it. */
export function RowPanel(props: Props) {
  const [{ row }, change] = useAddress();
  return (
    <SidePanel title={kindName(props.kind.name)} opened={!!row} close={() => change({ row: '' })}>
      {row && <Row key={row} {...props} rowKey={row} />}
    </SidePanel>
  );
}

function Row({ kind, mayPost, rowKey }: Props & { rowKey: string }) {
  const history = useReport('row-history', { kind: kind.name, key: rowKey });
  const voiding = useWrite(bookPath(useBook().book, 'voids'));
  const [isCorrecting, setCorrecting] = useState(false);
  const close = () => {
    setCorrecting(false);
    voiding.reset();
    goTo('row');
  };
  // Even a preview needs a reason. The real one is asked for once the effect has been seen.
  const previewVoid = () =>
    voiding.preview({ body: { kind: kind.name, keys: [rowKey] }, query: { reason: 'Preview' } });
  return (
    <Loaded query={history}>
      {({ rows }) => {
        const fact = factOf(rows.at(-1));
        const isVoided = rows.at(-1)?.action === 'voided';
        return (
          <>
            <h3 id="row" tabIndex={-1}>
              {rowName(kind, fact)}
            </h3>
            {isVoided && !voiding.posting.data && !isCorrecting && (
              <Alert color="gray" role="note">
                This row is voided, and counts in no figure.
              </Alert>
            )}
            {isCorrecting ? (
              <RowForm kind={kind} before={fact} close={close} />
            ) : (
              <Values kind={kind} fact={fact} />
            )}
            {mayPost && !isCorrecting && !voiding.posting.data && (
              <div className="controls">
                <Button
                  variant="default"
                  onClick={() => {
                    voiding.reset();
                    setCorrecting(true);
                  }}
                >
                  {isVoided ? 'Bring back' : 'Correct'}
                </Button>
                {!isVoided && (
                  <Button variant="default" onClick={voiding.answer ? close : previewVoid}>
                    {voiding.answer ? 'Keep the row' : 'Void'}
                  </Button>
                )}
              </div>
            )}
            <Approval
              write={reworded(kind, voiding)}
              needs="post"
              needsReason
              action="Void the row"
              done="Voided the row."
            >
              {(answer) => (
                <>
                  <p>A void takes the row out of every figure. It stays in the history.</p>
                  <NoEffect answer={answer} />
                </>
              )}
            </Approval>
            <History kind={kind} rows={rows} />
          </>
        );
      }}
    </Loaded>
  );
}

function History({ kind, rows }: { kind: Kind; rows: readonly Cells[] }) {
  const entries = rows.map((row, at) => (
    <li key={row.position} className="stack">
      <p>
        <b>{sentenceCase(row.action ?? '')}</b> by {row.actor}{' '}
        <span className="quiet">
          {recordedAt(row.recorded)} UTC · position {row.position}
        </span>
      </p>
      {row.reason && <p>Reason: {row.reason}</p>}
      {at > 0 && <Values kind={kind} before={factOf(rows[at - 1])} fact={factOf(row)} />}
      {row.source && (
        <p className="quiet">
          {row.source.startsWith(`${JSON_ROWS}, `) ? (
            'Entered directly, with no file'
          ) : (
            <>
              From <SourceLink sha256={row.sha256}>{row.source}</SourceLink>
            </>
          )}
        </p>
      )}
    </li>
  ));
  return (
    <section className="row-history" aria-labelledby="row-history">
      <h3 id="row-history">History</h3>
      <ul>{entries.reverse()}</ul>
    </section>
  );
}
