import type { Findings } from '../findings';
import { type Line, Unreadable, columnLetters, faultOf, textOf } from '../grid';
import type { Fault, Place, ReadOptions, Row } from '../schema';
import { ControlTotals } from './control-totals';
import type { Header } from './headers/header-search';
import type { Field } from './headers/layout';
import type { Kind } from './headers/mapping';
import { TOTAL_ALONE, oddity, raggedness, swallowedRow } from './odd-rows';
import { RowReader } from './row-reader';
import { Conventions } from './values/conventions';

export interface Reading {
  readonly kinds: readonly Kind[];
  readonly options: ReadOptions;
  readonly findings: Findings;
}

const SCALE =
  /\$\s?['’]?000|\b000['’]?s\b|\b(in|\$)\s?(thousands|millions)\b|\b(thousands|millions) of\b|\ben milliers\b/i;

/** One pass over the lines of a table, sorting rows from totals, remarks and faults. */
export class TableReader {
  private readonly conventions: Conventions;
  private readonly reader: RowReader;
  private readonly totals: ControlTotals;
  /** Where a row that is otherwise sound would say `Total`. */
  private readonly labelIndexes: number[];
  private readonly unheaded: Set<number>;
  private readonly totalsOnTop: Line[] = [];
  private surveyed = false;
  private sound = true;

  constructor(
    private readonly header: Header,
    private readonly place: Place,
    private readonly reading: Reading,
  ) {
    const { grid, layout } = header;
    // Semicolons and tabs are what the decimal-comma locales save.
    this.conventions = new Conventions(reading.options, (grid.delimiter ?? ',') === ',');
    this.reader = new RowReader(layout, this.conventions);
    this.totals = new ControlTotals(this.reader.slots);
    this.labelIndexes = layout.fields
      .filter(
        ({ column }) =>
          column.type === 'text' && (column.optional ?? column === layout.schema.columns[0]),
      )
      .map(({ index }) => index);
    this.unheaded = new Set([...layout.headings, ''].flatMap((text, index) => (text ? [] : index)));
  }

  async *rows(): AsyncIterable<readonly Row[]> {
    try {
      this.checkTitles();
      for await (const lines of this.body()) {
        await this.settle(lines);
        const rows: Row[] = [];
        for (const line of lines) {
          if (this.reading.findings.full) return;
          const row = this.take(line);
          if (row) rows.push(row);
        }
        if (rows.length) yield rows;
      }
      for (const line of this.totalsOnTop) this.checkTotal(line);
      for (const text of this.reader.roundings()) this.warn(text);
    } catch (error) {
      this.fault(faultOf(error));
    }
  }

  private async *body(): AsyncIterable<readonly Line[]> {
    const { grid, end } = this.header;
    for await (const lines of grid.lines()) yield lines.filter(({ number }) => number > end);
  }

  /** Reads ahead, once, when these lines hold a value that only a later row can settle. */
  private async settle(lines: readonly Line[]): Promise<void> {
    const { fields } = this.header.layout;
    const inDoubt = (batch: readonly Line[]) => {
      this.conventions.observe(batch, fields);
      return this.conventions.inDoubt;
    };
    if (this.surveyed || !inDoubt(lines)) return;
    for await (const ahead of this.body()) if (!inDoubt(ahead)) return;
    this.surveyed = true;
  }

  private take(line: Line): Row | undefined {
    const cells = this.reader.read(line);
    const { faults } = this.reader;
    const total = this.labelIndexes.some((index) => TOTAL_ALONE.test(textOf(line.cells[index])));
    if ((faults.length || total) && this.passOver(line, total)) return undefined;
    const ragged = raggedness(line, this.header) ?? swallowedRow(cells, this.header);
    if (ragged || faults.length) {
      for (const fault of ragged ? [ragged] : faults) this.fault({ ...fault, row: line.number });
      return undefined;
    }
    for (const index of this.unheaded) {
      if (!textOf(line.cells[index])) continue;
      this.unheaded.delete(index);
      this.warn(`Column ${columnLetters(index)} has no heading and is ignored.`, line.number);
    }
    this.totals.add();
    return { number: line.number, cells };
  }

  /** Deals with a line that is not a row, and says whether it was one of those. */
  private passOver(line: Line, total: boolean): boolean {
    const odd = total ? 'total' : oddity(line, this.header, this.reading.kinds);
    switch (odd) {
      case 'total':
        if (this.totals.rows) this.checkTotal(line);
        else this.totalsOnTop.push(line);
        return true;
      case 'figures only':
        // After a single row, an equal figure is as likely to be a second row.
        if (this.totals.rows < 2 || this.totals.check(line).length) return false;
        this.warn(
          'This row has only figures, and is taken as the total that it equals.',
          line.number,
        );
        return true;
      case 'remark':
        if (!this.refusesScale(line))
          this.warn(`${quoted(line)} is not a row and is skipped.`, line.number);
        return true;
      case 'another header':
        throw new Unreadable(
          'A second table begins here.',
          'Give each table its own file or sheet.',
          line.number,
        );
      default:
        return odd !== undefined;
    }
  }

  private checkTotal(line: Line): void {
    // The sums lack any faulty row, so a difference would tell nothing new.
    if (this.sound)
      for (const fault of this.totals.check(line))
        this.reading.findings.fault({ ...this.place, ...fault });
  }

  private checkTitles(): void {
    const { titles, layout } = this.header;
    const trial = new RowReader(layout, new Conventions(this.reading.options, true));
    for (const line of titles) {
      const texts = line.cells.map(textOf).filter(Boolean);
      trial.read(line);
      if (!trial.faults.length) {
        this.fault({
          row: line.number,
          problem: 'This row is above the header.',
          remedy: 'Move it below.',
        });
      } else if (!this.refusesScale(line) && (texts.length > 2 || this.scaleIn(line))) {
        this.warn(`${quoted(line)} is above the header and is skipped.`, line.number);
      }
    }
  }

  /** A title's or a footnote's "in thousands", when some column of dollars has no scale. */
  private scaleIn(line: Line): string | undefined {
    if (this.dollars.every(({ shift }) => shift)) return undefined;
    return line.cells.map(textOf).find((text) => SCALE.test(text));
  }

  private refusesScale(line: Line): boolean {
    const value = this.scaleIn(line);
    if (!value || this.dollars.some(({ shift }) => shift)) return false;
    this.fault({
      row: line.number,
      value,
      problem: 'This gives a scale that the headings do not.',
      remedy: 'Move it into each heading that it applies to, like "Amount ($000)".',
    });
    return true;
  }

  private get dollars(): Field[] {
    return this.header.layout.fields.filter(
      ({ column }) => column.type === 'decimal' && column.unit === '$',
    );
  }

  private fault(fault: Fault): void {
    this.sound = false;
    this.reading.findings.fault({ ...this.place, ...fault });
  }

  private warn(text: string, row?: number): void {
    this.reading.findings.warn(text, { ...this.place, row });
  }
}

function quoted({ cells }: Line): string {
  return JSON.stringify(cells.map(textOf).filter(Boolean).join(', ').slice(0, 80));
}
