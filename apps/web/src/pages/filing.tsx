import { Alert, Button } from '@mantine/core';
import type { Answer, Listed } from '../api/answers';
import { bookPath, useBook, usePoint, useReport, useReportList } from '../api/book';
import { useGet } from '../api/cache';
import type { Query } from '../api/client';
import { Choice, OptionField, TextField, useField } from '../schedule/fields';
import { accounting } from '../schedule/figures';
import { Report } from '../schedule/report';
import { pick, useAddress } from '../shell/address';
import { Card, Stat, Tabbed } from '../shell/page';
import { DownloadButton, Empty, Loaded } from '../shell/states';

interface Quarter {
  readonly quarter: string;
  readonly earliest: string;
  readonly latest: string;
  readonly trade_dates: readonly string[];
}

const TABS = {
  proposal: 'Proposal',
  price: 'Price workings',
  rider: 'Rider workings',
  package: 'Package',
  approved: 'Approved rider',
};

const REPORTS: Readonly<Record<string, readonly string[]>> = {
  proposal: ['price-change', 'balance-to-clear', 'rider'],
  price: ['strip', 'priced-plan'],
  rider: ['projected-continuity', 'allocation', 'layers'],
};

const WHAT_IFS = {
  price_shock: 'What if prices move, %',
  volume_shock: 'What if volumes move, %',
  clearing_months: 'Clear over, months',
};

const ASKED = ['quarter', 'strip_end', 'extend', ...Object.keys(WHAT_IFS)];
const PACKAGE = ['order', 'handbook', 'filed_on'];

export function Filing() {
  const quarters = useGet<Listed<Quarter>>(bookPath(useBook().book, 'quarters'), usePoint());
  return (
    <Tabbed title="Filing" tabs={TABS} keep={[...ASKED, ...PACKAGE]}>
      {(tab) =>
        tab === 'approved' ? (
          <Approved />
        ) : (
          <Loaded query={quarters}>{({ rows }) => <Proposal tab={tab} quarters={rows} />}</Loaded>
        )
      }
    </Tabbed>
  );
}

function Proposal({ tab, quarters }: { tab: string; quarters: readonly Quarter[] }) {
  const { clearing } = useBook().settings;
  const [address, change] = useAddress();
  const likeliest = quarters.find(({ trade_dates }) => trade_dates.length) ?? quarters[0];
  const quarter = address.quarter ?? likeliest?.quarter;
  const dates = quarters.find((each) => each.quarter === quarter);
  const strip_end = address.strip_end ?? dates?.trade_dates.at(-1);
  const field = useField({ quarter, strip_end });
  const asked = { ...pick(address, ASKED), quarter, strip_end };
  const whatIfs = Object.keys(WHAT_IFS);
  const isWhatIf = whatIfs.some((name) => address[name]);
  const reports = useReportList().data;
  const extend = reports?.filing_options.find(({ name }) => name === 'extend');
  const optionsFor = (report: string) =>
    pick(
      asked,
      reports?.rows.find(({ name }) => name === report)?.options.map(({ name }) => name) ?? [],
    );
  const price = useReport('price-change', optionsFor('price-change'), !!strip_end && !!reports);
  // Of the year-end method's workings, none is a layer.
  const shown = (REPORTS[tab] ?? []).filter((name) => name !== 'layers' || clearing === 'rolling');
  const schedules = shown.map((name) => (
    <Report key={name} name={name} options={optionsFor(name)} />
  ));
  return (
    <>
      <div className="controls">
        <Choice
          label="Quarter from"
          choices={quarters.map((each) => each.quarter)}
          {...field('quarter', { strip_end: '' })}
        />
        <Choice
          label="Strip ends"
          choices={dates?.trade_dates ?? []}
          {...field('strip_end', { quarter })}
        />
        {Object.entries(WHAT_IFS).map(([name, label]) => (
          <TextField key={name} label={label} {...field(name)} />
        ))}
        {extend && clearing !== 'rolling' && <OptionField option={extend} {...field('extend')} />}
      </div>
      {isWhatIf && (
        <Alert color="yellow" role="status">
          These figures are a what-if, and not the proposal.
          <Button
            variant="default"
            size="compact-xs"
            ml="sm"
            onClick={() => change(pick({}, whatIfs))}
          >
            Clear the what-ifs
          </Button>
        </Alert>
      )}
      {!strip_end ? (
        <Empty title={`No quotes for the quarter from ${quarter ?? ''}`}>
          {dates &&
            `Its strip must end on a trade date from ${dates.earliest} to ${dates.latest}. `}
          Import the quotes, the supply plan and the volume forecast at month-end.
        </Empty>
      ) : tab === 'price' ? (
        // The strip works despite gaps, and is the place to look for them.
        reports && schedules
      ) : (
        <Loaded query={price}>
          {(answer) => (
            <>
              {tab !== 'rider' && <Headline {...answer} />}
              {tab === 'package' ? <Package asked={asked} seal={answer.seal} /> : schedules}
            </>
          )}
        </Loaded>
      )}
    </>
  );
}

function Headline({ rows }: Answer) {
  const labels: Query = { old: 'Old utility price', proposed: 'Proposed', change: 'Change' };
  return (
    <dl className="stats">
      {rows.map(({ price = '', utility_price, cents_per_m3, dollars_per_gj }) => (
        <Stat
          key={price}
          label={labels[price] ?? price}
          unit="$/10³m³"
          note={`${accounting(cents_per_m3)} ¢/m³ · ${accounting(dollars_per_gj)} $/GJ`}
        >
          {accounting(utility_price)}
        </Stat>
      ))}
    </dl>
  );
}

function Package({ asked, seal }: { asked: Query; seal?: string }) {
  const { book } = useBook();
  const [address] = useAddress();
  const field = useField();
  const handbooks = useReport('handbooks').data?.rows.map(({ handbook = '' }) => handbook) ?? [];
  return (
    <Card
      title="Filing package"
      note="A summary to print, a workbook of the schedules, and the prices and riders to import once they are approved. With a handbook, it also has the next rates, bill impacts and customer notices. Nothing is posted."
    >
      <div className="controls">
        <TextField label="Docket" placeholder="proposed" {...field('order')} />
        <Choice label="Handbook in force" none="None" choices={handbooks} {...field('handbook')} />
        <TextField label="Filed on" placeholder="YYYY-MM-DD" {...field('filed_on')} />
        <DownloadButton
          primary
          warning="Read warnings.txt in the package before you file it."
          path={bookPath(book, 'filing')}
          query={{ ...asked, ...pick(address, PACKAGE), as_of: seal, bom: 'true' }}
        >
          Download the package
        </DownloadButton>
      </div>
    </Card>
  );
}

function Approved() {
  const [{ month }] = useAddress();
  const field = useField();
  return (
    <>
      <div className="controls">
        <TextField label="In effect in" placeholder="YYYY-MM" {...field('month')} />
      </div>
      <Report name="rider-schedule" options={{ month }} empty="No rider has been posted." />
    </>
  );
}
