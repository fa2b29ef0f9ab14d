import { Button } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { grouped } from '#tables/thousands';
import { useAddress } from '../shell/address';

function Pager({ text, moves }: { text: string; moves: Record<string, false | (() => void)> }) {
  return (
    <div className="pager">
      <span className="quiet">{text}</span>
      {Object.entries(moves).map(([label, move]) => (
        <Button key={label} variant="default" disabled={!move} onClick={move || undefined}>
          {label}
        </Button>
      ))}
    </div>
  );
}

/** Drawing one page at a time keeps a long list from freezing the browser. */
export function usePaging<T>(all: readonly T[], size: number): [T[], ReactNode] {
  const [asked, setPage] = useState(0);
  const last = Math.max(0, Math.ceil(all.length / size) - 1);
  const page = Math.min(asked, last);
  const shown = all.slice(page * size, (page + 1) * size);
  const go = (to: number) => to !== page && to >= 0 && to <= last && (() => setPage(to));
  return [
    shown,
    last > 0 && (
      <Pager
        text={`${grouped(page * size + 1)} to ${grouped(page * size + shown.length)} of ${grouped(all.length)}`}
        moves={{ First: go(0), Previous: go(page - 1), Next: go(page + 1), Last: go(last) }}
      />
    ),
  ];
}

/** The server's cursors only go forwards, so the way back is remembered as it is travelled. */
export function CursorPager(props: { next?: string | null; latest?: string; busy: boolean }) {
  const [{ after = '' }, change] = useAddress();
  const [cameFrom, setCameFrom] = useState<Record<string, string>>({});
  const { next, latest, busy } = props;
  const go = (to?: string | null) =>
    typeof to === 'string' &&
    to !== after &&
    (() => {
      if (busy) return;
      if (to === next) setCameFrom({ ...cameFrom, [to]: after });
      change({ after: to });
      window.scrollTo(0, 0);
    });
  if (!after && !next) return null;
  return (
    <Pager
      text={after ? `After position ${after}` : 'From the start'}
      moves={{
        First: go(''),
        Previous: go(cameFrom[after]),
        Next: go(next),
        ...(latest && { Latest: go(next && latest) }),
      }}
    />
  );
}
