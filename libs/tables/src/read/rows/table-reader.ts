import type { Faults } from '../../faults';
import { type Line, Unreadable, faultOf, textOf } from '../../grid';
import type { Cells, Fault, Place, ReadOptions, Row } from '../../schema';
import { type Sentence, say } from '../../sentence';
import type { Header } from '../headers/header-search';
import type { Kind } from '../headers/mapping';
import { Captions } from '../meaning/captions';
import { CrossChecks } from '../meaning/cross-checks';
import { Conventions } from '../values/conventions';
import { ControlTotals, type Start } from './control-totals';
import { Groups } from './groups';
import { LookAhead, bodyOf } from './look-ahead';
import { type Mark, MarkedRows, markOn } from './marked-rows';
import { oddity, raggedness, suspicion, swallowedRow } from './odd-rows';
import { Outline } from './outline';
import { RowReader } from './row-reader';
import { UnreadColumns } from './unread-columns';

export interface Reading {
  readonly kinds: readonly Kind[];
  readonly options: ReadOptions;
  readonly faults: Faults;
}

const NOT_A_ROW = {
  problem: 'This is not a row.',
  remedy: 'Give an object with a key for each column.',
};

/** While an import read a larger one, the database would run out of rows to store. */
const BATCH = 200;

/** One pass over the lines of a table, sorting rows from totals, headings, remarks and faults. */
export class TableReader {
  private readonly conventions: Conventions;
  private readonly reader: RowReader;
  private readonly totals: ControlTotals;
  private readonly groups: Groups;
  private readonly marked: MarkedRows;
  private readonly outline: Outline;
  private readonly captions: Captions;
  private readonly unread: UnreadColumns;
  private readonly crossChecks: CrossChecks;
  private readonly doubted = new Set<Sentence>();
  private lastIsSum?: number;
  private sound = true;
  private readonly isWorkbook: boolean;

  constructor(
    private readonly header: Header,
    private readonly place: Place,
    private readonly reading: Reading,
  ) {
    const { grid, layout } = header;
    // Semicolons and tabs are what the decimal-comma locales save, and any locale saves workbooks.
    this.isWorkbook = grid.delimiter === undefined && !grid.records;
    this.conventions = new Conventions(
      layout.schema,
      reading.options,
      this.isWorkbook ? !reading.options.settings?.strict : (grid.delimiter ?? ',') === ',',
    );
    this.reader = new RowReader(layout, this.conventions);
    this.totals = new ControlTotals(this.reader.figures.filter(({ column }) => !column.added));
    this.groups = new Groups(header, reading.options);
    this.outline = new Outline(layout, this.groups, this.totals, {
      skip: this.skip.bind(this),
      refuse: this.refuse.bind(this),
      check: this.checkTotal.bind(this),
      isSound: () => this.sound,
    });
    this.captions = new Captions(layout);
    this.marked = new MarkedRows(reading.options.markedRows, layout.schema);
    this.unread = new UnreadColumns(layout, this.reader.qualifiers, this.conventions);
    this.crossChecks = new CrossChecks(layout, this.conventions);
  }

  async *rows(): AsyncIterable<readonly Row[]> {
    try {
      this.readTitles();
      const ahead = new LookAhead(this.header, this.conventions, this.reader.signs);
      for await (const lines of bodyOf(this.header)) {
        await ahead.settle(lines);
        let rows: Row[] = [];
        for (const line of lines) {
          if (this.reading.faults.full) return;
          for (const cells of this.take(line)) {
            const { unread, signs } = this.reader;
            rows.push({ number: line.number, cells, unread, signedGoods: signs.signedGoods });
          }
          if (rows.length < BATCH) continue;
          yield rows;
          rows = [];
        }
        if (rows.length) yield rows;
      }
      this.conclude();
    } catch (error) {
      this.fault(faultOf(error));
    }
  }

  private take(line: Line): readonly Cells[] {
    const { header, reader } = this;
    const rows = reader.read(line, this.groups.for(line), this.captions.section);
    const { faults, notes } = reader;
    const suspected = suspicion(line, header.layout);
    const isOdd = faults.length > 0 || rows.length === 0;
    if (suspected === 'total') return this.total(line);
    if (isOdd && this.passOver(line)) return [];

    const mark =
      markOn(line, header.layout, notes, reader.hasQuantity) ?? this.markOf(line, suspected);
    const fate = mark && this.marked.decide(mark, line.number);
    const [cells = {}] = rows;
    this.marked.follow(line.number, cells, notes, fate === 'leave');
    if (!fate || fate === 'take') this.unread.note(line);
    if (fate === 'leave') {
      this.outline.confirm(cells);
      this.totals.add(true, reader.signs.contra);
      return [];
    }
    const fault =
      typeof fate === 'object' ? fate : (raggedness(line, header) ?? swallowedRow(cells, header));
    if (fault ?? faults.length) {
      this.outline.forget();
      this.refuse(line, fault ? [fault] : faults);
      return [];
    }
    this.outline.confirm(cells);
    if (rows.length) {
      this.outline.confirmTotals(cells);
      this.groups.follow(line, cells);
    }
    this.crossChecks.note(line, cells);
    for (const doubt of reader.doubts) this.warnOfDoubt({ ...doubt, row: line.number });
    this.totals.add(mark !== undefined, reader.signs.contra);
    this.lastIsSum = line.number;
    return rows;
  }

  private markOf(line: Line, suspected: ReturnType<typeof suspicion>): Mark | undefined {
    if (suspected === 'stamped') return { why: 'marked as not counting', usually: 'ask' };
    if (suspected === 'summary') return { why: 'a balance or a statistic', usually: 'ask' };
    if (suspected !== 'maybe total' || !this.sound) return undefined;
    const { faults, rows } = this.totals.check(line);
    const why = 'like a total, and equal to the rows above it';
    return rows > 1 && !faults.length ? { why, usually: 'ask' } : undefined;
  }

  /** Deals with a line that is not a row, and says whether it was one of those. */
  private passOver(line: Line): boolean {
    const { header, reader } = this;
    const odd = oddity(line, header, this.sound ? this.reading.kinds : []);
    if (odd === 'total') return !this.total(line).length;
    if (header.grid.records) {
      if (odd === 'blank') this.fault({ ...NOT_A_ROW, row: line.number });
      return odd === 'blank';
    }
    if (odd === 'another header') {
      const remedy = 'Give each table its own file or sheet.';
      throw new Unreadable('A second table begins here.', remedy, line.number);
    }
    if (odd === 'summary') {
      this.totals.add(true, false);
      this.skip(line);
    } else if (odd === 'figures only') {
      // After a single row, an equal figure is as likely to be a second row.
      const { faults, rows } = this.totals.check(line);
      if (this.totals.rows < 2 || faults.length || (!rows && this.sound)) return false;
      this.warn(
        'This row has only figures, and is taken as the total that it equals.',
        line.number,
      );
      this.total(line);
    } else if (odd === 'page') this.captions.add(line);
    else if (odd === 'remark' || !odd) {
      // With figures, it is a heading only if they are a subtotal that can be checked.
      const labels =
        odd || !this.hasFigures(line) || this.totals.hasFigures ? this.groups.headingIn(line) : [];
      const ragged = raggedness(line, header);
      const opening = { line, labels, odd, faults: ragged ? [ragged] : reader.faults };
      const said = !reader.figures.some(({ value }) => value) && this.captions.add(line);
      if (labels.length) this.outline.open(opening, this.hasFigures(line));
      else if (odd ?? said) {
        this.skip(line);
        // It may head a group by a name that is not understood.
        if (!said) this.groups.endHeaded();
      } else return false;
    }
    return true;
  }

  private hasFigures({ cells }: Line): boolean {
    return this.reader.figures.some(({ index }) => /\p{N}/u.test(textOf(cells[index])));
  }

  private total(line: Line): readonly Cells[] {
    this.lastIsSum = undefined;
    this.captions.section = undefined;
    this.outline.total(line);
    return [];
  }

  private checkTotal(line: Line, from?: Start): void {
    // The sums lack any faulty row, so a difference would tell nothing new.
    if (!this.sound) return;
    const { faults, withoutMarked } = this.totals.check(line, from);
    const filter = withoutMarked && !faults.length && this.marked.filterFault;
    for (const fault of filter ? [{ ...filter, row: line.number }] : faults)
      this.reading.faults.add({ ...this.place, ...fault });
  }

  private readTitles(): void {
    const { titles, layout, grid } = this.header;
    if (grid.sheet) this.captions.add({ number: 0, cells: [grid.sheet] });
    if (grid.hidden) this.warn('This sheet is hidden, and is read like the others.');
    if (!titles.length) return;
    const trial = new RowReader(layout, new Conventions(layout.schema, this.reading.options, true));
    // Where a name alone makes a row, any title would pass for one.
    const least = layout.schema.columns.filter(({ optional }) => !optional).length > 1 ? 1 : 2;
    for (const line of titles) {
      const isFull = line.cells.filter(textOf).length >= least;
      if (trial.read(line).length && !trial.faults.length && isFull) {
        const row = line.number;
        this.fault({ row, problem: 'This row is above the header.', remedy: 'Move it below.' });
      } else if (
        !this.captions.add(line) &&
        line.cells.filter(textOf).length > 2 &&
        !layout.fields.some(({ across }) => across)
      )
        this.warn(`${quoted(line)} is above the header and is skipped.`, line.number);
    }
  }

  private conclude(): void {
    const { reader, groups, header } = this;
    this.outline.end();
    for (const fault of this.captions.faults(reader.meanings.unconverted)) this.fault(fault);
    for (const [field, row] of groups.filledIn) {
      const column = header.layout.headings[field.index];
      if (groups.slips.has(field))
        this.fault({ row, column, problem: 'A value is needed.', remedy: 'Fill it in.' });
      else this.warn(`Empty cells under ${column ?? ''} take the label above them.`, row);
    }
    if (this.lastIsSum && this.sound && this.totals.lastIsSum)
      this.warn(
        'This row equals all the others together. Check that it is not a total.',
        this.lastIsSum,
      );
    this.ask();
    const { turned } = reader.signs;
    for (const text of [
      ...reader.figures.flatMap(({ roundings }) => roundings),
      ...this.captions.warnings,
      ...this.marked.warnings,
      ...(header.grid.cautions?.() ?? []),
      ...(turned?.firm
        ? ['Credit notes that are written as positive are posted as negative.']
        : []),
    ])
      this.warn(text);
    const { unsettled } = this.conventions;
    if (this.isWorkbook && this.sound && unsettled)
      this.warn(
        say`The text ${unsettled} is read with a decimal point. If its point groups thousands, ${{ set: ['decimal'], verb: 'pass', to: [','] }}.`,
      );
  }

  /** Raises what only the whole of a column can show. */
  private ask(): void {
    const row = this.header.line.number || undefined;
    const strict = this.reading.options.settings?.strict;
    const { twice, taxed, explained } = this.crossChecks.conclude();
    if (twice) this.fault({ ...twice, row });
    if (taxed && strict) this.fault({ ...taxed, row });
    else if (taxed) this.warnOfDoubt({ ...taxed, row });
    for (const { index, warning, question, firstRow } of this.unread.conclude()) {
      if (!question || !strict) this.warn(warning, firstRow);
      else if (!explained.includes(index)) this.fault({ ...question, row });
    }
    for (const fault of this.marked.faults) this.fault(fault);
  }

  private warnOfDoubt({ row, column, problem, remedy }: Fault): void {
    if (this.doubted.size < this.doubted.add(problem).size)
      this.reading.faults.warn(say`${problem} ${remedy}`, { ...this.place, row, column });
  }

  private skip(line: Line): void {
    this.warn(`${quoted(line)} is not a row and is skipped.`, line.number);
  }

  private refuse(line: Line, faults: readonly Fault[]): void {
    for (const fault of faults) this.fault({ ...fault, row: line.number });
  }

  private fault(fault: Fault): void {
    this.sound = false;
    this.reading.faults.add({ ...this.place, ...fault });
  }

  private warn(text: Sentence, row?: number): void {
    this.reading.faults.warn(text, { ...this.place, row });
  }
}

function quoted({ cells }: Line): string {
  return JSON.stringify(cells.map(textOf).filter(Boolean).join(', ').slice(0, 80));
}
