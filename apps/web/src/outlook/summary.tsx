import { Button } from '@mantine/core';
import { type ReactNode, Suspense, lazy, useState } from 'react';
import { addMonths } from '#accounting/month';
import type { Cells } from '#tables/schema';
import type { Answer } from '../api/answers';
import { bookPath, useBook, useReport } from '../api/book';
import { cache } from '../api/cache';
import { Problem, type Query, codeOf } from '../api/client';
import { RegisterLink } from '../controls/book-link';
import { Answered } from '../filing/refusal';
import type { Series } from '../overview/chart';
import { BLUE, INK } from '../overview/charts';
import { useExplained } from '../schedule/explanation';
import { groupBy, totalAcross } from '../schedule/figures';
import { Notes } from '../schedule/report';
import { Schedule } from '../schedule/schedule';
import { Card } from '../shell/page';
import { Progress } from '../shell/progress';
import { Failure, Loading, Warnings } from '../shell/states';
import { isKind } from '../shell/wording';
import { type Detail, Headlines, type Range } from './headlines';
import { LABELS } from './suppositions';

const Chart = lazy(() => import('../overview/chart'));

const [PALE, ORANGE, GREY] = ['#d5e2f2', '#b45309', '#566273'];
const BAND = {
  label: 'Past years replayed, lowest to highest',
  colour: PALE,
  mark: 'band',
} as const;
const BY_QUARTER = [
  'month',
  'filing',
  'due',
  'utility_price',
  'supply_charge',
  'change',
  'bill',
  'closing',
];

/** The registers that a refusal names. */
export function Lacking({ error }: { error: Error | null }) {
  const kinds = new Set(
    (error instanceof Problem ? error.faults : []).map(({ column = '' }) => column),
  );
  const named = [...kinds].filter((kind) => isKind(kind));
  return (
    <p className="links">
      {named.map((kind) => (
        <RegisterLink key={kind} kind={kind} />
      ))}
    </p>
  );
}

export function Summary({ options }: { options: Query }) {
  const { book, next_month } = useBook();
  const detail = useReport('outlook-detail', options);
  const [isStopped, setStopped] = useState(false);
  const isReady = detail.isSuccess && !detail.isPlaceholderData;
  const asked = useReport('outlook-range', options, isReady && !isStopped);
  const range = isReady && !asked.isPlaceholderData ? asked.data : undefined;
  const past = useReport('continuity', { from: addMonths(next_month, -12), view: 'restated' }).data;
  const linkOf = useExplained()('outlook-detail', options);
  const lacksPast = codeOf(asked.error) === 'not-found';
  const stop = () => {
    setStopped(true);
    void cache.cancelQueries({ queryKey: [bookPath(book, 'reports/outlook-range')] });
  };
  const whyNoRange = lacksPast
    ? 'Import past index prices, to see how far it could go.'
    : isStopped || asked.error
      ? 'Past years have not been replayed.'
      : 'Replaying past years…';
  const replaying = asked.isFetching ? (
    <>
      <Progress />
      <Button variant="default" size="compact-sm" onClick={stop}>
        Cancel
      </Button>
    </>
  ) : lacksPast ? (
    <RegisterLink kind="index-prices" />
  ) : (
    isStopped &&
    !range && (
      <Button variant="default" size="compact-sm" onClick={() => setStopped(false)}>
        Replay past years
      </Button>
    )
  );
  return (
    <Answered query={detail} labels={LABELS} advice={<Lacking error={detail.error} />}>
      {(answer) => (
        <>
          <Headlines detail={answer} range={range} whyNoRange={whyNoRange} />
          {!lacksPast && <Failure error={asked.error} />}
          <Charts detail={answer} range={range} past={past} replaying={replaying} />
          <Card
            title="Quarter by quarter"
            note="With the balance at the end of each quarter’s first month."
          >
            <Warnings warnings={answer.warnings} />
            <Schedule
              sheet={{
                ...answer.sheet,
                columns: BY_QUARTER.flatMap((name) =>
                  answer.sheet.columns.filter((each) => each.name === name),
                ),
              }}
              rows={answer.rows.filter(({ filing, change }, at) => !at || filing || change)}
              linkOf={linkOf}
            />
            <Notes notes={(range ?? answer).sheet.notes} book={answer.book} seal={answer.seal} />
          </Card>
        </>
      )}
    </Answered>
  );
}

function Charts(props: { detail: Detail; range?: Range; past?: Answer; replaying: ReactNode }) {
  const { detail, range, past } = props;
  const first = detail.rows[0] ?? {};
  const actuals = groupBy(past?.rows ?? [], 'month')
    .filter(([month]) => month < (first.month ?? ''))
    .map(([month, own], at, all): Cells => {
      const { closing = '' } = totalAcross(past?.sheet.columns ?? [], own);
      // The projection and its range set out from the last close.
      const joined = at === all.length - 1 && {
        closing,
        ...(range && { lowest: closing, highest: closing }),
      };
      return { month, actual: closing, ...joined };
    });
  const ahead = detail.rows.map((row, at) => ({ ...range?.rows[at], ...row }));
  const notice = detail.large_change
    ? [{ month: detail.large_change, label: 'Needs early notice', colour: ORANGE }]
    : [];
  const today = actuals
    .slice(-1)
    .map(({ month = '' }) => ({ month, label: 'Last close', colour: GREY }));
  const expected = { label: 'Expected', colour: BLUE } as const;
  const balances: Series[] = [
    ...(range ? [{ ...BAND, name: 'lowest', to: 'highest' }] : []),
    ...(actuals.length ? [{ name: 'actual', colour: INK, mark: 'line' } as const] : []),
    { ...expected, name: 'closing', mark: 'dashes' },
  ];
  const home = first.bill
    ? {
        title: 'A typical home’s bill',
        note: 'Dollars a year, at each month’s rates.',
        unit: '$',
        name: 'bill',
      }
    : {
        title: 'A home’s gas supply charge',
        note: '¢/m³, with its rider.',
        unit: '¢/m³',
        name: 'supply_charge',
      };
  const bills: Series[] = [
    ...(range && first.bill
      ? [{ ...BAND, label: 'Past years', name: 'lowest_bill', to: 'highest_bill' }]
      : []),
    { ...expected, name: home.name, mark: 'step' },
  ];
  return (
    <div className="outlook-charts">
      <Suspense fallback={<Loading />}>
        <Card
          title="The PGVA balance"
          note="Dollars at month-end. Above zero, customers owe. The range is history replayed, not a probability."
          aside={props.replaying}
        >
          <div className="charts">
            <Chart
              label="Balance"
              unit="$"
              rows={[...actuals, ...ahead]}
              series={balances}
              events={[...today, ...notice]}
              signed
            />
          </div>
        </Card>
        <Card title={home.title} note={home.note}>
          <div className="charts">
            <Chart
              label={home.title}
              unit={home.unit}
              rows={ahead}
              series={bills}
              events={notice}
            />
          </div>
        </Card>
      </Suspense>
    </div>
  );
}
