import Decimal from 'decimal.js';
import { type RawCell, type Refusal, textOf } from '../../grid';
import { LIMITS } from '../../limits';
import type { DecimalColumn } from '../../schema';
import { grouped } from '../../thousands';
import type { Conventions } from './conventions';
import { isDash, readNumeral } from './numbers';

const Exact = Decimal.clone({ precision: 100, rounding: Decimal.ROUND_HALF_UP });
const PLAIN = /^-?(?:0|[1-9]\d{0,14})(?:\.\d+)?$/;
const NOT_ZERO = /[1-9]/;

/** Reads one column's figures into plain decimals, in the column's unit and places. */
export class FigureReader {
  /** How many figures have lost more than binary noise. */
  rounded = 0;
  private readonly zeros: string;

  constructor(
    private readonly column: DecimalColumn,
    private readonly conventions: Conventions,
    private readonly shift = 0,
  ) {
    this.zeros = '0'.repeat(column.places);
  }

  read(cell: RawCell): string | Refusal {
    const { range, limits, trim, optional } = this.column;
    const figure = this.unchecked(cell);
    if (typeof figure !== 'string' || !figure) return figure;
    if (range && figure.startsWith('-')) {
      return { problem: 'This cannot be negative.', remedy: 'Check the sign.' };
    }
    if (range === 'positive' && !NOT_ZERO.test(figure)) {
      if (optional && isDash(textOf(cell))) return '';
      return { problem: 'This must be more than zero.', remedy: 'Check the figure.' };
    }
    if (limits && (Number(figure) < limits[0] || Number(figure) > limits[1]))
      return { problem: 'This is out of range.', remedy: `Give ${rangeOf(this.column)}.` };
    return trim && this.zeros ? figure.replace(/\.?0+$/, '') : figure;
  }

  /** With all the column's places and whatever its range, as a total needs. */
  unchecked(cell: RawCell): string | Refusal {
    if (typeof cell === 'string') {
      return this.conventions.mark === '.' && PLAIN.test(cell)
        ? this.fit(cell, this.shift, true)
        : this.fromText(cell.trim());
    }
    if (cell.refusal) return cell.refusal;
    if (cell.merged) {
      return {
        problem: `This figure is merged over the rows of ${cell.merged}.`,
        remedy: 'Unmerge it and give each row its own figure.',
      };
    }
    if (cell.scaled && this.shift) {
      return {
        problem:
          'Both the heading and the cell’s format scale this figure, so it may be read a thousand times too large.',
        remedy:
          'Take the scale out of the heading if the cell holds the whole figure, or else out of the format.',
      };
    }
    if (cell.number !== undefined) {
      return cell.percent ? this.fromPercent(cell.number, 2) : this.fit(cell.number, this.shift);
    }
    if (cell.date) {
      return {
        problem: 'This is a date, where a number belongs.',
        remedy: 'Format the cell as a number and type it again.',
      };
    }
    return this.fromText(cell.text.trim());
  }

  private fromText(text: string): string | Refusal {
    if (!text) return '';
    if (isDash(text)) return this.fit('0', 0);
    const numeral = readNumeral(text);
    if ('problem' in numeral) return numeral;
    const size = this.conventions.number(numeral, this.column);
    if (typeof size !== 'string') return size;
    const value = numeral.negative ? `-${size}` : size;
    if (numeral.symbol === '%') return this.fromPercent(value, 0);
    if (numeral.symbol && !(this.column.unit ?? '$').startsWith(numeral.symbol)) {
      return this.misplaced(numeral.symbol);
    }
    return this.fit(value, this.shift);
  }

  /** `shift` takes the value to percentage points. A column with no unit gets the ratio. */
  private fromPercent(value: string, shift: number): string | Refusal {
    if (!this.column.unit) return this.fit(value, shift - 2);
    return this.column.unit === '%' ? this.fit(value, shift) : this.misplaced('%');
  }

  private misplaced(symbol: string): Refusal {
    return {
      problem: `This is in ${symbol}, but the column is in ${this.column.unit ?? 'no unit'}.`,
      remedy: 'Check that it is in the right column, and give its unit in the header.',
    };
  }

  private fit(value: string, shift: number, plain = PLAIN.test(value)): string | Refusal {
    const { places } = this.column;
    if (plain && !shift && !value.startsWith('-0')) {
      const point = value.indexOf('.');
      if (point < 0) return places ? `${value}.${this.zeros}` : value;
      const given = value.length - point - 1;
      if (given <= places) return value + this.zeros.slice(given);
    }
    const exact = new Exact(value).times(`1e${String(shift)}`);
    const kept = exact.toDecimalPlaces(places);
    if (kept.e >= LIMITS.wholeDigits) {
      return {
        problem: `This has more than ${String(LIMITS.wholeDigits)} digits before the decimal mark.`,
        remedy: 'Check the figure and its unit.',
      };
    }
    // Excel shows 15 digits, so 1.00499999999999989 is the 1.005 on the screen.
    const noisy = exact.precision() > 15 && exact.e + places < 12;
    const figure = noisy ? exact.toSignificantDigits(15).toDecimalPlaces(places) : kept;
    const noise = Exact.max('1e-9', exact.abs().times('1e-15'));
    if (exact.minus(figure).abs().gt(noise)) this.rounded += 1;
    return figure.toFixed(places);
  }
}

/** A column's limits in words. */
export function rangeOf({ limits = [0, 0], unit }: DecimalColumn): string {
  return [limits.map(grouped).join(' to '), unit].filter(Boolean).join(' ');
}

/** A plain decimal as a count of its last place, so that sums are exact and quick. */
export function toUnits(figure: string, places: number): bigint {
  const point = figure.indexOf('.');
  if (point < 0) return BigInt(figure + '0'.repeat(places));
  return BigInt(figure.slice(0, point) + figure.slice(point + 1).padEnd(places, '0'));
}

export function fromUnits(units: bigint, places: number): string {
  return new Exact(`${String(units)}e-${String(places)}`).toFixed(places);
}
