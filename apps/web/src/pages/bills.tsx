import type { Cells } from '#tables/schema';
import type { Answer } from '../api/answers';
import { useReport, useReportList } from '../api/book';
import type { Query } from '../api/client';
import { Choice, OptionField, useField } from '../schedule/fields';
import { Report } from '../schedule/report';
import { useAddress } from '../shell/address';
import { Tabbed } from '../shell/page';
import { Loaded } from '../shell/states';
import { sentenceCase } from '../shell/wording';

const TABS = {
  bill: 'Bill',
  'bill-impacts': 'Bill impacts',
  'rate-changes': 'Rate changes',
  handbooks: 'Handbooks',
};

/** Impacts open on one class, so the address needs a word for all of them. */
const EVERY_CLASS = 'All';

const CONTRACT = ['contract_demand', 'mean_daily_volume', 'minimum_annual_volume'];

const FIELDS: Readonly<Record<string, readonly string[]>> = {
  bill: ['handbook', 'class', 'service', 'from', 'volumes', 'with', 'no_riders', ...CONTRACT],
  'bill-impacts': ['old', 'new', 'class', 'service', 'no_riders'],
  'rate-changes': ['old', 'new', 'class', 'no_riders'],
  handbooks: ['handbook', 'class'],
};

const LABELS: Cells = {
  old: 'Old handbook',
  new: 'New handbook',
  class: 'Rate class',
  from: 'First month',
  volumes: 'Volumes by month, m³',
  contract_demand: 'Contract demand, m³/day',
  mean_daily_volume: 'Mean volume, m³/day',
  minimum_annual_volume: 'Annual minimum, m³',
  with: 'Options',
};

export function Bills() {
  const handbooks = useReport('handbooks');
  return (
    <Tabbed title="Bills" tabs={TABS}>
      {(name) => (
        <Loaded query={handbooks}>
          {({ rows }) => <Calculation key={name} name={name} handbooks={rows} />}
        </Loaded>
      )}
    </Tabbed>
  );
}

/** The page opens on a worked example: the newest handbook, against its zone's one before. */
function defaultsOf(name: string, handbooks: readonly Cells[], chosen?: string) {
  const newestFirst = handbooks.toSorted((a, b) =>
    (b.effective ?? '').localeCompare(a.effective ?? ''),
  );
  const current = newestFirst.find(({ handbook }) => handbook === chosen) ?? newestFirst[0];
  const { handbook = '', effective = '', rate_classes = '' } = current ?? {};
  const zoneOf = (id = '') => id.replace(/[-\d]+$/, '');
  const before = newestFirst.find(
    (each) => zoneOf(each.handbook) === zoneOf(handbook) && (each.effective ?? '') < effective,
  );
  const classes = rate_classes.split(' ');
  const compared = { old: before?.handbook ?? handbook, new: handbook };
  const defaults: Readonly<Record<string, Query>> = {
    bill: { handbook, class: classes[0], service: 'sales', from: effective, volumes: '200' },
    'bill-impacts': { ...compared, class: classes[0] },
    'rate-changes': compared,
  };
  return { classes, defaults: defaults[name] ?? {} };
}

function Calculation({ name, handbooks }: { name: string; handbooks: readonly Cells[] }) {
  const [address] = useAddress();
  const { classes, defaults } = defaultsOf(name, handbooks, address.handbook ?? address.new);
  const field = useField(defaults);
  const described = useReportList().data?.rows.find((report) => report.name === name)?.options;
  const names = FIELDS[name] ?? [];
  const chosen = Object.fromEntries(names.map((each) => [each, field(each).value]));
  const options = { ...chosen, class: chosen.class === EVERY_CLASS ? undefined : chosen.class };
  const ids = handbooks.map(({ handbook = '' }) => handbook);
  const lists: Readonly<Record<string, string[]>> = {
    handbook: ids,
    old: ids,
    new: ids,
    class: name === 'bill-impacts' ? [EVERY_CLASS, ...classes] : classes,
  };
  return (
    <>
      <div className="controls">
        {names.map((each) => {
          const option = described?.find((candidate) => candidate.name === each);
          const label = LABELS[each] ?? sentenceCase(each);
          const choices = lists[each];
          if (!option) return null;
          if (!choices)
            return <OptionField key={each} option={option} label={label} {...field(each)} />;
          // Another handbook may not have the class.
          const bound = field(each, each === 'old' ? {} : { class: '' });
          return (
            <Choice
              key={each}
              label={label}
              choices={choices}
              none={option.optional && !defaults[each] ? 'All' : undefined}
              {...bound}
            />
          );
        })}
      </div>
      {name === 'bill' && (
        <p className="quiet hint">
          For several months, put commas between the volumes: 150,280,410.
        </p>
      )}
      <Report
        name={name}
        options={options}
        shape={{ handbooks: withoutEmptyColumns, 'bill-impacts': withoutRepeats }[name]}
        cellOf={({ source }, column) =>
          column === 'source' ? <span className="unbroken">{source}</span> : undefined
        }
        empty="Nothing matches these choices."
      />
    </>
  );
}

/** Each section's heading already names its class and service. */
function withoutRepeats(answer: Answer): Answer {
  const columns = answer.sheet.columns.filter(
    ({ name }) => !['rate_class', 'service'].includes(name),
  );
  return { ...answer, sheet: { ...answer.sheet, columns } };
}

/** A handbook comes as a table to import, with every column that one might have. */
function withoutEmptyColumns(answer: Answer): Answer {
  const { sheet, rows } = answer;
  if (!sheet.columns.some(({ name }) => name === 'charge')) return answer;
  const columns = sheet.columns
    .filter(
      ({ name }) => !['handbook', 'effective'].includes(name) && rows.some((row) => row[name]),
    )
    .map((column) => ({ ...column, label: sentenceCase(column.name).replace('m3', 'm³') }));
  const notes = [
    'A rate per month or mean daily volume is in dollars, a price in $/10³m³, and a rate on any other volume in cents.',
  ];
  return { ...answer, sheet: { ...sheet, columns, notes, sections: 'rate_class' } };
}
