import { Decimal, ZERO, fixed, sum } from './decimal';
import type { Analysis, Entry, Line } from './journal';

/** Where journal lines are added up: their entry's type, account and analysis. */
export interface Heading extends Analysis {
  readonly entry: string;
  readonly account: string;
  readonly role: string;
}

export interface Total extends Heading {
  readonly amount: Decimal;
}

export interface StoredFigures {
  readonly lines: readonly (Line & { readonly entry: string })[];
  readonly quantities: Readonly<Record<string, string>>;
}

/**
 * Journal totals, and named quantities such as volumes and prices. Everything in it adds and
 * subtracts, so a restatement is a difference of two and a balance is a sum of many.
 */
export class Figures {
  private readonly lines = new Map<string, { readonly heading: Heading; amount: Decimal }>();
  private readonly quantities = new Map<string, Decimal>();

  static from(stored: StoredFigures): Figures {
    const figures = new Figures().addQuantities(stored.quantities);
    for (const line of stored.lines) figures.addLine(line.entry, line, new Decimal(line.amount));
    return figures;
  }

  quantity(name: string): Decimal {
    return this.quantities.get(name) ?? ZERO;
  }

  /** The sum of the lines that match in every field given. */
  amount(match: Partial<Heading>): Decimal {
    const wanted = Object.entries(match) as [keyof Heading, string | undefined][];
    const found = [...this.lines.values()].filter(({ heading }) =>
      wanted.every(([field, value]) => heading[field] === value),
    );
    return sum(found.map(({ amount }) => amount));
  }

  /** The totals that are not zero, in an order that does not depend on how they were posted. */
  totals(): Total[] {
    return notZero(this.lines, ({ amount }) => amount).map(([, { heading, amount }]) => ({
      ...heading,
      amount,
    }));
  }

  addEntries(entries: readonly Entry[] = []): this {
    for (const { type, lines } of entries) {
      for (const line of lines) this.addLine(type, line, new Decimal(line.amount));
    }
    return this;
  }

  addQuantities(
    quantities: Readonly<Record<string, Decimal | string>> = {},
    sign: 1 | -1 = 1,
  ): this {
    for (const name in quantities) {
      const [total, value = ZERO] = [this.quantity(name), quantities[name]];
      this.quantities.set(name, sign > 0 ? total.plus(value) : total.minus(value));
    }
    return this;
  }

  add(other: Figures, sign: 1 | -1 = 1): this {
    for (const { heading, amount } of other.lines.values()) {
      this.addLine(heading.entry, heading, sign > 0 ? amount : amount.neg());
    }
    return this.addQuantities(Object.fromEntries(other.quantities), sign);
  }

  /** Adds a month to running balances, which keep neither entry types nor rate classes. */
  carry(month: Figures): this {
    for (const { heading, amount } of month.lines.values()) {
      this.addLine('', { ...heading, rate_class: undefined }, amount);
    }
    return this.addQuantities({ inventory_m3: month.quantity('inventory_change_m3') });
  }

  copy(): Figures {
    return new Figures().add(this);
  }

  toJSON(): StoredFigures {
    const quantities = notZero(this.quantities, (value) => value);
    return {
      lines: this.totals().map((total) => ({ ...total, amount: fixed(total.amount) })),
      quantities: Object.fromEntries(quantities.map(([name, value]) => [name, value.toFixed()])),
    };
  }

  private addLine(entry: string, line: Omit<Heading, 'entry'>, amount: Decimal): void {
    const { account, role, component, rate_class, deferral } = line;
    const key = `${entry}\n${account}\n${role}\n${component ?? ''}\n${rate_class ?? ''}\n${deferral ?? ''}`;
    const total = this.lines.get(key);
    if (total) total.amount = total.amount.plus(amount);
    else
      this.lines.set(key, {
        heading: { entry, account, role, component, rate_class, deferral },
        amount,
      });
  }
}

function notZero<T>(map: Map<string, T>, valueOf: (item: T) => Decimal): [string, T][] {
  return [...map].filter(([, item]) => !valueOf(item).isZero()).sort(byKey);
}

/** Orders a map's entries by code unit, which is the same on every machine. */
export function byKey([a]: readonly [string, unknown], [b]: readonly [string, unknown]): number {
  return a < b ? -1 : a > b ? 1 : 0;
}
