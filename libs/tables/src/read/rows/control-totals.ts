import { type Line, textOf } from '../../grid';
import type { Fault } from '../../schema';
import { isRate } from '../../units';
import { fromUnits, toUnits } from '../values/figures';
import type { FigureSlot } from './figure-slot';

/** The running sums at some point: for each column, of each class of row. */
export interface Start {
  readonly rows: number;
  readonly sums: readonly (readonly bigint[])[];
}

export interface Check {
  readonly faults: Fault[];
  /** How many rows it adds up. */
  readonly rows: number;
  /** It ties only if the marked rows are left out. */
  readonly withoutMarked: boolean;
}

const [MARKED, CONTRA] = [1, 2];
/** After this many totals that tie to nothing, a search of all earlier ones would only cost time. */
const MOST_SEARCHES = 20;

/** Checks total rows against the rows that they stand for, as those were written. */
export class ControlTotals {
  rows = 0;
  private readonly tallies: { readonly slot: FigureSlot; places: number; sums: bigint[] }[];
  /** The top, and each total: where a subtotal's rows may begin. */
  private readonly starts: Start[] = [];
  private failures = 0;

  constructor(slots: readonly FigureSlot[]) {
    this.tallies = slots
      // Under a price or a ratio, a total row holds an average.
      .filter(({ column }) => (column.unit ? !isRate(column.unit) : !column.optional))
      .map((slot) => ({
        slot,
        places: slot.open ? 12 : slot.column.places,
        sums: [0n, 0n, 0n, 0n],
      }));
    this.starts.push(this.now);
  }

  get now(): Start {
    return { rows: this.rows, sums: this.tallies.map(({ sums }) => [...sums]) };
  }

  /** Adds the row that the slots last read. A `contra` row is a credit that was written unsigned. */
  add(marked: boolean, contra: boolean): void {
    this.rows += 1;
    const at = (marked ? MARKED : 0) + (contra ? CONTRA : 0);
    for (const { slot, places, sums } of this.tallies)
      if (slot.value) sums[at] = (sums[at] ?? 0n) + toUnits(slot.value, places);
  }

  /** The line last read has a figure that adds up. */
  get hasFigures(): boolean {
    return this.tallies.some(({ slot }) => slot.value);
  }

  /** Whether the row last added equals all those before it, as a total with no label would. */
  get lastIsSum(): boolean {
    const filled = this.tallies.filter(({ slot }) => /[1-9]/.test(slot.value));
    const ties = ({ slot, places, sums }: (typeof filled)[number]) =>
      sums[0] === 2n * toUnits(slot.value, places);
    return this.rows > 3 && filled.length > 0 && filled.every(ties);
  }

  /** Rows after this may have a subtotal of their own. */
  divide(): void {
    if (this.starts.at(-1)?.rows !== this.rows) this.starts.push(this.now);
  }

  /** Against the rows since `from`, or else all the rows so far or those since any earlier total. */
  check(line: Line, from?: Start): Check {
    const stated = this.tallies.map(({ slot }) => slot.asTotal(line.cells[slot.index] ?? ''));
    const [top = this.now] = this.starts;
    let closest = this.against(line, stated, from ?? top);
    const floor = this.failures < MOST_SEARCHES ? 0 : Math.max(0, this.starts.length - 3);
    for (let at = this.starts.length - 1; !from && at > floor && closest.faults.length; at--) {
      const start = this.starts[at];
      // A group may have no rows, and then its total is nothing.
      const check = start ? this.against(line, stated, start) : closest;
      if (check.faults.length < closest.faults.length && (check.rows || !check.faults.length))
        closest = check;
    }
    if (closest.faults.length) this.failures += 1;
    return closest;
  }

  private against(line: Line, stated: ReturnType<FigureSlot['asTotal']>[], start: Start): Check {
    let withoutMarked = false;
    const faults = this.tallies.flatMap(({ slot, places, sums }, at): Fault[] => {
      const total = stated[at];
      if (!total) return [];
      const place = {
        row: line.number,
        column: slot.heading,
        value: textOf(line.cells[slot.index]),
      };
      if (typeof total !== 'string') return [{ ...place, ...total }];
      const [plain = 0n, marked = 0n, contra = 0n, both = 0n] = sums.map(
        (sum, each) => sum - (start.sums[at]?.[each] ?? 0n),
      );
      const units = toUnits(total, places);
      // Each rounded figure may have moved the sum by half of the last place.
      const slack =
        BigInt(Math.ceil(slot.rounded / 2)) * 10n ** BigInt(places - slot.column.places);
      const near = (sum: bigint) => units - sum <= slack && sum - units <= slack;
      const ties = (debits: bigint, credits: bigint) =>
        near(debits + credits) ||
        (credits !== 0n && [debits - credits, credits - debits].some(near));
      if (ties(plain + marked, contra + both)) return [];
      if (ties(plain, contra)) {
        withoutMarked = true;
        return [];
      }
      const added = plain + marked + contra + both;
      const shown = (sum: bigint) =>
        fromUnits(sum, places).replace(slot.open ? /\.?0+$/ : /$^/, '');
      const problem = `The rows add up to ${shown(added)}${slot.convertedTo}, which differs from this total by ${shown(units - added)}.`;
      return [
        { ...place, problem, remedy: 'Look for a missing or changed row, or mend the total.' },
      ];
    });
    return { faults, rows: this.rows - start.rows, withoutMarked };
  }
}
