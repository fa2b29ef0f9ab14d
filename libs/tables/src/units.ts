import { fold } from './names';
import type { Unit } from './schema';

/** Units of one dimension differ only by a power of ten, so converting never loses a digit. */
export interface Measure {
  readonly dimension: string;
  readonly power: number;
}

const SPELLINGS: readonly (readonly [dimension: string, power: number, spelling: RegExp])[] = [
  ['money', 0, /^(\$|cad|cad?\$|c\$|cdn\$?|\$cad?|\$cdn|dollars)$/],
  ['money', 3, /^(\$000s?|000s?\$|k\$|\$k|\$thousands?|thousandsof(\$|dollars))$/],
  ['money', 6, /^(\$000000s?|\$millions?|millionsof(\$|dollars))$/],
  ['money', -2, /^(¢|c|cents?)$/],
  ['volume', 0, /^(m3|cubicmet(re|er)s?)$/],
  ['volume', 3, /^(103m3|10e3m3|e3m3|1?000s?m3|thousandm3)$/],
  ['volume', 6, /^(106m3|10e6m3|e6m3|millionm3)$/],
  ['energy', -3, /^mj$/],
  ['energy', 0, /^(gj|gigajoules?)$/],
  ['energy', 3, /^tj$/],
  ['energy', 6, /^pj$/],
  ['percent', 0, /^(%|percent|pct)$/],
  ['percent', -2, /^(bps?|basispoints)$/],
];

export function readUnit(text: string): Measure | undefined {
  const parts = fold(text)
    .replace(/[\s_]per[\s_]/g, '/')
    .replace(/^\W*in\s|[\s_^'’,.·*()[\]-]/g, '')
    .split('/');
  const [over, under] = parts.map((part) =>
    SPELLINGS.find(([, , spelling]) => spelling.test(part)),
  );
  if (over && parts.length === 1) return { dimension: over[0], power: over[1] };
  if (!over || !under || parts.length > 2) return undefined;
  return { dimension: `${over[0]}/${under[0]}`, power: over[1] - under[1] };
}

/** The power of ten that takes a figure into `unit`, if the two measure the same thing. */
export function shiftInto(unit: Unit | undefined, from: Measure): number | undefined {
  const to = unit && readUnit(unit);
  return to?.dimension === from.dimension ? from.power - to.power : undefined;
}

/** Prices and percentages: they do not add up, and never run to hundreds of thousands. */
export const isRate = (unit: Unit | undefined): boolean => /[/%]/.test(unit ?? '');

/** A column's name without the unit that ends it: `volume` for `volume_m3`. */
export function stemOf({ name, unit }: { name: string; unit?: Unit }): string {
  for (const { index } of name.matchAll(/_/g)) {
    const ending = readUnit(name.slice(index + 1));
    if (ending && shiftInto(unit, ending) === 0) return name.slice(0, index);
  }
  return name;
}
