import { type Line, textOf } from '../grid';
import type { Fault } from '../schema';
import { isRate } from '../units';
import type { Slot } from './row-reader';
import { FigureReader, fromUnits, toUnits } from './values/figures';

interface Tally {
  readonly slot: Slot;
  readonly reader: FigureReader;
  readonly places: number;
  sum: bigint;
}

/** Checks total rows against the rows that they stand for. */
export class ControlTotals {
  rows = 0;
  private readonly tallies: Tally[];
  /** The running sums at the top and at each total: where a subtotal's rows may begin. */
  private readonly starts: { rows: number; sums: bigint[] }[] = [{ rows: 0, sums: [] }];

  constructor(slots: readonly Slot[]) {
    this.tallies = slots.flatMap((slot) => {
      const { column, reader } = slot;
      if (column.type !== 'decimal' || !(reader instanceof FigureReader)) return [];
      // Under a price or a ratio, a total row holds an average.
      const adds = column.unit ? !isRate(column.unit) : !column.optional;
      return adds ? { slot, reader, places: column.places, sum: 0n } : [];
    });
  }

  /** Adds the row that the slots last read. */
  add(): void {
    this.rows += 1;
    for (const tally of this.tallies) {
      if (tally.slot.value) tally.sum += toUnits(tally.slot.value, tally.places);
    }
  }

  /** No faults if the line totals all the rows so far, or those since an earlier total. */
  check(line: Line): Fault[] {
    const stated = this.tallies.map(({ slot, reader }) => {
      const { rounded } = reader;
      const total = reader.unchecked(line.cells[slot.index] ?? '');
      reader.rounded = rounded;
      return total;
    });
    const against = (sums: readonly bigint[]) =>
      this.tallies.flatMap(({ slot, reader, places, sum }, at): Fault[] => {
        const total = stated[at];
        if (!total) return [];
        const place = {
          row: line.number,
          column: slot.heading,
          value: textOf(line.cells[slot.index]),
        };
        if (typeof total !== 'string') return [{ ...place, ...total }];
        const added = sum - (sums[at] ?? 0n);
        const gap = toUnits(total, places) - added;
        // Each rounded figure may have moved the sum by half of the last place.
        if ((gap < 0n ? -gap : gap) <= BigInt(Math.ceil(reader.rounded / 2))) return [];
        const unit =
          slot.shift && slot.column.type === 'decimal' ? ` ${slot.column.unit ?? ''}` : '';
        const problem = `The rows add up to ${fromUnits(added, places)}${unit}, which differs from this total by ${fromUnits(gap, places)}.`;
        return [
          { ...place, problem, remedy: 'Look for a missing or changed row, or mend the total.' },
        ];
      });

    let closest = against([]);
    for (let at = this.starts.length - 1; at > 0 && closest.length; at--) {
      const start = this.starts[at];
      const faults = start && start.rows < this.rows ? against(start.sums) : closest;
      if (faults.length < closest.length) closest = faults;
    }
    this.starts.push({ rows: this.rows, sums: this.tallies.map(({ sum }) => sum) });
    return closest;
  }
}
