import { fromUnits, rangeOf, toUnits } from './read/values/figures';
import type { Cells, Column, SheetColumn } from './schema';
import { stemOf } from './units';

export { grouped } from './thousands';

export type Envelope = Readonly<Record<string, unknown>>;

export const isFigure = (text: string): boolean => /^-?\d+(\.\d+)?$/.test(text);

export function labelOf({ name, label, unit }: SheetColumn): string {
  // `closing_m3` is headed Closing, with its unit beside it.
  const words = (unit && unit !== '%' ? stemOf({ name, unit }) : name).replace(/[_-]/g, ' ');
  return label ?? words.charAt(0).toUpperCase() + words.slice(1);
}

export function headingOf(column: SheetColumn): string {
  return column.unit ? `${labelOf(column)} (${column.unit})` : labelOf(column);
}

/** An input's note, with its range if it has one. */
export function noteOf(column: Column): string {
  const limited = column.type === 'decimal' && column.limits;
  return limited ? `${column.note} From ${rangeOf(column)}.` : column.note;
}

/** Which book the rows come from, and at which seal. */
export function provenance({ book, seal }: Envelope): string[] {
  return Object.entries({ Book: book, Seal: seal }).flatMap(([name, value]) =>
    typeof value === 'string' && value ? `${name} ${value}` : [],
  );
}

/** The total row of the rows added so far. */
export class Total {
  private readonly sums = new Map<string, { units: bigint; places: number }>();
  private first?: Cells;
  private last?: Cells;

  constructor(private readonly columns: readonly SheetColumn[]) {}

  add(row: Cells): void {
    this.first ??= row;
    this.last = row;
    for (const { name, total, places = 0 } of this.columns) {
      const figure = row[name] ?? '';
      if (total !== 'sum' || !isFigure(figure)) continue;
      const sum = this.sums.get(name) ?? { units: 0n, places };
      const needed = Math.max(sum.places, figure.split('.')[1]?.length ?? 0);
      const units = sum.units * 10n ** BigInt(needed - sum.places) + toUnits(figure, needed);
      this.sums.set(name, { units, places: needed });
    }
  }

  get cells(): Cells {
    return Object.fromEntries(
      this.columns.map(({ name, total }) => {
        const sum = this.sums.get(name);
        if (total === 'first' || total === 'last') return [name, this[total]?.[name] ?? ''];
        return [name, sum ? fromUnits(sum.units, sum.places) : ''];
      }),
    );
  }
}
