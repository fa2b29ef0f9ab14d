import { Button, Radio } from '@mantine/core';
import { useState } from 'react';
import { useNavigate } from 'react-router';
import type { SettingKey } from '#accounting/settings';
import type { Cells } from '#tables/schema';
import { cache } from '../api/cache';
import { Problem } from '../api/client';
import { Form } from '../controls/form';
import { useUnposted } from '../import/unposted';
import { Approval, NotAllowed } from '../month-end/approval';
import { FileDrop, formOf } from '../month-end/file-drop';
import { useWrite } from '../month-end/write';
import { Schedule } from '../schedule/schedule';
import { Card } from '../shell/page';
import { useMechanism } from '../shell/product';
import { useMe } from '../shell/session';
import { DownloadButton, Failure, Loaded } from '../shell/states';
import { Group, RareGroups, type SettingsForm } from './fields';
import { bodyOf, itemsOf, keyNamed, keysOf, useKeys, withPools } from './keys';
import { Payers } from './payers';
import { withOwnRemedy } from './remedies';

/** A book that is opened here starts with these on. */
const CONTROLS = { sign_off: 'true', strict_imports: 'true' };

/** What the form starts with for a cost-of-gas clause. */
const CLAUSE = { currency: 'USD', unit: 'therm', pools: 'commodity' };

const idFor = (name = '') =>
  (
    name
      .normalize('NFD')
      .replace(/\p{M}/gu, '')
      .toLowerCase()
      .match(/[a-z\d]+/g) ?? []
  )
    .join('-')
    .slice(0, 64);

export function OpenBook({ isFirst }: { isFirst: boolean }) {
  const { may, books } = useMe();
  const mechanism = useMechanism();
  const [isBegun, setBegun] = useState(isFirst);
  if (!may.includes('administer') || books)
    return <NotAllowed to="open a book" roles="an admin of all books" />;
  if (isBegun) return mechanism && <Guide mechanism={mechanism === 'none' ? 'qram' : mechanism} />;
  return (
    <div className="controls">
      <Button onClick={() => setBegun(true)}>Open another book</Button>
    </div>
  );
}

function Guide({ mechanism }: { mechanism: string }) {
  const navigate = useNavigate();
  const [typed, setTyped] = useState<Cells>({ ...CONTROLS, mechanism, pgva: 'true' });
  const keys = useKeys(typed.mechanism);
  const [past, setPast] = useState('');
  const [isFile, setIsFile] = useState(false);
  const write = useWrite('books', async ({ book = '' }) => {
    await cache.invalidateQueries({ queryKey: ['books'] });
    await navigate(`/books/${book}/${past === 'yes' && pgva ? 'moving-in' : 'month-end'}`);
  });
  useUnposted(!!typed.name && !write.posting.isPending && !write.posting.isSuccess);
  const values: Cells = { id: idFor(typed.name), ...CLAUSE, ...typed };
  const clause = values.mechanism !== 'qram';
  const pgva = !clause && values.pgva === 'true';
  const pools = [...new Set(itemsOf(values.pools))];
  const asked = withPools(
    keysOf(keys.data?.rows ?? [], pgva || clause),
    pools.length ? pools : [CLAUSE.pools],
  );
  // What was typed in a field that has since been hidden is not sent.
  const filled = Object.fromEntries(
    Object.entries(values).filter(([name, value]) => {
      const group = keyNamed(asked, name)?.group;
      return value.trim() && group && (pgva || group !== 'payers');
    }),
  );
  const { error } = write.trial;
  const refusal = error instanceof Problem && error.faults.length > 0 ? error : undefined;
  const onChange = (name: string, value: string) => {
    write.reset();
    setTyped({ ...typed, [name]: value });
  };
  const leads = ({ name }: SettingKey) => name === 'name' || name === 'mechanism';
  const form: SettingsForm = {
    keys: [...asked.filter(leads), ...asked.filter((key) => !leads(key))],
    values,
    onChange,
    error: isFile ? null : error,
  };
  const preview = () => {
    setIsFile(false);
    write.preview({ body: bodyOf(asked, filled, filled) });
  };

  return (
    <Card title="Open a book" note="Nothing is opened until you have seen the preview.">
      <Loaded query={keys}>
        {() => (
          <Form className="stack" onSubmit={preview}>
            <Group form={form} group="book" title="1. The book" />
            {pgva && (
              <Radio.Group
                label="Does the utility have a past?"
                description="That is, balances, running riders or earlier months that are kept elsewhere."
                value={past}
                onChange={(answer) => {
                  setPast(answer);
                  onChange('short_first_year', answer === 'no' ? 'true' : '');
                }}
              >
                <Radio
                  mt="xs"
                  value="yes"
                  label="Yes: lead me through moving in, once the book is open"
                />
                <Radio mt="xs" value="no" label="No: it begins with the book’s first month" />
              </Radio.Group>
            )}
            <Group
              form={form}
              group="opening"
              title="2. Opening balances"
              note="At the end of the month before the first. A balance is positive when customers owe it, and an empty one is zero. They can be corrected later, under Settings."
            />
            <Group
              form={form}
              group="rules"
              title={`${pgva || clause ? 3 : 2}. Rules and controls`}
            />
            <Payers form={form} />
            <RareGroups form={form} />
            <div className="controls">
              <Button type="submit" variant={write.answer ? 'default' : 'filled'}>
                {pgva || clause ? 'Preview the opening balances' : 'Preview the book'}
              </Button>
            </div>
          </Form>
        )}
      </Loaded>
      <Approval
        write={write}
        needs="administer"
        action={`Open book ${write.answer?.book ?? ''}`}
        done="The book is open."
        isAnswered={isFile && !!refusal}
        fields={isFile ? [] : asked.map(({ name }) => name)}
      >
        {(answer) => (
          <div className="effect">
            <Schedule
              {...answer}
              sheet={{ ...answer.sheet, columns: answer.sheet.columns.slice(0, 3) }}
            />
          </div>
        )}
      </Approval>
      {isFile && refusal && (
        <Failure
          error={new Problem(refusal.detail, refusal.code, refusal.faults.map(withOwnRemedy))}
        />
      )}
      <details className="rare">
        <summary>Open from a settings file instead</summary>
        <div className="stack">
          <FileDrop
            label="Drop a book.yaml here, or choose one"
            hint="Sign-off and strict imports are on unless the file turns them off. A short name typed above replaces the file’s."
            single
            onFiles={(files) => {
              setIsFile(true);
              write.preview({
                body: formOf(files, 'file'),
                query: { ...CONTROLS, book: typed.id?.trim() },
              });
            }}
          />
          <div className="controls">
            <DownloadButton path="template" query={{ mechanism: values.mechanism }}>
              Template
            </DownloadButton>
          </div>
        </div>
      </details>
    </Card>
  );
}
