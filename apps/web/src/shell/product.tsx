import { use } from 'react';
import type { BookList } from '../api/answers';
import { BookContext } from '../api/book';
import { useGet } from '../api/cache';

/** What the product is called until it is known that a person's books are Ontario's. */
export const PLAIN_NAME = 'Gas cost ledger';

/** That of the book in view, or else of a person's books, where one of Ontario outweighs the rest. */
export function useMechanism(): string | undefined {
  const status = use(BookContext);
  const books = useGet<BookList>('books', {}, !status).data?.rows;
  if (status) return status.mechanism ?? 'qram';
  if (!books) return undefined;
  return books.some(({ mechanism }) => !mechanism) ? 'qram' : (books[0]?.mechanism ?? 'none');
}

export const useProductName = () => (useMechanism() === 'qram' ? 'QRAM Ledger' : PLAIN_NAME);

export function Title({ page }: { page?: string }) {
  return <title>{[page, useProductName()].filter(Boolean).join(' · ')}</title>;
}
