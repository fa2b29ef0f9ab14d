import { alternativesTo } from '../../alternatives';
import { type Line, type RawCell, type Refusal, columnLetters, textOf } from '../../grid';
import { isZero } from '../../presentation';
import type { Cells, Column, DecimalColumn, Fault, Side } from '../../schema';
import { ignoring, say } from '../../sentence';
import { mappingKey } from '../../table-mapping';
import { isMoney, isRate } from '../../units';
import type { Label } from '../headers/labels';
import { type Layout, addsUp, nameOf } from '../headers/layout';
import { Meanings } from '../meaning/apply';
import { type Notes, Qualifiers, faultIn } from '../meaning/qualifiers';
import { Signs } from '../meaning/signs';
import { TAX } from '../meaning/vocabulary';
import { type CellReader, cellReader, missing } from '../values/cell-reader';
import type { Conventions } from '../values/conventions';
import { fromUnits, toUnits } from '../values/figures';
import { NO_DIRECTION, isDash } from '../values/numbers';
import { FigureSlot } from './figure-slot';
import { withYear } from './year-column';

interface TextSlot {
  readonly index: number;
  readonly column: Column;
  readonly heading: string;
  readonly reader: CellReader;
  /** For a month whose year stands in another column. Nothing if the cell needs none. */
  readonly withYear?: (cell: RawCell, line: Line) => ReturnType<CellReader['read']> | undefined;
}

type Draft = Record<string, string>;

/** The headings that only a register has. It lists a quantity beside the one that was worked out from it. */
const [KEY, BOOKED] = [/^key$/i, /^booked\b/i];

const LOST_DIGITS = /^\d(?:[.,]\d+)?e\+\d\d+$/i;

/** As a text file has a formula's error: `#N/A`, `#REF!`, `#NOM?`. */
const ERROR = /^#(?:N\/A|[A-Z]+(?:\/0)?[!?])$/;

/** A remark may say anything, but a name or a code decides where a figure goes. */
const identifies = (column: Column) =>
  !column.optional || (column.type === 'text' && !!(column.names ?? column.reference));

/** Turns the lines under one header into canonical cells. */
export class RowReader {
  readonly figures: FigureSlot[] = [];
  readonly qualifiers: Qualifiers;
  readonly signs: Signs;
  readonly meanings: Meanings;
  /** What is wrong with the line last read, and what its other cells say of it. */
  faults: Fault[] = [];
  notes?: Notes;
  /** What a strict book would count among those faults. */
  doubts: Fault[] = [];
  /** The faults that the book may excuse, by column. */
  unread?: Record<string, Fault>;
  private readonly texts: TextSlot[] = [];
  /** The figures of a group stand for one: a schema's `oneOf`, or one figure in two units or sides. */
  private readonly groups: (readonly FigureSlot[])[];
  private readonly across: readonly FigureSlot[];
  private readonly addends: readonly FigureSlot[];
  private readonly gross?: FigureSlot;
  private readonly constants: readonly [string, string][];
  /** Such a register has both of the schema's `oneOf`, which the importer compares. */
  private readonly listsDerived: boolean;
  /** The figures that the row has used. */
  private used: FigureSlot[] = [];

  constructor(
    private readonly layout: Layout,
    private readonly conventions: Conventions,
  ) {
    const { fields, headings, mapping, schema } = layout;
    this.qualifiers = new Qualifiers(layout);
    for (const field of fields) {
      const { index, column, fiscal } = field;
      const heading =
        index < 0 ? column.name : headings[index]?.replace(/\s+/g, ' ') || columnLetters(index);
      if (column.type === 'decimal')
        this.figures.push(new FigureSlot(field, column, heading, schema, conventions));
      // The currency is read with all else that is said of the row.
      else if (!column.added || column.name !== schema.currency)
        this.texts.push({
          index,
          column,
          heading,
          reader: cellReader(column, conventions, fiscal),
          withYear: withYear(field, layout, conventions, this.qualifiers.applied),
        });
    }
    this.across = this.figures.filter(({ across }) => across);
    this.addends = this.figures.filter(({ across, field }) => !across && addsUp(field));
    this.gross = this.figures.find(({ field }) => field.terms?.includes('incl. tax'));
    const down = this.figures.filter(({ across, field }) => !across && !addsUp(field));
    const group = ({ name }: Column) => alternativesTo(schema, name)?.[0] ?? name;
    this.groups = [...new Set(down.map(({ column }) => group(column)))].map((name) =>
      down.filter(({ column }) => group(column) === name),
    );
    this.constants = Object.entries(mapping.constants).filter(
      ([name]) => !fields.some(({ column }) => column.name === name),
    );
    const has = (mark: RegExp) => headings.some((each) => mark.test(each));
    this.listsDerived = has(KEY) && (schema.derives ?? has(BOOKED));
    this.signs = new Signs(schema, conventions.options);
    this.meanings = new Meanings(
      schema,
      this.signs,
      mapping.rates,
      conventions.options,
      this.doubt,
    );
  }

  /** One row, or in a pivot table one for each figure. `labels` and `section` come from headings above. */
  read(line: Line, labels?: ReadonlyMap<string, Label>, section?: Notes): Cells[] {
    const cells = this.asWritten(line, labels, section);
    if (!this.across.length) return [this.finish(cells)];
    const rows = this.across.flatMap((slot): Cells[] => {
      slot.value = '';
      if (!textOf(line.cells[slot.index]) || !slot.across) return [];
      const row = { ...cells, [slot.across[0]]: slot.across[1] };
      this.used = [];
      this.fill(row, slot, line);
      return [this.finish(row)];
    });
    this.checkAcross(line);
    return rows;
  }

  /** The line last read has a quantity of goods. */
  get hasQuantity(): boolean {
    return this.used.some(
      ({ reader, value }) => reader.own && !isMoney(reader.own) && !isZero(value),
    );
  }

  /** Before its figures are given their signs. */
  asWritten(line: Line, labels?: ReadonlyMap<string, Label>, section?: Notes): Draft {
    if (this.faults.length) this.faults = [];
    if (this.doubts.length) this.doubts = [];
    this.used = [];
    this.unread = undefined;
    this.notes = this.qualifiers.read(line, section);
    const cells: Draft = {};
    for (const slot of this.texts) {
      const own = line.cells[slot.index] ?? '';
      const cell = labels?.size && !textOf(own) ? labels.get(slot.column.name)?.cell : own;
      const before = this.faults.length;
      this.fillText(cells, slot, cell ?? '', line);
      if (slot.column.added) this.setAside(slot.column.name, before);
    }
    for (const [name, value] of this.constants) cells[name] = value;
    for (const slots of this.groups) {
      const [only] = slots;
      const before = this.faults.length;
      if (only && slots.length === 1 && !only.side) this.fill(cells, only, line);
      else if (slots.some(({ side }) => side)) this.fillSided(cells, slots, line);
      else this.fillOne(cells, slots, line);
      // Without its tax, a gross amount cannot be read either.
      if (only?.column.added && !this.gross) this.setAside(only.column.name, before);
    }
    if (this.addends.length) this.addUp(cells, line);
    if (this.gross) takeOutTax(cells, this.gross.column);
    return cells;
  }

  private readonly doubt = (fault: Fault): void => {
    (this.conventions.options.settings?.strict ? this.faults : this.doubts).push(fault);
  };

  private addUp(cells: Draft, line: Line): void {
    for (const slot of this.addends) {
      const part: Draft = { ...cells };
      this.fill(part, slot, line, false);
      const { name, places } = slot.reader.column;
      const sum = toUnits(cells[name] ?? '0', places) + toUnits(slot.value || '0', places);
      if (slot.value) cells[name] = fromUnits(sum, places);
    }
    const [lacking] = this.addends.filter(
      ({ column }) => this.needs(column) && !cells[column.name],
    );
    if (lacking && !this.faults.length)
      this.faults.push({ column: lacking.heading, ...missing(lacking.column) });
  }

  /** Leaves the latest fault, if there is one, to the book. */
  private setAside(column: string, from: number): void {
    const [fault] = this.faults.length > from ? this.faults.splice(from) : [];
    if (fault) (this.unread ??= {})[column] = fault;
  }

  private coded(column: Column, cell: RawCell): RawCell {
    const { codes } = this.layout.mapping;
    return (codes.size ? codes.get(column.name)?.get(mappingKey(textOf(cell))) : undefined) ?? cell;
  }

  private fillText(cells: Draft, slot: TextSlot, cell: RawCell, line: Line): void {
    const { column, heading, reader } = slot;
    const coded = this.coded(column, cell);
    const value = slot.withYear?.(coded, line) ?? reader.read(coded);
    if (typeof value !== 'string') this.fault(heading, cell, value);
    else if (column.type === 'text' && LOST_DIGITS.test(value)) {
      this.fault(heading, cell, {
        problem: 'A spreadsheet has taken this for a number, and it has lost its digits.',
        remedy: 'Export the file again without opening it, or with the column formatted as text.',
      });
    } else if (ERROR.test(value) && identifies(column)) {
      this.fault(heading, cell, {
        problem: 'This is a spreadsheet’s error.',
        remedy: 'Mend the formula, or type the value.',
      });
    } else if (value) cells[column.name] = value;
    else if (this.needs(column)) this.faults.push({ column: heading, ...missing(column) });
  }

  private fill(cells: Draft, slot: FigureSlot, line: Line, needed = this.needs(slot.column)): void {
    const { column, heading } = slot;
    const cell = this.coded(column, line.cells[slot.index] ?? '');
    const unit = this.notes?.unit;
    const misfit = slot.prepare(cells, unit);
    slot.value = '';
    if (misfit && /[1-9]/.test(textOf(cell))) {
      if (unit && slot.takes(unit.value, cells))
        this.faults.push(faultIn(unit, misfit.problem, misfit.remedy));
      else this.fault(heading, cell, misfit);
      return;
    }
    const value = slot.reader.read(cell);
    if (typeof value !== 'string') this.fault(heading, cell, value);
    else if (value) {
      cells[slot.reader.column.name] = slot.value = value;
      this.used.push(slot);
      const side = slot.reader.dressing?.side;
      if (side && !isZero(value)) this.noteSide(side, slot, cell);
      if (value.startsWith('0') && isDash(textOf(cell))) this.doubtDash(slot, cell);
    } else if (needed) this.faults.push({ column: heading, ...missing(column) });
  }

  /** A report prints a dash for no amount, but also for a price that is not known. */
  private doubtDash({ reader, column, heading }: FigureSlot, cell: RawCell): void {
    if (!isRate(reader.own?.name)) return;
    const fault = {
      column: heading,
      value: textOf(cell),
      problem: 'A dash is zero only for an amount or a volume. Here it may be a missing figure.',
      remedy: 'Give the figure, or write 0 if it is zero. If there is none, leave the row out.',
    };
    const isOnly = this.layout.schema.columns.every(
      (each) => each.type !== 'decimal' || (each === column) === !each.optional,
    );
    if (isOnly) this.faults.push(fault);
    else this.doubt(fault);
  }

  private fillOne(cells: Draft, slots: readonly FigureSlot[], line: Line): void {
    const text = (slot: FigureSlot) => textOf(line.cells[slot.index]);
    for (const slot of slots) slot.value = '';
    const filled = slots.filter(text);
    // The accounting format shows a dash in the column that does not apply.
    const [first = filled[0], second] = filled.filter((slot) => !isDash(text(slot)));
    if (first && !second) this.fill(cells, first, line);
    else if (second && this.listsDerived && filled.length === 2 && first?.column !== second.column)
      for (const slot of filled) this.fill(cells, slot, line);
    else if (first || slots.some(({ column }) => this.needs(column))) {
      this.faults.push({
        column: (second ?? slots[0])?.heading,
        value: second && text(second),
        problem: first ? `${first.heading} is filled too.` : 'A value is needed.',
        remedy: `Fill exactly one of: ${slots.map(({ heading }) => heading).join(', ')}.`,
      });
    }
  }

  /** Columns of debits and of credits, perhaps with the same amount beside them. */
  private fillSided(cells: Draft, slots: readonly FigureSlot[], line: Line): void {
    const before = this.faults.length;
    for (const slot of slots) this.fill(cells, slot, line, false);
    const filled = slots.filter(({ value }) => !isZero(value));
    const [sided, other] = filled.filter(({ side }) => side);
    const lead = sided ?? filled[0];
    const [any] = slots;
    if (this.faults.length > before || !any) return;
    if (!lead) {
      if (!this.used.some((slot) => slots.includes(slot)))
        this.faults.push({ column: any.heading, ...missing(any.column) });
      return;
    }
    const odd =
      other ?? filled.find(({ value }) => value.replace('-', '') !== lead.value.replace('-', ''));
    const cell = (slot: FigureSlot) => line.cells[slot.index] ?? '';
    cells[lead.column.name] = lead.value;
    if (odd) {
      const whole = slots.find(({ side }) => !side);
      const sides = slots.flatMap(({ side, heading, index }) =>
        side ? nameOf(heading, index) : [],
      );
      const remedy = say`Give the row one amount, as a debit or as a credit.${
        whole
          ? say` If ${whole.heading} is the figure to post, with its sign, ${ignoring(sides.join())}.`
          : ''
      }`;
      this.fault(odd.heading, cell(odd), { problem: `${lead.heading} has an amount too.`, remedy });
    } else if (sided?.value.startsWith('-')) {
      const problem = `A negative ${sided.side ?? ''} could be on either side.`;
      this.fault(sided.heading, cell(sided), {
        problem,
        remedy: 'Give it unsigned, on its own side.',
      });
    } else if (sided?.side) this.noteSide(sided.side, sided, cell(sided));
  }

  private noteSide(side: Side, { column, heading, value }: FigureSlot, cell: RawCell): void {
    const known = this.notes?.side;
    if (known ? known.value === side : column.name === this.layout.schema.amount) {
      const said = { value: side, firm: true, place: { column: heading, value: textOf(cell) } };
      this.notes = { ...this.notes, side: known?.firm ? known : said };
    } else if (known || side === 'credit' || value.startsWith('-'))
      this.fault(heading, cell, NO_DIRECTION);
  }

  private finish(cells: Draft): Cells {
    this.signs.contra = this.signs.signedGoods = false;
    const fault = this.faults.length
      ? undefined
      : this.meanings.apply(cells, this.used, this.notes);
    if (!fault) return cells;
    const { currency = '', exchange = '' } = this.layout.schema;
    this.faults.push(fault);
    if (fault.currency && fault.currency === cells[currency]) this.setAside(exchange, 0);
    return cells;
  }

  private checkAcross(line: Line): void {
    const { totalsAt = -1, headings } = this.layout;
    const [first] = this.across;
    const cell = line.cells[totalsAt];
    const total = first && cell && !this.faults.length ? first.asTotal(cell) : '';
    if (!first || !cell || !total) return;
    if (typeof total !== 'string') {
      this.fault(headings[totalsAt] ?? '', cell, total);
      return;
    }
    const units = (figure: string) => toUnits(figure || '0', first.column.places);
    const gap = this.across.reduce((left, { value }) => left - units(value), units(total));
    const slack = BigInt(this.across.filter(({ rounded }) => rounded).length);
    if (gap <= slack && -gap <= slack) return;
    this.fault(headings[totalsAt] ?? '', cell, {
      problem: 'The figures of this row do not add up to this total.',
      remedy: 'Look for a missing or changed column, or mend the total.',
    });
  }

  private fault(column: string, cell: RawCell, refusal: Refusal): void {
    this.faults.push({ column, value: textOf(cell), ...refusal });
  }

  private needs({ name, optional }: Column): boolean {
    return !optional || !!alternativesTo(this.layout.schema, name);
  }
}

/** The tax may be written unsigned beside a negative amount. */
function takeOutTax(cells: Draft, { name, places }: DecimalColumn): void {
  const [gross, tax] = [cells[name], cells[TAX]?.replace('-', '')];
  if (!gross || !tax) return;
  const units = toUnits(tax, places);
  cells[TAX] = fromUnits(gross.startsWith('-') ? -units : units, places);
  cells[name] = fromUnits(
    toUnits(gross, places) + (gross.startsWith('-') ? units : -units),
    places,
  );
}
