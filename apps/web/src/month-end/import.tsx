import { Alert, Button, Checkbox, CloseButton } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import type { KindList } from '../api/answers';
import { bookPath, useBook } from '../api/book';
import { useGet } from '../api/cache';
import { Problem, type Query } from '../api/client';
import { Choice } from '../schedule/fields';
import { Card } from '../shell/page';
import { useMe } from '../shell/session';
import { DownloadButton } from '../shell/states';
import { counted, kindNames } from '../shell/wording';
import { Approval, NotAllowed } from './approval';
import { Choices } from './choices';
import { FileDrop, formOf } from './file-drop';
import { Rows } from './rows';
import { useWrite } from './write';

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
      {useMe().may.includes('post') ? (
        <Upload path={bookPath(book, 'imports')} />
      ) : (
        <NotAllowed to="post tables" roles="a preparer or an admin" />
      )}
    </Card>
  );
}

function Upload({ path }: { path: string }) {
  const [files, setFiles] = useState<readonly File[]>([]);
  const [options, setOptions] = useState<Query>({});
  const kinds = useGet<KindList>('kinds').data?.rows.map(({ name }) => name) ?? [];
  const write = useWrite(path, () => {
    setFiles([]);
    setOptions({});
  });
  const check = (chosen: readonly File[], query: Query) => {
    setFiles(chosen);
    setOptions(chosen.length ? query : {});
    if (chosen.length) write.preview({ query, body: formOf(chosen) });
    else write.reset();
  };
  const { error, data } = write.trial;
  const asksFor = (option: string) => error instanceof Problem && error.asksFor(option);
  const setting = (name: string) => ({
    value: options[name],
    none: 'Work it out',
    error: asksFor(name) && 'Choose one',
    onChange: (value: string) => check(files, { ...options, [name]: value }),
  });
  const setCorrect = (on: boolean) => check(files, { ...options, correct: on ? 'true' : '' });
  const count = data?.answer.rows.filter(({ status }) => status !== 'unchanged').length ?? 0;
  const rows = counted(count, 'row');
  return (
    <>
      <FileDrop
        label="Drop files here, or choose them"
        hint="CSV or Excel: any table of the template"
        disabled={write.posting.isPending}
        onFiles={(added) =>
          check(
            [...files.filter((old) => !added.some(({ name }) => name === old.name)), ...added],
            options,
          )
        }
      />
      {files.length > 0 && (
        <fieldset className="stack" disabled={write.posting.isPending}>
          <ul className="files" aria-label="Files">
            {files.map((file, index) => (
              <li key={index}>
                {file.name}
                <CloseButton
                  size="sm"
                  aria-label={`Remove ${file.name}`}
                  onClick={() => check(files.toSpliced(index, 1), options)}
                />
              </li>
            ))}
          </ul>
          <div className="controls">
            <Choice
              label="Kind of table"
              choices={kinds}
              names={kindNames(kinds)}
              {...setting('kind')}
            />
            <Choice
              label="Decimal mark"
              choices={['.', ',']}
              names={{ '.': 'Point: 1,234.5', ',': 'Comma: 1.234,5' }}
              {...setting('decimal')}
            />
            <Choice
              label="Date order"
              choices={['dmy', 'mdy']}
              names={{ dmy: 'Day first: 31/03', mdy: 'Month first: 03/31' }}
              {...setting('date_order')}
            />
            <Checkbox
              label="This is a correction"
              checked={!!options.correct}
              onChange={(event) => setCorrect(event.target.checked)}
            />
          </div>
        </fieldset>
      )}
      <Choices
        sentences={
          error instanceof Problem
            ? error.faults.map(({ remedy }) => remedy)
            : (write.answer?.sentences?.warnings ?? [])
        }
        options={options}
        onChange={(chosen) => check(files, chosen)}
      />
      {asksFor('correct') && !options.correct && (
        <Alert color="yellow" role="status">
          Some rows would change what is posted or closed, which takes a correction with a reason.
          <Button variant="default" size="compact-xs" ml="sm" onClick={() => setCorrect(true)}>
            Preview as a correction
          </Button>
        </Alert>
      )}
      <Approval
        write={write}
        needs="post"
        needsReason={!!options.correct}
        action={
          count ? (options.correct ? `Post the correction of ${rows}` : `Post ${rows}`) : undefined
        }
        done={`Posted ${rows}.`}
      >
        {(answer) => (
          <>
            {!count && (
              <Alert role="status">There is nothing to post: no row is new or changed.</Alert>
            )}
            {answer.rows.length > 0 && <Rows answer={answer} />}
          </>
        )}
      </Approval>
    </>
  );
}
