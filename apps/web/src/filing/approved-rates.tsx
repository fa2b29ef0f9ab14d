import { Checkbox } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { Link } from 'react-router';
import type { Answer } from '../api/answers';
import { useBook, useReport } from '../api/book';
import { Rows } from '../month-end/rows';
import { useBookLink } from '../shell/address';
import { Card } from '../shell/page';
import { StepForm, StepNotes } from './step-form';

const TITLE = 'Bill at the approved rates';

export function ApprovedRates({ quarter }: { quarter: string }) {
  const [{ book }, link] = [useBook(), useBookLink()];
  const [correct, setCorrect] = useState(false);
  const { data } = useReport('handbooks', { in_force: quarter });
  if (!data) return null;
  const [{ handbook, effective } = {}] = data.rows;
  if (effective !== quarter) {
    return (
      <Card
        title={TITLE}
        note={`${handbook ? `Bills still use ${handbook}. ` : ''}Post the handbook that the approved figures give, and bills from ${quarter} will use it.`}
      >
        <PostHandbook quarter={quarter} />
      </Card>
    );
  }
  return (
    <Card title={TITLE} note={`Bills from ${quarter} use the handbook ${handbook ?? ''}.`}>
      <p className="links">
        <Link to={link(book, 'bills/handbooks', { handbook })}>See its rates</Link>
        <Link to={link(book, 'bills/bill', { handbook, from: quarter })}>Price a bill</Link>
      </p>
      <details>
        <summary>Post it again, if the approved figures have changed…</summary>
        <div className="stack">
          <PostHandbook quarter={quarter} correct={correct}>
            <Checkbox
              label="This is a correction"
              checked={correct}
              onChange={({ target }) => setCorrect(target.checked)}
            />
          </PostHandbook>
        </div>
      </details>
    </Card>
  );
}

export function PostHandbook(props: { quarter: string; correct?: boolean; children?: ReactNode }) {
  const { quarter, correct } = props;
  return (
    <StepForm
      route="filing-handbooks"
      body={{ quarter }}
      query={{ correct: correct ? 'true' : undefined }}
      labels={{}}
      preview="Preview the rates"
      action="Post the rates"
      needsReason={correct}
      shown={Changed}
    >
      {props.children}
    </StepForm>
  );
}

function Changed(answer: Answer) {
  const rows = answer.rows.filter(({ status }) => status !== 'unchanged');
  return (
    <>
      <StepNotes sheet={answer.sheet} />
      {rows.length ? <Rows answer={{ ...answer, rows }} /> : <p>No rate is new or changed.</p>}
    </>
  );
}
