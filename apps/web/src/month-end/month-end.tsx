import { Button, TextInput, Textarea } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { addMonths, fiscalYearOf, monthsBetween } from '#accounting/month';
import type { Answer, KindList } from '../api/answers';
import { bookPath, useBook } from '../api/book';
import { useGet } from '../api/cache';
import { Choice, useCalendar } from '../schedule/fields';
import { Schedule } from '../schedule/schedule';
import { useAddress } from '../shell/address';
import { Card, Tabbed } from '../shell/page';
import { useMe } from '../shell/session';
import { Empty } from '../shell/states';
import { Approval, NotAllowed } from './approval';
import { Import } from './import';
import { Mistakes } from './mistakes';
import { Readiness } from './readiness';
import { Rows } from './rows';
import { type Write, useWrite } from './write';

const TABS = { close: 'Post and close', void: 'Void a row', 'true-up': 'Year-end true-up' };
const PREVIEWERS = 'a preparer, an approver or an admin';

export default function MonthEnd() {
  const [{ as_of }] = useAddress();
  return (
    <Tabbed title="Month-end" tabs={TABS}>
      {(tab) => {
        if (as_of)
          return (
            <Empty title="The past is read-only">Return to the present to post or close.</Empty>
          );
        if (tab === 'void') return <Void />;
        if (tab === 'true-up') return <TrueUp />;
        return (
          <>
            <Mistakes />
            <Import />
            <Close />
          </>
        );
      }}
    </Tabbed>
  );
}

/** Changing a field drops the preview, which would no longer be of what the fields say. */
function PreviewForm(props: {
  write: Write;
  body: object;
  reason?: string;
  label: string;
  children: ReactNode;
}) {
  const { write, body, reason } = props;
  return (
    <form
      onChange={() => write.reset()}
      onSubmit={(event) => {
        event.preventDefault();
        write.preview({ body, query: { reason } });
      }}
    >
      <fieldset className="controls" disabled={write.posting.isPending}>
        {props.children}
        <Button type="submit" variant={write.answer ? 'default' : 'filled'}>
          {props.label}
        </Button>
      </fieldset>
    </form>
  );
}

function Figures({ sheet, rows, totals }: Answer & { totals?: 'grand' }) {
  return (
    <>
      <Schedule sheet={sheet} rows={rows} totals={totals} />
      {/* The last note says that this was a dry run. */}
      <p>{sheet.notes?.slice(0, -1).join(' ')}</p>
    </>
  );
}

/** One month reads better as three rows and their total than as three sections. */
function closePreview(answer: Answer) {
  const { sheet, rows } = answer;
  if (rows[0]?.month !== rows.at(-1)?.month) return <Figures {...answer} totals="grand" />;
  const columns = sheet.columns
    .filter(({ name }) => name !== 'month')
    .map((column) => ({ ...column, total: column.total && ('sum' as const) }));
  return <Figures {...answer} sheet={{ ...sheet, columns, sections: undefined }} />;
}

function Close() {
  const { book, next_month, closed_through } = useBook();
  const write = useWrite(bookPath(book, 'closes'));
  const [chosen, setChosen] = useState('');
  const month = chosen > next_month ? chosen : next_month;
  const months = [...new Set(write.trial.data?.answer.rows.map((row) => row.month))];
  const span = months.length > 1 ? `${months[0] ?? ''} to ${months.at(-1) ?? ''}` : months[0];
  return (
    <Card
      title={`2. Close ${next_month}`}
      note={`${closed_through ? `The book is closed through ${closed_through}.` : 'No month is closed yet.'} A closed month changes only by a correction.`}
    >
      <Readiness />
      {useMe().may.includes('preview') ? (
        <PreviewForm write={write} body={{ month, through: true }} label="Preview the close">
          <Choice
            label="Close through"
            choices={monthsBetween(next_month, addMonths(next_month, 23))}
            value={month}
            onChange={setChosen}
          />
        </PreviewForm>
      ) : (
        <NotAllowed to="preview a close" roles={PREVIEWERS} />
      )}
      <Approval
        write={write}
        needs="approve"
        action={span && `Close ${span}`}
        done={`Closed ${span ?? ''}.`}
      >
        {closePreview}
      </Approval>
    </Card>
  );
}

function Void() {
  const [address] = useAddress();
  const write = useWrite(bookPath(useBook().book, 'voids'));
  const tables = useGet<KindList>('kinds').data?.rows ?? [];
  const kinds = [...tables, { name: 'true-up', key: ['year'] }];
  const [chosen, setKind] = useState(address.kind);
  const kind = chosen ?? tables[0]?.name;
  const [key, setKey] = useState(address.key ?? '');
  const keys = key.split('\n').filter((each) => each.trim());
  return (
    <Card
      title="Void a row"
      note="A void reverses a posted row or a true-up, and both stay in the log. To change a row instead, import it again as a correction. The event log lists every key."
    >
      {useMe().may.includes('post') ? (
        // Even a preview needs a reason. The real one is asked for once the effect has been seen.
        <PreviewForm write={write} body={{ kind, keys }} reason="Preview" label="Preview the void">
          <Choice
            label="Kind of table"
            choices={kinds.map(({ name }) => name)}
            value={kind}
            onChange={setKind}
          />
          <Textarea
            className="wide"
            label="Key"
            title="For several rows, one key on each line"
            rows={Math.min(key.split('\n').length, 8)}
            required
            placeholder={kinds.find(({ name }) => name === kind)?.key.join('/')}
            value={key}
            onChange={(event) => setKey(event.target.value)}
          />
        </PreviewForm>
      ) : (
        <NotAllowed to="void a row" roles="a preparer or an admin" />
      )}
      <Approval
        write={write}
        needs="post"
        needsReason
        action="Void"
        done={`Voided ${keys.join(', ')}.`}
      >
        {(answer) => <Rows answer={answer} />}
      </Approval>
    </Card>
  );
}

function TrueUp() {
  const { book, next_month, fiscal_year_starts } = useBook();
  const { years } = useCalendar();
  const write = useWrite(bookPath(book, 'true-ups'));
  const lastYear = String(fiscalYearOf(next_month, fiscal_year_starts) - 1);
  const [year, setYear] = useState(years.includes(lastYear) ? lastYear : years[0]);
  const [order, setOrder] = useState('');
  return (
    <Card
      title="Post the year-end true-up"
      note="Once the regulator approves it, the true-up clears a fiscal year's balance to the rate classes. One posted by mistake can be voided, as a row can."
    >
      {useMe().may.includes('preview') ? (
        <PreviewForm write={write} body={{ year, order }} label="Preview the true-up">
          <Choice label="Fiscal year" choices={years} value={year} onChange={setYear} />
          <TextInput
            label="Docket of the order"
            required
            value={order}
            onChange={(event) => setOrder(event.target.value)}
          />
        </PreviewForm>
      ) : (
        <NotAllowed to="preview a true-up" roles={PREVIEWERS} />
      )}
      <Approval
        write={write}
        needs="approve"
        action="Post the true-up"
        done={`Posted the true-up for ${year ?? ''}.`}
      >
        {(answer) => <Figures {...answer} totals="grand" />}
      </Approval>
    </Card>
  );
}
