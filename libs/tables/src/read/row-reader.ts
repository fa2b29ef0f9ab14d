import { type Line, type RawCell, textOf } from '../grid';
import type { Cells, Column, Fault } from '../schema';
import { grouped } from '../thousands';
import type { Field, Layout } from './headers/layout';
import { mappingKey } from './headers/mapping';
import { type CellReader, cellReader, missing } from './values/cell-reader';
import type { Conventions } from './values/conventions';
import { FigureReader } from './values/figures';
import { isDash } from './values/numbers';

export interface Slot extends Field {
  readonly heading: string;
  readonly reader: CellReader;
  readonly codes?: ReadonlyMap<string, string>;
  /** The value in the row last read. */
  value: string;
}

/** Turns the lines under one header into canonical cells. */
export class RowReader {
  readonly slots: readonly Slot[];
  /** What is wrong with the row last read. */
  faults: Fault[] = [];
  private readonly alone: readonly Slot[];
  /** Slots of which a row fills only one: a schema's `oneOf`, or one figure in two units. */
  private readonly rivals: (readonly Slot[])[];
  private readonly constants: readonly [string, string][];

  constructor(
    private readonly layout: Layout,
    conventions: Conventions,
  ) {
    const { fields, headings, mapping, schema } = layout;
    this.slots = fields.map(({ index, column, shift }) => ({
      index,
      column,
      shift,
      heading: headings[index]?.replace(/\s+/g, ' ') ?? column.name,
      reader: cellReader(column, conventions, shift),
      codes: mapping.codes.get(column.name),
      value: '',
    }));
    const group = ({ name }: Column) => (schema.oneOf?.includes(name) ? '' : name);
    const groups = [...new Set(fields.map(({ column }) => group(column)))].map((name) =>
      this.slots.filter(({ column }) => group(column) === name),
    );
    this.rivals = groups.filter((slots) => slots.length > 1);
    this.alone = groups.filter((slots) => slots.length === 1).flat();
    this.constants = Object.entries(mapping.constants).filter(
      ([name]) => !fields.some(({ column }) => column.name === name),
    );
  }

  read(line: Line): Cells {
    if (this.faults.length) this.faults = [];
    const cells: Record<string, string> = {};
    for (const slot of this.alone) this.fill(cells, slot, line.cells[slot.index] ?? '');
    for (const slots of this.rivals) this.fillOne(cells, slots, line);
    for (const [name, value] of this.constants) cells[name] = value;
    return cells;
  }

  /** A sentence for each column in which figures were rounded. */
  roundings(): string[] {
    return this.slots.flatMap(({ reader, column, heading }) =>
      reader instanceof FigureReader && reader.rounded && column.type === 'decimal'
        ? `Figures under ${heading} are rounded to ${String(column.places)} places: ${grouped(reader.rounded)} of them.`
        : [],
    );
  }

  private fill(cells: Record<string, string>, slot: Slot, cell: RawCell): void {
    const { column, heading } = slot;
    const value = slot.reader.read(slot.codes?.get(mappingKey(textOf(cell))) ?? cell);
    slot.value = typeof value === 'string' ? value : '';
    if (typeof value !== 'string')
      this.faults.push({ column: heading, value: textOf(cell), ...value });
    else if (value) cells[column.name] = value;
    else if (this.needs(column)) this.faults.push({ column: heading, ...missing(column) });
  }

  private fillOne(cells: Record<string, string>, slots: readonly Slot[], line: Line): void {
    const text = (slot: Slot) => textOf(line.cells[slot.index]);
    for (const slot of slots) slot.value = '';
    const filled = slots.filter(text);
    // The accounting format shows a dash in the column that does not apply.
    const [first = filled[0], second] = filled.filter((slot) => !isDash(text(slot)));
    if (first && !second) this.fill(cells, first, line.cells[first.index] ?? '');
    else if (first || slots.some(({ column }) => this.needs(column))) {
      this.faults.push({
        column: (second ?? slots[0])?.heading,
        value: second && text(second),
        problem: first ? `${first.heading} is filled too.` : 'A value is needed.',
        remedy: `Fill exactly one of: ${slots.map(({ heading }) => heading).join(', ')}.`,
      });
    }
  }

  private needs({ name, optional }: Column): boolean {
    return !optional || (this.layout.schema.oneOf?.includes(name) ?? false);
  }
}
