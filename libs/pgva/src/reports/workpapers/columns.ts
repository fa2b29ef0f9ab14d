import type { SheetColumn } from '#tables/schema';

export const MONTH: SheetColumn = { name: 'month' };
export const COMPONENT: SheetColumn = { name: 'component' };
export const RATE_CLASS: SheetColumn = { name: 'rate_class' };

export function price(name: string, label?: string): SheetColumn {
  return { name, label, places: 3, unit: '$/10³m³' };
}

/** `load_balancing` as "Load balancing", to begin a heading. */
export function capitalised(name: string): string {
  return (
    name.charAt(0).toUpperCase() +
    name
      .slice(1)
      .replace(/[_-](?!t$)/g, ' ')
      .replace(/-t$/, '-T')
  );
}

export const DAY_COUNT: readonly SheetColumn[] = [
  { name: 'annual_percent', label: 'Annual interest', places: 4, unit: '%' },
  { name: 'period', label: 'Months or days', places: 0 },
  { name: 'year', label: 'In a year', places: 0 },
];
