import type { FactKind } from '#accounting/book';
import type { Fact } from '#accounting/events';
import { likenessOf } from '#tables/names';

/** What an import remembers of a row. */
export interface Sighting {
  readonly place: number;
  /** Hashes of its key, of its issuer, and of all its other values. */
  readonly key: number;
  readonly issuer: number;
  readonly values: number;
}

const WIDTH = 4;

/** The keys of one kind that an import has met. Numbers keep a million of them small. */
export class SeenKeys {
  /** The column, last in the key, that numbers a document. */
  readonly reference?: string;
  private readonly byLikeness = new Map<string, number>();
  /** The keys that are like an earlier one. */
  private readonly later = new Map<string, number>();
  private numbers = new Float64Array(WIDTH * 256);
  private count = 0;
  private readonly others: readonly string[];

  constructor(private readonly kind: FactKind) {
    const { columns, issuer } = kind;
    this.reference = columns.find((column) => column.type === 'text' && column.reference)?.name;
    const names = this.reference ? columns.map(({ name }) => name) : [];
    this.others = names.filter((name) => name !== this.reference && name !== issuer);
  }

  likenessOf(key: string): string {
    if (!this.reference) return key;
    let start = 0;
    for (let part = 1; part < this.kind.key.length; part++)
      start = key.indexOf('/', start) + 1 || key.length;
    return start ? key.slice(0, start) + likenessOf(key.slice(start)) : likenessOf(key);
  }

  sightingOf(key: string, fact: Fact, place = 0): Sighting {
    const issuer = hashOf(likenessOf(fact[this.kind.issuer ?? ''] ?? ''));
    let values = 0;
    for (const name of this.others) values = hashOf(fact[name] ?? '', values);
    return { place, key: hashOf(key), issuer, values };
  }

  /** The row with this very key, and else the first with one like it. */
  find(key: string, likeness = this.likenessOf(key)): Sighting | undefined {
    const index = this.byLikeness.get(likeness);
    if (index === undefined) return undefined;
    const at = (this.later.get(key) ?? index) * WIDTH;
    const [place = 0, hash = 0, issuer = 0, values = 0] = this.numbers.subarray(at, at + WIDTH);
    return { place, key: hash, issuer, values };
  }

  add(key: string, likeness: string, { place, key: hash, issuer, values }: Sighting): void {
    if (this.byLikeness.has(likeness)) this.later.set(key, this.count);
    else this.byLikeness.set(likeness, this.count);
    let at = this.count++ * WIDTH;
    if (at === this.numbers.length) {
      const larger = new Float64Array(at * 2);
      larger.set(this.numbers);
      this.numbers = larger;
    }
    for (const number of [place, hash, issuer, values]) this.numbers[at++] = number;
  }
}

/** FNV-1a. Two texts that hash alike cost no more than a needless question. */
function hashOf(text: string, seed = 0): number {
  let hash = seed ^ 0x811c9dc5;
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  return Math.imul(hash, 0x01000193);
}
