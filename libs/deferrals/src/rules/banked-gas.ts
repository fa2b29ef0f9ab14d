import type { Book } from '#accounting/book';
import { Decimal, ZERO, decimal } from '#accounting/decimal';
import type { Fact } from '#accounting/events';
import { cell } from '#accounting/fact-kind';
import { type Month, addMonths, daysIn, monthsBetween, numberOf } from '#accounting/month';

// A banked gas account in m³. As in the handbook, a surplus is positive.

export const VOLUMES = ['delivered_m3', 'taken_m3', 'in_kind_m3'] as const;

export function volumeName(name: (typeof VOLUMES)[number], contract: string): string {
  return `banked_gas_${name}/${contract}`;
}

export function contractsOf(book: Book): Fact[] {
  return book.factsIn('banked-gas-contracts', book.firstMonth);
}

export function isYearEnd(contract: Fact, month: Month): boolean {
  const first = cell(contract, 'first_year_end');
  return month >= first && numberOf(month) === numberOf(first);
}

/** The month in which the last day to settle in kind falls. */
export function deadlineOf(contract: Fact, yearEnd: Month): Month {
  let month = yearEnd;
  for (let days = Number(contract.settle_days); days > 0; days -= daysIn(month))
    month = addMonths(month, 1);
  return month;
}

/** The end of the latest contract year, by this month. */
export function lastYearEnd(contract: Fact, month: Month): Month {
  return addMonths(
    month,
    -((numberOf(month) - numberOf(cell(contract, 'first_year_end')) + 12) % 12),
  );
}

/** The contracts whose year, or whose time to settle in kind, ends in this month. */
export function settlingIn(book: Book, month: Month): Fact[] {
  return contractsOf(book).filter((contract) => {
    const yearEnd = lastYearEnd(contract, month);
    return month === yearEnd || month === deadlineOf(contract, yearEnd);
  });
}

export function yearEndRow(book: Book, contract: Fact, yearEnd: Month): Fact {
  const rows = book.months.get(yearEnd)?.facts.get('banked-gas-year-ends');
  return rows?.get(`${yearEnd}/${cell(contract, 'contract')}`) ?? {};
}

export function toleranceM3(contract: Fact, yearEnd: Fact): Decimal {
  return decimal(yearEnd.mean_daily_m3 ?? contract.mean_daily_m3).times(
    cell(contract, 'tolerance_days'),
  );
}

export type BankedMonth = { readonly month: Month } & Readonly<
  Record<
    | 'opening_m3'
    | (typeof VOLUMES)[number]
    | 'sold_m3'
    | 'purchased_m3'
    | 'forfeited_m3'
    | 'closing_m3'
    /** The part of the closing balance that is last year's, and may still be settled in kind. */
    | 'carried_m3',
    Decimal
  >
>;

/** A contract's account, month by month from the start of the book. */
export function bankedMonths(book: Book, contract: Fact, through: Month): BankedMonth[] {
  let [balance, carried] = [decimal(contract.opening_m3), ZERO];
  return monthsBetween(book.firstMonth, through).map((month) => {
    const volume = (name: (typeof VOLUMES)[number]) =>
      book.inputs(month).quantity(volumeName(name, cell(contract, 'contract')));
    const opening = balance;
    balance = balance.plus(volume('delivered_m3')).minus(volume('taken_m3'));
    const inKind = upTo(carried, volume('in_kind_m3'));
    carried = carried.minus(inKind);

    let disposed = ZERO;
    const ends = isYearEnd(contract, month);
    if (ends) {
      const row = yearEndRow(book, contract, month);
      carried = upTo(balance, Decimal.min(decimal(row.elected_m3), toleranceM3(contract, row)));
      disposed = balance.minus(carried);
    } else if (!carried.isZero() && month === deadlineOf(contract, lastYearEnd(contract, month))) {
      [disposed, carried] = [carried, ZERO];
    }
    balance = balance.minus(disposed);
    const surplus = Decimal.max(disposed, 0);
    return {
      month,
      opening_m3: opening,
      delivered_m3: volume('delivered_m3'),
      taken_m3: volume('taken_m3'),
      in_kind_m3: inKind.abs(),
      sold_m3: surplus.minus(disposed),
      purchased_m3: ends ? surplus : ZERO,
      forfeited_m3: ends ? ZERO : surplus,
      closing_m3: balance,
      carried_m3: carried,
    };
  });
}

/** As much of a surplus or a shortfall as a limit allows, with its sign. */
function upTo(balanceM3: Decimal, limitM3: Decimal): Decimal {
  return balanceM3.clamp(limitM3.neg(), limitM3);
}
