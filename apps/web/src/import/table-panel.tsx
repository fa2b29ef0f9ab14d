import { Button } from '@mantine/core';
import { useId } from 'react';
import type { Cells, Fault } from '#tables/schema';
import { IGNORE, type ShownRow, type TableMapping } from '#tables/table-mapping';
import { Undoable } from '../month-end/choices';
import { useKinds } from '../registers/kinds';
import { Choice } from '../schedule/fields';
import { Warnings } from '../shell/states';
import { counted, kindName, kindNames } from '../shell/wording';
import { adopted, withPair } from './draft';
import type { Mending } from './fault-line';
import { FileGrid } from './file-grid';
import { placedIn } from './placed-faults';
import { CONVENTIONS } from './remedies';
import { SaveMapping, useSavedMappings } from './save-mapping';
import { Codes, FixedValues, Translations } from './values';
import { choiceName, nameOf } from './words';

const HEADER_ROWS = 50;

/** The ways of writing that a mapping can settle, each with its choices. */
const SETTLED = {
  ...CONVENTIONS,
  invoices: ['Invoices are', { debit: 'Debits', credit: 'Credits' }],
} as const satisfies Record<string, readonly [string, Cells]>;

const PARTS = ['decimal', 'date_order', 'invoices'] as const;

interface PanelProps extends Mending {
  readonly faults: readonly Fault[];
  readonly warnings: readonly string[];
  readonly isOpen: boolean;
  readonly isStale: boolean;
  readonly setOpen: (open: boolean) => void;
  readonly replace: (mapping: TableMapping) => void;
  readonly onSaved: (name?: string) => void;
}

/** One file or sheet: how it is read and, when opened, all that changes that. */
export function TablePanel(props: PanelProps) {
  const { table, mapping, faults, isOpen, replace } = props;
  const id = useId();
  const title = [table.file, table.sheet].filter(Boolean).join(', sheet ');
  const offered = mapping.name ? [] : table.fits.slice(0, 3);
  return (
    <section className={isOpen ? 'mapped open' : 'mapped'} aria-labelledby={id}>
      <div className="about">
        <h3 id={id}>{title}</h3>
        <span className="quiet">{summaryOf(props)}</span>
        {faults.length > 0 && <span className="count">{counted(faults.length, 'fault')}</span>}
        <span className="spacer" />
        {offered.map((fit) => (
          <Button key={fit.name} size="compact-xs" onClick={() => replace(adopted(mapping, fit))}>
            Use the mapping {fit.name}
          </Button>
        ))}
        {!faults.length && (
          <Button
            variant="subtle"
            size="compact-xs"
            aria-expanded={isOpen}
            aria-describedby={id}
            onClick={() => props.setOpen(!isOpen)}
          >
            {isOpen ? 'Hide the columns' : 'Map the columns'}
          </Button>
        )}
      </div>
      <Warnings warnings={props.warnings} />
      {isOpen && (
        <>
          <Layout {...props} />
          <FileGrid {...props} faults={placedIn(table, faults)} />
          <Mends {...props} />
          {table.schema && (
            <>
              <FixedValues {...props} />
              <Codes {...props} />
              <Translations {...props} />
              <SaveMapping {...props} />
            </>
          )}
        </>
      )}
    </section>
  );
}

function summaryOf({ table: { schema, skipped }, mapping }: Mending): string {
  if (skipped) return `Skipped: ${skipped}`;
  const fixed = Object.entries(mapping.constants ?? {}).map(
    ([name, value]) => `${nameOf(schema, name)} of every row: ${choiceName(name, value)}`,
  );
  const saved = mapping.name ? [`read with the mapping ${mapping.name}`] : [];
  // A saved mapping may be applied unasked, so whatever it settles is in view.
  const settled = PARTS.flatMap((part) => {
    const [label, names]: readonly [string, Cells] = SETTLED[part];
    const name = names[mapping[part] ?? '']?.replace(/:.*/, '').toLowerCase();
    return name ? `${label}${part === 'invoices' ? '' : ':'} ${name}` : [];
  });
  const kind = schema ? kindName(schema.name) : 'Not a known table';
  return [kind, ...saved, ...settled, ...fixed].join(' · ');
}

function headingRow({ number, cells }: ShownRow): [string, string] {
  const text = cells.filter(Boolean).join(', ');
  return [String(number), `${number}: ${text.length > 28 ? `${text.slice(0, 28)}…` : text}`];
}

function Layout({ table, mapping, change, replace }: PanelProps) {
  const { saved } = useSavedMappings();
  const kinds = useKinds().data?.rows.flatMap(({ name, unlisted }) => (unlisted ? [] : name)) ?? [];
  const rows = new Map(table.rows.slice(0, HEADER_ROWS).map(headingRow));
  rows.set('0', 'There are no headings');
  const hasSides = !!(mapping.invoices ?? table.schema?.exchange);
  const choose = (name: string) => {
    const { tables = [] } = saved.find((each) => each.name === name) ?? {};
    const ofKind = tables.find(({ kind }) => kind === table.schema?.name) ?? tables[0];
    const fit = table.fits.find((each) => each.name === name) ?? ofKind;
    replace(adopted(mapping, fit && { ...fit, name }));
  };
  return (
    <div className="controls">
      <Choice
        label="Kind of table"
        none={table.schema ? 'Work it out' : 'Choose'}
        choices={{ ...kindNames(kinds), [IGNORE]: 'Leave this table out' }}
        value={mapping.kind ?? table.schema?.name}
        // Columns and codes are those of one kind.
        onChange={(kind) =>
          change({ kind, name: undefined, columns: {}, codes: {}, constants: {} })
        }
      />
      <Choice
        label="Heading row"
        choices={[...rows.keys()]}
        named={(number) => rows.get(number) ?? number}
        value={mapping.header_row ?? String(table.header_row)}
        onChange={(header_row) => change({ header_row })}
      />
      {PARTS.filter((part) => hasSides || part !== 'invoices').map((part) => (
        <Choice
          key={part}
          label={SETTLED[part][0]}
          none="Work it out"
          choices={SETTLED[part][1]}
          value={mapping[part]}
          onChange={(value) => change({ [part]: value })}
        />
      ))}
      {saved.length > 0 && (
        <Choice
          label="Saved mapping"
          none="None"
          choices={saved.map(({ name }) => name)}
          value={mapping.name}
          onChange={choose}
        />
      )}
    </div>
  );
}

function Mends({ mapping: { cells = {}, leave_rows = [], exchange_rates }, change }: Mending) {
  const [mends, rates] = [Object.entries(cells), Object.entries(exchange_rates ?? {})];
  /** Each in words, with the change that takes it back. */
  const all: { words: string; undo: TableMapping }[] = [
    ...mends.map(([address, { was, now }]) => ({
      words: `${address}: ${was || 'empty'} is read as ${now || 'empty'}`,
      undo: { cells: Object.fromEntries(mends.filter(([each]) => each !== address)) },
    })),
    ...leave_rows.map((row) => ({
      words: `Row ${row} is left out`,
      undo: { leave_rows: leave_rows.filter((each) => each !== row) },
    })),
    ...rates.map(([currency, rate]) => ({
      words: `${currency} is converted at ${rate}`,
      undo: { exchange_rates: withPair(exchange_rates, currency) },
    })),
  ];
  if (!all.length) return null;
  return (
    <div className="controls" role="group" aria-label="Mends">
      {all.map(({ words, undo }) => (
        <Undoable key={words} onUndo={() => change(undo)}>
          {words}
        </Undoable>
      ))}
      <span className="quiet">The file is kept as it came, with these changes beside it.</span>
    </div>
  );
}
