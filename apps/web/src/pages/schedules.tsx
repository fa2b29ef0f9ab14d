import { Link } from 'react-router';
import { changeInWords } from '#tables/row-words';
import type { Cells } from '#tables/schema';
import type { Answer, JournalPage, KindsOfBook } from '../api/answers';
import { bookPath, useBook, useCapability, useOfBook, usePoint } from '../api/book';
import type { Query } from '../api/client';
import { kindIn, useKinds } from '../registers/kinds';
import { without } from '../schedule/columns';
import { PERIOD, PeriodFields, TextField, ViewSwitch, useField } from '../schedule/fields';
import { CursorPager } from '../schedule/paging';
import { Report, ReportCard, type ReportProps } from '../schedule/report';
import { SourceLink } from '../schedule/source-link';
import { pick, useAddress } from '../shell/address';
import { Tabbed } from '../shell/page';
import { DownloadButton } from '../shell/states';
import { keyOfKind, kindName, recordedAt } from '../shell/wording';
import { Bridge, BridgeFields } from './bridge';
import { AllReports, AnyReport } from './reports';

const GAS_TABS = {
  continuity: 'Continuity',
  inventory: 'Inventory',
  variance: 'Variance',
  'balance-bridge': 'Bridge',
  adjustments: 'Adjustments',
  recoveries: 'Recoveries',
  'true-up': 'True-up',
};

const CLAUSE_TABS = {
  'gas-cost-continuity': 'Continuity',
  'cost-against-rate': 'Cost and rate',
  'gas-storage': 'Storage',
  'gas-balance': 'Gas balance',
  adjustments: 'Adjustments',
};

const TABS = {
  journal: 'Journal',
  'trial-balance': 'Trial balance',
  gl: 'Summary journal',
  corrections: 'Corrections',
  estimates: 'Estimates',
  'recovery-check': 'Recovery check',
  reports: 'All reports',
};

/** The schedules that are not shown as they come. */
const SHOWN: Record<string, Partial<ReportProps>> = {
  corrections: {
    totals: 'grand',
    cellOf: changeWithSource,
    empty: 'Nothing was corrected in this period.',
  },
  // A type's name says all that its code does.
  adjustments: { shape: (answer) => without(answer, 'type') },
  'recovery-check': { empty: 'No rider or true-up starts here, and no clearing is being billed.' },
};

export function Schedules() {
  const [pgva, clause] = [useCapability('pgva'), useCapability('cost-of-gas')];
  const tabs = { ...(pgva && GAS_TABS), ...(clause && CLAUSE_TABS), ...TABS };
  return (
    <Tabbed
      title="Schedules"
      tabs={tabs}
      keep={PERIOD}
      reportOf={(tab) => (tab === 'reports' ? undefined : tab)}
      others={(name) => <AnyReport key={name} name={name} />}
    >
      {(name) => (name === 'reports' ? <AllReports /> : <OneSchedule key={name} name={name} />)}
    </Tabbed>
  );
}

function OneSchedule({ name }: { name: string }) {
  const { book, first_month } = useBook();
  const [address] = useAddress();
  const field = useField();
  const point = usePoint();
  const isCorrections = name === 'corrections';
  const kinds = useKinds(isCorrections).data;
  const yearOnly = name === 'true-up';
  const options = pick(address, ['view', ...(yearOnly ? ['year'] : PERIOD)]);
  // Left to themselves, the summary journal and the workpapers take only the latest period.
  const spanned =
    options.year || yearOnly ? options : { ...options, from: options.from ?? first_month };
  return (
    <>
      <div className="controls">
        <PeriodFields yearOnly={yearOnly} />
        {name === 'journal' && (
          <TextField label="Account" placeholder="All" {...field('account')} />
        )}
        {name === 'balance-bridge' && <BridgeFields />}
        <ViewSwitch />
        <span className="spacer" />
        {name === 'gl' && <LedgerExport options={spanned} />}
        <DownloadButton
          path={bookPath(book, 'reports/workpapers')}
          query={{ ...point, ...spanned, format: 'xlsx' }}
        >
          Workpapers with formulas
        </DownloadButton>
      </div>
      {name === 'balance-bridge' ? (
        <Bridge options={options} empty={<NothingClosed />} />
      ) : name === 'journal' ? (
        <Journal options={{ ...options, account: address.account }} after={address.after} />
      ) : (
        <Report
          name={name}
          options={name === 'gl' ? spanned : options}
          empty={<NothingClosed />}
          shape={isCorrections ? (answer) => byCommand(answer, kinds) : undefined}
          {...SHOWN[name]}
        />
      )}
      {name === 'inventory' && (
        <Report name="gas-balance" options={options} empty={<NothingClosed />} />
      )}
    </>
  );
}

export function LedgerExport({ options }: { options: Query }) {
  const [{ as_of }] = useAddress();
  return (
    <DownloadButton
      path={bookPath(useBook().book, 'exports/gl')}
      query={{ ...options, as_of, bom: 'true' }}
    >
      General ledger summary
    </DownloadButton>
  );
}

function changeWithSource({ change, source, position }: Cells, column: string) {
  if (column !== 'change') return undefined;
  return (
    <>
      {change}
      {source && ' · '}
      {source && <SourceLink position={position}>{source}</SourceLink>}
    </>
  );
}

/** When, who and why are said once, over the changes that were made together. */
function byCommand(answer: Answer, kinds?: KindsOfBook): Answer {
  const { sheet, rows } = without(answer, 'recorded', 'actor', 'reason', 'kind', 'key', 'source');
  const columns = [{ name: 'command' }, ...sheet.columns];
  return {
    ...answer,
    sheet: { ...sheet, columns, sections: 'command' },
    rows: rows.map((row) => ({
      ...row,
      command: [`${recordedAt(row.recorded)} UTC`, row.actor, row.reason]
        .filter(Boolean)
        .join(' · '),
      change: [
        row.key && `${kindName(row.kind)} ${keyOfKind(row.kind, row.key)}`,
        changeInWords(kindIn(kinds, row.kind), row.change ?? ''),
      ]
        .filter(Boolean)
        .join(' · '),
    })),
  };
}

export function NothingClosed() {
  const { book, closed_through } = useBook();
  if (closed_through) return 'No closed month in this period has a row here.';
  return (
    <>
      Schedules show closed months, and this book has none yet.{' '}
      <Link to={`/books/${book}/month-end`}>Go to month-end</Link>.
    </>
  );
}

function Journal({ after, ...props }: { options: Query; after?: string }) {
  const options = { ...props.options, debit_credit: 'true' };
  const paging = { after, limit: '200', describe: 'true' };
  const page = useOfBook<JournalPage>('journal', { ...options, ...paging });
  const isWhole = !after && !page.data?.next;
  return (
    <ReportCard
      name="journal"
      options={options}
      query={page}
      totals={isWhole ? 'sections' : 'none'}
      empty="No journal line matches."
    >
      <CursorPager next={page.data?.next} busy={page.isPlaceholderData} />
    </ReportCard>
  );
}
