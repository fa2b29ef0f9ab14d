import type { Book } from '#accounting/book';
import { type Decimal, decimal, fixed } from '#accounting/decimal';
import { type Figure, given } from '#accounting/figures/figure';
import { RATIO } from '#accounting/figures/formats';
import type { Charter } from '#accounting/settings';
import { madeOnce, remembered } from '#tables/remembered';
import { grouped } from '#tables/thousands';
import { homeOf } from '#tables/units';
import { SERVICES, type Service } from './components';
import { CUBIC_FOOT, MMBTU } from './gas-units';

// How a book counts its gas. The rules that both mechanisms share ask this, and so a variable of
// theirs that is named for m³ holds the book's own unit.

export interface GasUnit {
  /** As a heading has it, and for one of it. */
  readonly symbol: string;
  readonly one: string;
  readonly dimension: 'volume' | 'energy';
  /** In m³, or in GJ. */
  readonly size: Decimal;
}

const unit = (symbol: string, dimension: GasUnit['dimension'], size: string, times = '1') => ({
  symbol,
  one: symbol.replace(/s$/, ''),
  dimension,
  size: decimal(size).times(times),
});

export const UNITS = {
  therm: unit('therms', 'energy', MMBTU.size, '0.1'),
  dth: unit('Dth', 'energy', MMBTU.size),
  ccf: unit('Ccf', 'volume', CUBIC_FOOT.size, '100'),
  mcf: unit('Mcf', 'volume', CUBIC_FOOT.size, '1000'),
  gj: unit('GJ', 'energy', '1'),
  m3: unit('m³', 'volume', '1'),
} as const satisfies Record<string, GasUnit>;

export type UnitName = keyof typeof UNITS;

declare module '#accounting/settings' {
  interface Charter {
    /** Stored only in a book that names its own. Any other is in m³ and Canadian dollars. */
    readonly unit?: UnitName;
    readonly currency?: string;
  }
}

/** For a row that is counted by energy in a book of volumes, or the other way round. */
const OTHER = { therm: 'mcf', dth: 'mcf', ccf: 'dth', mcf: 'dth', gj: 'm3', m3: 'gj' } as const;

export type Metering = ReturnType<typeof meteringFor>;

export function meteringFor({ unit: name, currency }: Pick<Charter, 'unit' | 'currency'>) {
  const [own, other] = [name ?? 'm3', OTHER[name ?? 'm3']];
  const suffix = name ? 'quantity' : 'm3';
  return {
    /** The book names its unit, and its columns and totals do not. */
    isOwn: !!name,
    unit: UNITS[own] as GasUnit,
    format: { type: 'decimal', places: 3, unit: UNITS[own].symbol } as const,
    column: name ? 'quantity' : 'volume_m3',
    /** `sold_m3`, or `sold_quantity`. */
    named: remembered((stem) => `${stem}_${suffix}`),
    other: { ...UNITS[other], column: `${UNITS[other].dimension}_${other}` },
    /** A price is for `per` units. */
    price: name
      ? ({ type: 'decimal', places: 4, unit: `$/${UNITS[own].one}`, per: 1 } as const)
      : ({ type: 'decimal', places: 3, unit: '$/10³m³', per: 1000 } as const),
    services: (name ? ['sales', 'transportation'] : SERVICES) as readonly Service[],
    /** What its people call a pipeline's charges. */
    tolls: name ? 'transportation' : 'tolls',
    currency: homeOf({ home: currency }),
  };
}

/** Of a book that names no unit. */
export const CUBIC_METRES = meteringFor({});

const ofCharter = madeOnce((charter: Charter) =>
  charter.unit ? meteringFor(charter) : CUBIC_METRES,
);

export const meteringOf = ({ charter }: Pick<Book, 'charter'>): Metering => ofCharter(charter);

export const inUnit = (book: Book, quantity: Decimal): string =>
  `${grouped(quantity.toFixed())} ${meteringOf(book).unit.symbol}`;

/** Of a price for a thousand units. */
export function inPrice(book: Book, perThousand: Decimal): string {
  const { per, places, unit } = meteringOf(book).price;
  return `${grouped(fixed(perThousand.times(per).div(1000), places))} ${unit}`;
}

/** The ways of stating a heat value, as an energy in a volume. No gas is in two of their ranges. */
const HEAT_UNITS = [
  { unit: 'MJ/m³', energy: decimal('0.001'), volume: UNITS.m3.size, range: [10, 100] },
  { unit: 'Btu/cf', energy: UNITS.dth.size.div(1e3), volume: UNITS.mcf.size, range: [300, 3000] },
  { unit: 'therms/Ccf', energy: UNITS.therm.size, volume: UNITS.ccf.size, range: [0.3, 3] },
] as const;

export const HEAT_VALUES = 'in Btu/cf (1037), therms/Ccf (1.037) or metric megajoules (38)';

export const heatUnitOf = (value: string) =>
  HEAT_UNITS.find(({ range: [least, most] }) => Number(value) >= least && Number(value) <= most);

export function heatValue({ isOwn }: Metering, value: string, about?: Figure['about']): Figure {
  const { unit } = (isOwn && heatUnitOf(value)) || HEAT_UNITS[0];
  return given(value, { ...RATIO, unit }, about);
}

/** Unrounded. The heat value is asked for only between an energy and a volume. */
export function converted(
  quantity: Figure,
  from: GasUnit,
  to: GasUnit,
  heat: () => Figure,
): Figure {
  if (from.dimension === to.dimension) return scaled(quantity, from.size, to.size);
  const value = heat();
  const { energy, volume } =
    HEAT_UNITS.find(({ unit }) => unit === value.about.format?.unit) ?? HEAT_UNITS[0];
  return from.dimension === 'volume'
    ? scaled(quantity.times(value), from.size.times(energy), to.size.times(volume))
    : scaled(quantity, from.size.times(volume), to.size.times(energy)).over(value);
}

/** By one plain factor, where the sizes have one. */
function scaled(figure: Figure, times: Decimal, over: Decimal): Figure {
  if (times.eq(over)) return figure;
  const [up, down] = [times.div(over), over.div(times)];
  const isPlain = (factor: Decimal) => factor.precision() <= 14;
  if (isPlain(down) && (down.gt(1) || !isPlain(up))) return figure.over(given(down));
  return isPlain(up) ? figure.times(given(up)) : figure.times(given(times)).over(given(over));
}
