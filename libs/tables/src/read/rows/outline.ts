import { type Line, textOf } from '../../grid';
import type { Cells, Fault } from '../../schema';
import type { Label } from '../headers/labels';
import type { Layout } from '../headers/layout';
import type { ControlTotals, Start } from './control-totals';
import type { Groups } from './groups';
import type { Oddity } from './odd-rows';

/** A line that seems to head a group. The rows after it show whether it does. */
interface Opening {
  readonly line: Line;
  readonly labels: readonly Label[];
  readonly odd?: Oddity;
  /** What is wrong with it if it is a row after all. */
  readonly faults: readonly Fault[];
}

/** What becomes of such a line, once that is known. */
export interface Verdicts {
  skip(line: Line): void;
  refuse(line: Line, faults: readonly Fault[]): void;
  /** It totals the rows from there on, or else those above it. */
  check(line: Line, from?: Start): void;
  isSound(): boolean;
}

const heads = ({ labels }: Opening, cells: Cells) =>
  labels.some(({ column, value }) => cells[column.name] === value);

/** The headings and subtotals of a table, each held until later lines show what it is. */
export class Outline {
  /** Totals that stand above their rows, outermost first. */
  private readonly onTop: (Opening & { depth: number; from: Start })[] = [];
  private openings: Opening[] = [];

  constructor(
    private readonly layout: Layout,
    private readonly groups: Groups,
    private readonly totals: ControlTotals,
    private readonly verdicts: Verdicts,
  ) {}

  open(opening: Opening, hasFigures: boolean): void {
    const name = opening.labels[0]?.column.name ?? '';
    const depth = this.groups.depthOf(name);
    if (depth >= 0) this.closeTo(depth);
    for (const label of opening.labels) this.groups.enter(label);
    this.totals.divide();
    if (hasFigures && !opening.odd)
      this.onTop.push({ ...opening, depth: this.groups.depthOf(name), from: this.totals.now });
    else if (this.openings.push(opening) > 100) this.confirm();
  }

  /** A line heads a group if the next row takes its label, or has the same. */
  confirm(next?: Cells): void {
    if (!this.openings.length) return;
    const { fields } = this.layout;
    for (const opening of this.openings.splice(0)) {
      if (next && heads(opening, next)) continue;
      const { line, labels, odd, faults } = opening;
      const outside = !fields.some(({ index }) => textOf(line.cells[index]));
      const supplied = labels.some((label) =>
        fields.some(({ index, column }) => index < 0 && column === label.column),
      );
      if (odd || outside || supplied || !faults.length) this.verdicts.skip(line);
      else this.verdicts.refuse(line, faults);
      for (const label of labels) this.groups.forget(label);
    }
  }

  /** So does one with figures. Otherwise it is a faulty row, even if those equal the next row's. */
  confirmTotals(next: Cells): void {
    let top = this.onTop.at(-1);
    while (top?.from.rows === this.totals.rows && top.faults.length && !heads(top, next)) {
      this.onTop.pop();
      this.verdicts.refuse(top.line, top.faults);
      top = this.onTop.at(-1);
    }
  }

  /** A faulty row shows nothing of the headings above it. */
  forget(): void {
    this.openings = [];
  }

  total(line: Line): void {
    if (!this.totals.rows && !this.openings.length)
      this.onTop.push({ line, labels: [], faults: [], depth: -1, from: this.totals.now });
    else this.verdicts.check(line);
    // A group with no rows has a heading and a total all the same.
    this.forget();
    this.groups.endGroup();
    this.totals.divide();
  }

  end(): void {
    this.confirm();
    this.closeTo(-1);
  }

  private closeTo(depth: number): void {
    for (let top = this.onTop.at(-1); top && top.depth >= depth; top = this.onTop.at(-1)) {
      const { line, from, faults } = top;
      this.onTop.pop();
      if (from.rows < this.totals.rows || !faults.length) this.verdicts.check(line, from);
      else if (this.verdicts.isSound()) this.verdicts.refuse(line, faults);
    }
  }
}
