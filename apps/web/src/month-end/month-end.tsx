import { Textarea } from '@mantine/core';
import { useState } from 'react';
import type { KindList } from '../api/answers';
import { bookPath, useBook } from '../api/book';
import { useGet } from '../api/cache';
import { Choice } from '../schedule/fields';
import { useAddress } from '../shell/address';
import { Card, Tabbed } from '../shell/page';
import { useMe } from '../shell/session';
import { Empty } from '../shell/states';
import { keyOfKind, kindNames } from '../shell/wording';
import { Approval, NotAllowed } from './approval';
import { Month } from './month';
import { PreviewForm } from './preview';
import { Rows } from './rows';
import { TrueUp } from './true-up';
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
