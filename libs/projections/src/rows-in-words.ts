import { type Book, labelled } from '#accounting/book';
import { inWords } from '#tables/presentation';
import { type Keyed, changeInWords, keyInWords, valueInWords } from '#tables/row-words';
import type { Cells } from '#tables/schema';
import type { ReportSheet } from './report';

/** With the book's own labels. Posted rows' keys and changes are given as the dashboard gives them. */
export function inWordsOf({ rulebook }: Book, made: ReportSheet): ReportSheet {
  const sheet = { ...made, columns: labelled(rulebook, made.columns) };
  if (!sheet.columns.some(({ name }) => name === 'kind')) return sheet;
  return {
    ...sheet,
    inWords(stored) {
      const { key, change, component, ...row } = sheet.inWords?.(stored) ?? stored;
      const kind = rulebook.kinds.find(({ name }) => name === row.kind);
      return {
        ...row,
        key: keyInWords(kind, key ?? ''),
        change: changeInWords(kind, change ?? ''),
        component: inWords(component ?? ''),
      };
    },
  };
}

/** A row with its choices as people write them. It still imports as the same row. */
export function choicesInWords({ columns }: Keyed, row: Cells): Cells {
  const chosen = columns.filter(({ type, name }) => type === 'choice' && row[name]);
  const words = chosen.map(
    (column) => [column.name, valueInWords(column, row[column.name])] as const,
  );
  return { ...row, ...Object.fromEntries(words) };
}
