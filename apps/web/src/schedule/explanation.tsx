import { Button } from '@mantine/core';
import { ChevronDown, ChevronRight } from 'lucide-react';
import { useState } from 'react';
import { Link } from 'react-router';
import type { Cells } from '#tables/schema';
import { useBook, useReport } from '../api/book';
import type { Query } from '../api/client';
import { useAddress, useBookLink } from '../shell/address';
import { SidePanel } from '../shell/history';
import { Loaded } from '../shell/states';
import { counted, sentenceCase } from '../shell/wording';
import { accounting } from './figures';

const STEPS_AT_ONCE = 50;

/** The reports that can be explained, and the columns that name a row of each. */
const ROW_KEYS: Readonly<Record<string, readonly string[]>> = {
  continuity: ['month', 'component'],
  inventory: ['month'],
  variance: ['month'],
  recoveries: ['month', 'rate_class', 'component'],
  'true-up': ['rate_class', 'component'],
  'deferral-continuity': ['month', 'account'],
  'banked-gas-settlements': ['month', 'contract'],
};

/** A pointer is what follows `qram explain`, which is also how one explanation refers to another. */
export function pointerTo(report: string, { year }: Query = {}) {
  const key = ROW_KEYS[report];
  const flags = report === 'true-up' && year ? ` --year ${year}` : '';
  return (
    key &&
    ((row: Cells, column: string) =>
      `${report} ${key.map((name) => row[name]).join('/')} ${column}${flags}`)
  );
}

function readPointer(pointer: string): Query {
  const [, report, row, column, flags = ''] =
    /^(\S+) (.+?) ([a-z]\w*)((?: --\S+ \S+)*)$/.exec(pointer) ?? [];
  const options = [...flags.matchAll(/--(\S+) (\S+)/g)].map(
    ([, name = '', value]) => [name.replaceAll('-', '_'), value] as const,
  );
  return { ...Object.fromEntries(options), report, row, column };
}

interface Step {
  readonly cells: Cells;
  readonly steps: Step[];
  readonly startsOpen: boolean;
}

function treeOf(rows: readonly Cells[]): Step[] {
  const levels: Step[][] = [[]];
  for (const cells of rows) {
    const startsOpen = Number(cells.depth) < 2 || rows.length <= STEPS_AT_ONCE;
    const step = { cells, steps: [], startsOpen };
    levels[Number(cells.depth)]?.push(step);
    levels[Number(cells.depth) + 1] = step.steps;
  }
  return levels[0] ?? [];
}

export function Explanation() {
  const [{ explain }, change] = useAddress();
  return (
    <SidePanel
      title="How this figure came about"
      opened={!!explain}
      close={() => change({ explain: '' })}
    >
      {explain && <Tree key={explain} pointer={explain} />}
    </SidePanel>
  );
}

function Tree({ pointer }: { pointer: string }) {
  const [{ view }] = useAddress();
  const options: Query = { view, ...readPointer(pointer) };
  const { report = '', row = '' } = options;
  const place = [sentenceCase(report.replaceAll('-', ' ')), ...row.split('/'), options.view];
  return (
    <>
      {/* A followed link is gone from the page, and would take the keyboard's focus with it. */}
      <p className="quiet" tabIndex={-1} ref={focusIfLost}>
        {place.filter(Boolean).join(' · ').replaceAll('_', ' ')}
      </p>
      <Loaded query={useReport('explain', options)}>
        {({ rows, seal }) => (
          <>
            <Steps steps={treeOf(rows)} />
            <p className="seal">Seal {seal}</p>
          </>
        )}
      </Loaded>
    </>
  );
}

function focusIfLost(element: HTMLElement | null): void {
  if (document.activeElement === document.body) element?.focus();
}

function Steps({ steps }: { steps: readonly Step[] }) {
  const [shown, setShown] = useState(STEPS_AT_ONCE);
  return (
    <ul className="steps">
      {steps.slice(0, shown).map((step, index) => (
        <Branch key={index} {...step} />
      ))}
      {steps.length > shown && (
        <li>
          <Button variant="subtle" onClick={() => setShown(shown * 2)}>
            Show more of {counted(steps.length, 'row')}
          </Button>
        </li>
      )}
    </ul>
  );
}

function Branch({ cells, steps, startsOpen }: Step) {
  const { figure = '', value, formula, position, source, actor, see } = cells;
  const [open, setOpen] = useState(startsOpen);
  const [, , linkTo] = useAddress();
  const link = useBookLink();
  const { book } = useBook();
  const name = /^\w+$/.test(figure) ? sentenceCase(figure) : figure.replace(/^./, sentenceCase);
  const event = { after: String(Number(position) - 1), event: position };
  return (
    <li>
      <div className="step">
        {steps.length > 0 ? (
          <button aria-expanded={open} onClick={() => setOpen(!open)}>
            {open ? <ChevronDown /> : <ChevronRight />}
            {name}
          </button>
        ) : (
          <span>{name}</span>
        )}
        <b className={value?.startsWith('-') ? 'credit' : 'debit'}>{accounting(value)}</b>
        {formula && <code>{formula}</code>}
        {position && (
          <p className="quiet">
            <Link to={link(book, 'audit/log', event)}>Event {position}</Link>
            {source && ` · ${source}`} · by {actor}
          </p>
        )}
        {see && (
          <p className="quiet">
            <Link to={linkTo({ explain: see })}>
              See {see.replace(/ --.*/, '').replaceAll('_', ' ')}
            </Link>
          </p>
        )}
      </div>
      {open && steps.length > 0 && <Steps steps={steps} />}
    </li>
  );
}
