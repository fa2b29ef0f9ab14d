import { detached } from './grid';

const MOST = 30_000;

/** A million rows hold only a few months, choices and units. */
export function remembered<T>(reading: (text: string) => T): (text: string) => T {
  const known = new Map<string, T>();
  return (text) => {
    const value = known.get(text);
    if (value !== undefined || known.has(text)) return value as T;
    if (known.size >= MOST) known.clear();
    const own = detached(text);
    const fresh = reading(own);
    if (own.length <= 200) known.set(own, fresh);
    return fresh;
  };
}
