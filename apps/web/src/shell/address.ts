import { useSearchParams } from 'react-router';
import { type Query, searchOf } from '../api/client';

/** The view lives in the address. Gives it, a way to change it, and the link to a changed one. */
export function useAddress() {
  const [params, setParams] = useSearchParams();
  const address: Query = Object.fromEntries(params);
  const linkTo = (changes: Query) => ({ search: searchOf({ ...address, ...changes }) });
  const change = (changes: Query) => setParams(linkTo(changes).search);
  return [address, change, linkTo] as const;
}

export function pick(query: Query, names: readonly string[]): Query {
  return Object.fromEntries(names.map((name) => [name, query[name]]));
}

/** A link to another page keeps the view and the point in history. */
export function useBookLink() {
  const [address] = useAddress();
  return (book: string, page: string, query: Query = {}) =>
    `/books/${book}/${page}${searchOf({ ...pick(address, ['view', 'as_of']), ...query })}`;
}
