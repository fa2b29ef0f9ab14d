import { Button } from '@mantine/core';
import { ChevronDown, ChevronRight } from 'lucide-react';
import { use, useState } from 'react';
import { Link } from 'react-router';
import { inBook, pointerTo, readPointer } from '#accounting/figures/pointer';
import type { Cells } from '#tables/schema';
import { spelt } from '#tables/sentence';
import type { Answer } from '../api/answers';
import { BookContext, bookPath, useSource } from '../api/book';
import { useGet } from '../api/cache';
import type { Query } from '../api/client';
import { useAddress, useBookLink } from '../shell/address';
import { SidePanel } from '../shell/history';
import { Loaded } from '../shell/states';
import { keyOfKind, kindName, isKind, plain, sentenceCase, withThousands } from '../shell/wording';
import { accounting } from './figures';
import { SourceLink } from './source-link';

const FEW_STEPS = 50;

export const HINT = 'Select a figure to see how it came about.';

/** For a report and its options, the address at which a figure of it is explained. */
export function useExplained() {
  const [, , linkTo] = useAddress();
  return (report: string, options: Query) => (row: string, column: string) =>
    // The view is in the address already, and the explanation follows it there.
    linkTo({ explain: pointerTo(report, row, column, { ...options, view: undefined }) });
}

interface Step {
  readonly cells: Cells;
  readonly steps: Step[];
  readonly startsOpen: boolean;
}

function treeOf({ rows, book = '' }: Answer): Step[] {
  const levels: Step[][] = [[]];
  for (const cells of rows) {
    const startsOpen = Number(cells.depth) < 2 || rows.length <= FEW_STEPS;
    const step = { cells: { ...cells, book }, steps: [], startsOpen };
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

function useExplanation(pointer: string) {
  const [{ view }] = useAddress();
  const { book, ...asked } = readPointer(pointer);
  const { path, query } = useSource('explain', { view, ...asked, brief: 'true' });
  // The zones' page is in no book, so its pointers name theirs.
  const named = asked.books ? 'zones/explain' : book && bookPath(book, 'reports/explain');
  return useGet<Answer>(named ?? path, query);
}

const placeOf = (row = '') => (row ? row.split('/').map(plain) : []);

/** A report's row is named by its key, and a posted one by its kind as well. */
function stepName(figure: string): string {
  if (/^\d{4}-\d\d\/\S+$/.test(figure)) return placeOf(figure).join(' · ');
  const [, kind, key, undone = ''] = /^(\S+) (.+?)( reversed| voided)?$/.exec(figure) ?? [];
  const isRow = isKind(kind) && key?.includes('/');
  return isRow ? `${kindName(kind)} ${keyOfKind(kind, key)}${undone}` : sentenceCase(figure);
}

function Tree({ pointer }: { pointer: string }) {
  const [address] = useAddress();
  const { report = '', row = '', view = address.view } = readPointer(pointer);
  const place = [sentenceCase(report), ...placeOf(row), view];
  return (
    <>
      {/* A followed link is gone from the page, and would take the keyboard's focus with it. */}
      <p className="quiet" tabIndex={-1} ref={focusIfLost}>
        {place.filter(Boolean).join(' · ')}
      </p>
      <Loaded query={useExplanation(pointer)}>
        {(answer) => (
          <>
            <Steps steps={treeOf(answer)} />
            {answer.seal?.split(',').map((seal) => (
              <p key={seal} className="seal">
                Seal {seal}
              </p>
            ))}
          </>
        )}
      </Loaded>
    </>
  );
}

function useSee({ see, book }: Cells): string {
  const isInBook = !!use(BookContext);
  return see ? inBook(see, isInBook ? undefined : book) : '';
}

function focusIfLost(element: HTMLElement | null): void {
  if (document.activeElement === document.body) element?.focus();
}

/** A long sum comes a page at a time, and the last row of a page points to the next. */
function Steps({ steps }: { steps: readonly Step[] }) {
  const [isContinued, setContinued] = useState(false);
  const see = useSee(steps.at(-1)?.cells ?? {});
  const hasMore = 'after' in readPointer(see);
  return (
    <>
      <ul className="steps">
        {steps.slice(0, hasMore ? -1 : undefined).map((step, index) => (
          <Branch key={index} {...step} />
        ))}
        {hasMore && !isContinued && (
          <li>
            <Button variant="subtle" onClick={() => setContinued(true)}>
              Show more rows
            </Button>
          </li>
        )}
      </ul>
      {isContinued && <Opened pointer={see} />}
    </>
  );
}

function Opened({ pointer }: { pointer: string }) {
  return (
    <Loaded query={useExplanation(pointer)}>
      {(answer) => <Steps steps={treeOf(answer)[0]?.steps ?? []} />}
    </Loaded>
  );
}

function Branch({ cells, steps, startsOpen }: Step) {
  const { figure = '', value, formula, position, source, actor, book } = cells;
  const see = useSee(cells);
  const { report, row, column, open: folded } = readPointer(see);
  const [open, setOpen] = useState(startsOpen && !folded);
  const [, , linkTo] = useAddress();
  const link = useBookLink();
  const name = stepName(figure);
  const event = { after: String(Number(position) - 1), event: position };
  return (
    <li>
      <div className="step">
        {folded || steps.length > 0 ? (
          <button aria-expanded={open} onClick={() => setOpen(!open)}>
            {open ? <ChevronDown /> : <ChevronRight />}
            {name}
          </button>
        ) : (
          <span>{name}</span>
        )}
        <b className={value?.startsWith('-') ? 'credit' : 'debit'}>{accounting(value)}</b>
        {formula && <code>{withThousands(plain(formula))}</code>}
        {book && position && (
          <p className="quiet">
            <Link to={link(book, 'audit/log', event)}>Event {position}</Link>
            {source && ' · '}
            <SourceLink book={book} position={position}>
              {source}
            </SourceLink>{' '}
            · by {actor}
          </p>
        )}
        {see && !folded && (
          <p className="quiet">
            <Link to={linkTo({ explain: see })}>
              See {[spelt(report ?? ''), ...placeOf(row), spelt(column ?? '')].join(' · ')}
            </Link>
          </p>
        )}
      </div>
      {open && folded && <Opened pointer={see} />}
      {open && steps.length > 0 && <Steps steps={steps} />}
    </li>
  );
}
