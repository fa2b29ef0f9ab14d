import type { FactKind } from '#accounting/book';
import type { Reject } from '#accounting/fact-kind';
import { RATIO } from '#accounting/figures/formats';
import type { Settings } from '#accounting/settings';
import type { Cells, ChoiceColumn, Column } from '#tables/schema';
import { SERVICE } from '../rules/components';
import { HEAT_VALUES, type Metering, heatUnitOf } from '../rules/metering';
import { quantityOf } from '../rules/purchases';
import { HEAT_VALUE, HEAT_VALUE_LIMITS } from '../rules/settings';

// The columns in which tables count gas, as a book's own unit has them.

const SAME_IN_ANY_UNIT = ['volume', 'energy', 'qty', 'usage'];

/** `usual` are its aliases in a book that names no unit. */
export function quantityColumn({ isOwn, column, format }: Metering, usual?: readonly string[]) {
  const aliases = isOwn ? SAME_IN_ANY_UNIT : usual;
  return { name: column, ...(aliases && { aliases }), ...format };
}

export const serviceColumn = ({ isOwn, services }: Metering): ChoiceColumn =>
  isOwn
    ? {
        ...SERVICE,
        choices: services,
        synonyms: Object.fromEntries(
          [...SERVICE.choices, 'transport', 'firm sales', 'system sales', 'sales service'].map(
            (name) => [name, name.includes('sales') ? 'sales' : 'transportation'],
          ),
        ),
        note: 'Sales customers pay the rate. Transportation customers bring their own gas.',
      }
    : SERVICE;

export const heatValueColumn = ({ isOwn, other }: Metering): Column => ({
  name: 'heat_value',
  ...(isOwn ? RATIO : HEAT_VALUE),
  range: 'positive',
  ...(isOwn ? { aliases: ['btu factor', 'therm factor'] } : { limits: HEAT_VALUE_LIMITS }),
  optional: true,
  note: `Converts ${isOwn ? `between energy and volume, ${HEAT_VALUES}` : other.column}; by default that of the book.`,
});

export function otherUnitColumns(metering: Metering): Column[] {
  const { isOwn, other } = metering;
  return [
    {
      name: other.column,
      ...RATIO,
      ...(!isOwn && { places: 6 }),
      unit: other.symbol,
      optional: true,
      note: `The ${other.dimension} bought. Give this or a ${isOwn ? 'quantity' : 'volume'}.`,
    },
    heatValueColumn(metering),
  ];
}

export const NO_HEAT_VALUE = ['This is not a heat value.', `Give it ${HEAT_VALUES}.`] as const;

/**
 * In a book with a unit of its own, these quantities may be stated in the other kind of unit too.
 * Each is given with the column that then holds it.
 */
export function inEitherUnit(
  metering: Metering,
  kind: FactKind,
  pairs: readonly (readonly [own: string, stated: string])[] = [
    [metering.column, metering.other.column],
  ],
): FactKind {
  const { isOwn, other } = metering;
  if (!isOwn) return kind;
  const columns = kind.columns.flatMap((column): Column[] => {
    const [, name] = pairs.find(([own]) => own === column.name) ?? [];
    if (!name || column.type !== 'decimal') return [column];
    const note = `In place of ${column.name}, if it is stated as ${other.dimension}.`;
    const stated = { name, ...RATIO, unit: other.symbol, range: column.range, note };
    return [column, stated].map((each) => ({ ...each, optional: true }));
  });
  return {
    ...kind,
    oneOf: pairs[0],
    alsoOneOf: pairs[1],
    derives: true,
    columns: [...columns, heatValueColumn(metering)],
    settle(row, reject, settings, book) {
      const fact = { ...row };
      for (const [own, stated] of pairs)
        if (row[stated]) fact[own] = derivedQuantity(row, reject, settings, metering, stated);
      return kind.settle?.(fact, reject, settings, book) ?? fact;
    },
  };
}

/** The quantity of a row that states its gas in the other kind of unit. */
export function derivedQuantity(
  row: Cells,
  reject: Reject,
  settings: Settings,
  metering: Metering,
  stated = metering.other.column,
): string {
  const { isOwn, other, unit } = metering;
  const heat = row.heat_value ?? settings.heat_value;
  if (!isOwn || heatUnitOf(heat))
    return quantityOf(row, settings, metering, stated).volume_m3.fixed(3);
  if (heat) reject('heat_value', ...NO_HEAT_VALUE);
  else
    reject(
      stated,
      `This is in ${other.symbol}, the book is in ${unit.symbol}, and no heat value converts them.`,
      'Give the row a heat_value, or give the book one in its settings.',
    );
  return '0.000';
}
