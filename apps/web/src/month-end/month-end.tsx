import { TextInput, Textarea } from '@mantine/core';
import { useState } from 'react';
import { fiscalYearOf } from '#accounting/month';
import type { KindList } from '../api/answers';
import { bookPath, useBook } from '../api/book';
import { useGet } from '../api/cache';
import { Choice, useCalendar } from '../schedule/fields';
import { useAddress } from '../shell/address';
import { Card, Tabbed } from '../shell/page';
import { useMe } from '../shell/session';
import { Empty } from '../shell/states';
import { keyOfKind, kindNames } from '../shell/wording';
import { Approval, NotAllowed } from './approval';
import { Month } from './month';
import { Figures, PREVIEWERS, PreviewForm } from './preview';
import { Rows } from './rows';
import { useWrite } from './write';

const TABS = { close: 'Post and close', void: 'Void a row' };

export default function MonthEnd() {
  const [{ as_of }] = useAddress();
  const tabs = useBook().pgva ? { ...TABS, 'true-up': 'Year-end true-up' } : TABS;
  return (
    <Tabbed title="Month-end" tabs={tabs}>
      {(tab) => {
        if (as_of)
          return (
            <Empty title="The past is read-only">Return to the present to post or close.</Empty>
          );
        if (tab === 'void') return <Void />;
        if (tab === 'true-up') return <TrueUp />;
        return <Month />;
      }}
    </Tabbed>
  );
}

function Void() {
  const [address] = useAddress();
  const { book, pgva } = useBook();
  const write = useWrite(bookPath(book, 'voids'));
  const tables = useGet<KindList>(bookPath(book, 'kinds')).data?.rows ?? [];
  const kinds = pgva ? [...tables, { name: 'true-up', key: ['year'] }] : tables;
  const [chosen, setKind] = useState(address.kind);
  const kind = chosen ?? tables[0]?.name;
  const [key, setKey] = useState(address.key ?? '');
  const keys = key.split('\n').filter((each) => each.trim());
  return (
    <Card
      title="Void a row"
      note={`A void reverses a posted row${pgva ? ' or a true-up' : ''}, and both stay in the log. To change a row instead, import it again as a correction. The event log lists every key.`}
    >
      {useMe().may.includes('post') ? (
        // Even a preview needs a reason. The real one is asked for once the effect has been seen.
        <PreviewForm write={write} body={{ kind, keys }} reason="Preview" label="Preview the void">
          <Choice
            label="Kind of table"
            choices={kinds.map(({ name }) => name)}
            names={kindNames(kinds.map(({ name }) => name))}
            value={kind}
            onChange={setKind}
          />
          <Textarea
            className="wide"
            label="Key"
            title="For several rows, one key on each line"
            rows={Math.min(key.split('\n').length, 8)}
            required
            placeholder={kinds
              .find(({ name }) => name === kind)
              ?.key.join(' · ')
              .replaceAll('_', ' ')}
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
        done={`Voided ${keys.map((each) => keyOfKind(kind, each)).join(', ')}.`}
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
