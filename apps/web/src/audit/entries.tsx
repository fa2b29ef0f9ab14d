import type { Entry } from '#accounting/journal';
import { ROLES } from '#cost-of-gas/rules/accounts';
import { ALL_ACCOUNTS } from '#pgva/rules/settings';
import { labelOf } from '#tables/presentation';
import type { Cells, SheetColumn } from '#tables/schema';
import { useBook } from '../api/book';
import { Schedule } from '../schedule/schedule';
import { plain, sentenceCase } from '../shell/wording';

const LINE: readonly SheetColumn[] = [
  ...['entry', 'account', 'name', 'component', 'rate_class'].map((name) => ({ name })),
  ...['debit', 'credit'].map((name) => ({ name, places: 2, unit: '$', total: 'sum' }) as const),
];

export function Entries({ title, entries = [] }: { title: string; entries?: readonly Entry[] }) {
  const { pools } = useBook();
  const names: Partial<Record<string, { name: string }>> = pools ? ROLES : ALL_ACCOUNTS;
  const rows = entries.flatMap(({ type, lines }) =>
    lines.map(({ amount, role, deferral, ...line }): Cells => ({
      ...line,
      entry: type,
      name: deferral ?? names[role]?.name ?? sentenceCase(role),
      [amount.startsWith('-') ? 'credit' : 'debit']: amount.replace('-', ''),
    })),
  );
  if (!rows.length) return null;
  const columns = LINE.filter(({ name }) => rows.some((row) => row[name])).map((column) =>
    pools && column.name === 'component' ? { ...column, label: 'Pool' } : column,
  );
  return (
    <section className="stack part">
      <h3>{title}</h3>
      <Schedule sheet={{ title, columns }} rows={rows} pageSize={100} />
    </section>
  );
}

/** The figures that an event keeps beside its entries, under names such as `rider_rate/6/commodity`. */
export function Workings(props: { title: string; quantities?: Cells; isClose?: boolean }) {
  const { title, quantities = {}, isClose } = props;
  const { pools } = useBook();
  const rows = Object.entries(quantities).map(([path, value]) => {
    const [name = '', ...parts] = (pools && path === 'tolls' ? 'transportation' : path).split('/');
    // A close adds to the deliveries that were posted only the change in unbilled gas.
    const label = labelOf({ name: isClose ? name.replace(/^delivered/, 'unbilled_change') : name });
    return { figure: [label, ...parts.map(plain)].join(' · '), value };
  });
  if (!rows.length) return null;
  const columns = [{ name: 'figure' }, { name: 'value', places: 0 }];
  return (
    <details>
      <summary>{title}</summary>
      <Schedule sheet={{ title, columns }} rows={rows} pageSize={100} />
    </details>
  );
}
