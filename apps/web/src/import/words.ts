import { headingOf, inWords, labelOf } from '#tables/presentation';
import { columnOf } from '#tables/row-words';
import type { Column, SheetColumn, TableSchema } from '#tables/schema';
import { kindName } from '../shell/wording';

/** Columns that hold no part of a row but say something of it, with the values that each takes. */
export const ROLES: Readonly<Record<string, { label: string; values: readonly string[] }>> = {
  currency: { label: 'Currency', values: ['CAD', 'USD', 'EUR', 'GBP'] },
  unit: {
    label: 'Unit of the row',
    values: ['m³', '10³m³', 'Ccf', 'Mcf', 'MMcf', 'GJ', 'MJ', 'MMBtu', 'Dth', 'therms', 'kWh'],
  },
  side: { label: 'Debit or credit', values: ['debit', 'credit'] },
  status: { label: 'Status', values: ['posted', 'void'] },
  document_type: { label: 'Type of document', values: ['invoice', 'credit note', 'payment'] },
  year: { label: 'Year', values: [] },
};

export const described = (column: Column): SheetColumn => ({
  name: column.name,
  label: column.label,
  ...(column.type === 'decimal' && { places: column.places, unit: column.unit }),
});

/** One of the kind's columns, or a role. */
export function nameOf(schema: TableSchema | undefined, name: string, withUnit = false): string {
  const column = columnOf(schema, name);
  if (!column) return ROLES[name]?.label ?? inWords(name);
  return (withUnit ? headingOf : labelOf)(described(column));
}

/** A choice in words. A rate class is the book's own name, and stays as it is. */
export const choiceName = (column: string, value: string) =>
  column === 'rate_class' || /[³/]/.test(value) ? value : inWords(value);

/** The reader's sentences name columns and kinds as files do. A user's text in quotes is left alone. */
export function plainly(text: string, schemas: readonly TableSchema[]): string {
  return text.replace(
    /"[^"]*"|(?<![\w./-])[a-z][a-z\d]*(?:[_-][a-z\d]+)+(?![\w-]|\.\w)/g,
    (word) => {
      const schema = word.includes('_') && schemas.find((each) => columnOf(each, word));
      if (schema) return nameOf(schema, word);
      return schemas.some(({ name }) => name === word) ? kindName(word).toLowerCase() : word;
    },
  );
}
