import { type Decimal, fixed } from '#accounting/decimal';
import { WHAT_IF } from '#accounting/fact-kind';
import type { Cells, Sheet, SheetColumn } from '#tables/schema';
import type { Filing } from '../../rules/proposal';
import { roundQuotient } from '../../rules/quotient';
import type { FilingRequest } from '../../rules/request';

/** A sheet of a filing, with a short name for its tab or heading. */
export interface Schedule extends Sheet {
  readonly name: string;
  readonly rows: readonly Cells[];
}

export function schedule(
  { book, request }: Pick<Filing, 'book' | 'request'>,
  name: string,
  body: Omit<Schedule, 'name' | 'title'>,
): Schedule {
  const title = `${name}, quarter from ${request.quarter}: ${book.settingsAt(request.quarter).name}`;
  const whatIf = whatIfOf(request);
  return { ...body, name, title: whatIf ? `${title} (what-if: ${whatIf})` : title };
}

/** The what-if flags in words; empty without any. */
export function whatIfOf(request: FilingRequest): string {
  const { priceShockPercent, volumeShockPercent, clearingMonths } = request;
  const moved = (what: string, percent?: Decimal) =>
    percent && `${what} ${percent.gt(0) ? 'up' : 'down'} ${percent.abs().toFixed()}%`;
  return [
    moved('quotes', priceShockPercent),
    moved('volumes', volumeShockPercent),
    clearingMonths && `cleared over ${clearingMonths} months`,
  ]
    .filter(Boolean)
    .join(', ');
}

/** An unrounded working as a cell. */
export function shown(value: Decimal, places = 2): string {
  return fixed(roundQuotient(value, places), places);
}

/** With separators, for a sentence. */
export function grouped(figure: string): string {
  return figure.replace(/\d+/, (whole) => BigInt(whole).toLocaleString('en-US'));
}

export function cents(name: string, label?: string): SheetColumn {
  return { name, label, places: 4, unit: '¢/m³' };
}

export function per103M3(name: string, label?: string): SheetColumn {
  return { name, label, places: 3, unit: '$/10³m³' };
}

export function perGj(name: string, label: string, places: number): SheetColumn {
  return { name, label, places, unit: '$/GJ' };
}

/** CSV and JSON have no title to say it in, so under a shock each row carries the order. */
export function flagged(
  sheet: Schedule,
  { request: { order } }: Pick<Filing, 'request'>,
): Schedule {
  if (order !== WHAT_IF || sheet.columns.some(({ name }) => name === 'order')) return sheet;
  const rows = sheet.rows.map((row) => ({ ...row, order }));
  return { ...sheet, columns: [...sheet.columns, { name: 'order' }], rows };
}
