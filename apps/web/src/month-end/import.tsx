import { Alert, CloseButton } from '@mantine/core';
import { CircleAlert } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { describePlace } from '#tables/faults';
import { capitalised } from '#tables/sentence';
import { bookPath, useBook } from '../api/book';
import { Problem, type Query } from '../api/client';
import { Tick } from '../controls/form';
import { Offer } from '../controls/offer';
import { mappingIn, withMapping } from '../import/draft';
import { namesakesIn, withDropped } from '../import/dropped';
import { tableOf } from '../import/placed-faults';
import { asks } from '../import/remedies';
import { ReplacedNote } from '../import/replaced-note';
import { TablePanel } from '../import/table-panel';
import { useImport } from '../import/use-import';
import { plainly } from '../import/words';
import { useKinds } from '../registers/kinds';
import { factOf } from '../registers/values';
import { Card } from '../shell/page';
import { useMe } from '../shell/session';
import { DownloadButton, Failure, Loading } from '../shell/states';
import { counted, plain } from '../shell/wording';
import '../styles/import.css';
import { Approval, NotAllowed } from './approval';
import { Choices } from './choices';
import { FileDrop } from './file-drop';
import { OtherTables } from './other-tables';
import { Rows } from './rows';

export function Import({ children }: { children: ReactNode }) {
  const { book } = useBook();
  return (
    <Card
      id="tables"
      title="1. Post the month's tables"
      note="Every row is checked first. The files post together, or not at all."
      aside={
        <>
          <DownloadButton path={bookPath(book, 'template')} query={{ kind: 'month-end' }}>
            Template
          </DownloadButton>
          <DownloadButton path={bookPath(book, 'template')}>All tables</DownloadButton>
        </>
      }
    >
      {children}
      <OtherTables />
      <Upload />
    </Card>
  );
}

export function Upload() {
  return useMe().may.includes('post') ? <Importing /> : <NotAllowed to="post tables" />;
}

function Importing() {
  /** The tables whose columns are shown, besides those with faults. */
  const [opened, setOpened] = useState<readonly string[]>([]);
  const { draft, write, problem, tables, check, setFiles, ...state } = useImport(opened.length > 0);
  const { files, options } = draft;
  const kinds = useKinds().data?.rows ?? [];
  const faults = problem?.faults ?? [];
  const unplaced = faults.filter((fault) => !tableOf(fault, tables));
  const isBusy = write.posting.isPending || state.isArriving;
  const setOptions = (chosen: Query) => check({ ...draft, options: chosen });
  const setCorrect = (on: boolean) => setOptions({ ...options, correct: on ? 'true' : '' });
  const isOffered = faults.some((fault) => asks(fault, 'correct') && tableOf(fault, tables));
  const count = write.trial.data?.answer.rows.filter(({ status }) => status !== 'unchanged').length;
  const rows = counted(count ?? 0, 'row');
  const warnings = write.answer?.warnings?.map((warning) => plainly(warning, kinds)) ?? [];
  // A warning starts with its place, and stands under that table's heading.
  const starts = tables.map((table) => plainly(plain(describePlace(table)), kinds));
  const tableAt = (warning: string) =>
    starts.findIndex(
      (start) => warning.startsWith(`${start}, `) || warning.startsWith(`${start}: `),
    );
  const answer = write.answer && {
    ...write.answer,
    warnings: warnings.filter((warning) => tableAt(warning) < 0),
  };
  return (
    <>
      <FileDrop
        label="Drop files here, or choose them"
        hint="CSV or Excel: the template, or another system's extract"
        disabled={isBusy}
        onFiles={(added) => {
          if (!files.length) setOpened([]);
          setFiles(withDropped(files, added));
        }}
      />
      {files.length > 0 && (
        <fieldset className="stack" disabled={isBusy}>
          <div className="controls">
            <ul className="files" aria-label="Files">
              {files.map((file, index) => (
                <li key={index}>
                  {file.name}
                  <CloseButton
                    size="sm"
                    aria-label={`Remove ${file.name}`}
                    onClick={() => setFiles(files.toSpliced(index, 1))}
                  />
                </li>
              ))}
            </ul>
            <span className="spacer" />
            <Tick label="This is a correction" checked={!!options.correct} onChange={setCorrect} />
          </div>
          {namesakesIn(files).map(({ earlier, later, replaced }) => (
            <Offer
              key={later.name}
              action="Replace the earlier file"
              onAccept={() => setFiles(replaced())}
            >
              Two files are named {earlier.name}. Both will be posted, the later as {later.name}.
            </Offer>
          ))}
          {problem && faults.length > unplaced.length && !unplaced.length && (
            <Alert color="red" icon={<CircleAlert />} aria-busy={write.trial.isPending}>
              {problem.message}
            </Alert>
          )}
          {problem && unplaced.length > 0 && (
            <Failure error={new Problem(problem.detail, problem.code, unplaced)} />
          )}
          {!problem && <Failure error={state.lookFailure} />}
          <div>
            {tables.map((table, at) => {
              const [place, mapping] = [describePlace(table), mappingIn(draft, table)];
              const own = faults.filter((fault) => tableOf(fault, tables) === table);
              const setOpen = (open: boolean) =>
                setOpened([...opened.filter((each) => each !== place), ...(open ? [place] : [])]);
              const replace = (next: typeof mapping) => {
                // It stays open once its last fault has gone, to be checked and saved.
                if (own.length) setOpen(true);
                check(withMapping(draft, next));
              };
              return (
                <TablePanel
                  key={place}
                  {...{ table, mapping, options, setOptions, setOpen, replace }}
                  faults={own}
                  warnings={warnings.flatMap((warning) =>
                    tableAt(warning) === at
                      ? capitalised(warning.slice(`${starts[at] ?? ''}, `.length))
                      : [],
                  )}
                  isOpen={own.length > 0 || opened.includes(place)}
                  isStale={state.isLooking}
                  change={(changes) => replace({ ...mapping, ...changes })}
                  onSaved={(name) => state.refresh(withMapping(draft, { ...mapping, name }))}
                />
              );
            })}
          </div>
        </fieldset>
      )}
      <Choices
        sentences={
          problem ? unplaced.map(({ remedy }) => remedy) : (answer?.sentences.warnings ?? [])
        }
        options={options}
        onChange={setOptions}
      />
      {problem?.asksFor('correct') && !options.correct && !isOffered && (
        <Offer action="Preview as a correction" onAccept={() => setCorrect(true)}>
          Some rows would change what is posted or closed, which takes a correction with a reason.
        </Offer>
      )}
      {(state.isArriving || (faults.length > 0 && write.trial.isPending)) && <Loading />}
      {answer && <h3 className="previewing">What will be posted</h3>}
      {!faults.length && (
        <Approval
          write={{ ...write, answer }}
          needs="post"
          needsReason={!!options.correct}
          action={
            count
              ? options.correct
                ? `Post the correction of ${rows}`
                : `Post ${rows}`
              : undefined
          }
          done={`Posted ${rows}.`}
        >
          {(preview) => (
            <>
              {!count && (
                <Alert role="status">There is nothing to post: no row is new or changed.</Alert>
              )}
              {preview.rows.length > 0 && <Rows answer={preview} />}
              <ReplacedNote facts={preview.rows.map(factOf)} />
            </>
          )}
        </Approval>
      )}
    </>
  );
}
