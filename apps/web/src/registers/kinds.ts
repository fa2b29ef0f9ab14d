import { use } from 'react';
import { inWords, labelOf } from '#tables/presentation';
import { columnOf } from '#tables/row-words';
import type { KindsOfBook } from '../api/answers';
import { BookContext, bookPath, usePoint } from '../api/book';
import { useGet } from '../api/cache';
import { isKind } from '../shell/wording';

/** A kind of table, as this book takes it. */
export type Kind = KindsOfBook['rows'][number];

/** Columns and units differ from book to book, so every value is shown by these. */
export function useKinds(isWanted = true) {
  const book = use(BookContext)?.book;
  return useGet<KindsOfBook>(bookPath(book ?? '', 'kinds'), usePoint(), isWanted && !!book);
}

export const kindIn = (kinds: KindsOfBook | undefined, name?: string): Kind | undefined =>
  kinds?.rows.find((kind) => kind.name === name);

/** A sentence with the names of tables, columns and choices in it put into words. */
export function plainly(kind: Kind, sentence: string): string {
  const choices = kind.columns.flatMap((column) =>
    column.type === 'choice' ? column.choices : [],
  );
  return sentence.replace(/(?<![\w/.-])[a-z]+([_-][a-z\d]+)+/g, (name, _, at: number) => {
    const column = columnOf(kind, name);
    if (!column && !choices.includes(name) && !isKind(name)) return name;
    const words = column ? labelOf(column) : inWords(name);
    return at === 0 || /^.[A-Z]|T-service/.test(words)
      ? words
      : words.charAt(0).toLowerCase() + words.slice(1);
  });
}
