import type { SheetColumn } from '#tables/schema';
import type { Sentence } from '#tables/sentence';
import type { Fact, LedgerEvent } from './events';
import { type KindOf, kindNamed } from './fact-kind';
import { type Month, addMonths, fiscalYearEnd, fiscalYearOf, monthsBetween } from './month';
import { type MonthState, OwnMonth } from './month-state';
import type { ClosingOf, EventRuleOf, RulesOf, StepOf } from './rules';
import type { Charter, Settings } from './settings';
import { Totals, type View, byKey } from './totals';

// These take the book as a parameter only so that no file imports in a circle.
export type FactKind = KindOf<Book>;
export type Rules = RulesOf<Book>;
export type EventRule<Event extends LedgerEvent = LedgerEvent> = EventRuleOf<Book, Event>;
export type Closing = ClosingOf<Book>;
export type CloseStep = StepOf<Book>;

/** The capabilities that a book has. */
export interface Rulebook<Capability extends Rules = Rules> {
  readonly rules: readonly Capability[];
  /** Their kinds, in the order in which an import posts them. */
  readonly kinds: readonly FactKind[];
  /** The kinds of every rulebook, so that a table of another is known, and refused by its name. */
  readonly allKinds: readonly FactKind[];
  /** By name, the columns of shared tables and reports for which its people have another word. */
  readonly labels?: ReadonlyMap<string, string>;
  /** For a book that lacks a capability: what it is, what to import instead, and where to look. With nowhere, its reports are refused. */
  readonly limit?: { readonly is: string; readonly remedy: string; readonly shownBy?: Sentence };
}

export const labelled = <Named extends Pick<SheetColumn, 'name' | 'label'>>(
  { labels }: Pick<Rulebook, 'labels'>,
  columns: readonly Named[],
): Named[] =>
  columns.map((each) =>
    labels?.has(each.name) ? { label: labels.get(each.name), ...each } : each,
  );

/** Gives the rulebook that a charter names. */
export type Rulebooks = (charter: Charter) => Rulebook;

/** What capabilities fold their own events into, as plain JSON. Each adds its fields. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type -- it is merged with theirs
export interface Records {}

/** Every write asks many times. Each book has its own list of amendments, which is never changed. */
const CLASSES = new WeakMap<Book['amendments'], readonly string[]>();

/** All that a decision or a report needs of a book. It grows with months, never with rows. */
export class Book {
  closedThrough?: Month;
  /** Later settings, oldest first. */
  amendments: readonly { readonly from: Month; readonly settings: Settings }[] = [];
  records: Records = {};
  /** Balances before the first month, as booked. */
  opening = new Totals();
  /** Restated balances at the last close. */
  balances = new Totals();
  readonly months = new Map<Month, MonthState>();

  constructor(
    readonly rulebook: Rulebook,
    /** With the opening as last corrected. */
    public charter: Charter,
    readonly firstSettings: Settings,
  ) {}

  get firstMonth(): Month {
    return this.charter.first_month;
  }

  /** The month at whose end the opening balances stand. */
  get openingMonth(): Month {
    return addMonths(this.firstMonth, -1);
  }

  get firstOpenMonth(): Month {
    return this.closedThrough ? addMonths(this.closedThrough, 1) : this.firstMonth;
  }

  /** Every class that the book has ever had, in the order of their first listing. */
  get rateClasses(): readonly string[] {
    let classes = CLASSES.get(this.amendments);
    if (!classes) {
      const all = [this.firstSettings, ...this.amendments.map(({ settings }) => settings)];
      classes = [...new Set(all.flatMap((settings) => settings.rate_classes))];
      CLASSES.set(this.amendments, classes);
    }
    return classes;
  }

  kind(name: string): FactKind {
    return kindNamed(this.rulebook.allKinds, name);
  }

  settingsAt(month: Month): Settings {
    return this.amendments.findLast(({ from }) => from <= month)?.settings ?? this.firstSettings;
  }

  isClosed(month: Month): boolean {
    return this.closedThrough !== undefined && month <= this.closedThrough;
  }

  closedMonths(): Month[] {
    return this.closedThrough ? monthsBetween(this.firstMonth, this.closedThrough) : [];
  }

  fiscalYearOf(month: Month): number {
    return fiscalYearOf(month, this.charter.fiscal_year_starts);
  }

  yearEnd(year: number): Month {
    return fiscalYearEnd(year, this.charter.fiscal_year_starts);
  }

  /** The book's months in a fiscal year; the first year may be short. */
  monthsOfYear(year: number): Month[] {
    const end = this.yearEnd(year);
    return monthsBetween(addMonths(end, -11), end).filter((month) => month >= this.firstMonth);
  }

  inputs(month: Month): Totals {
    return this.months.get(month)?.inputs ?? new Totals();
  }

  /** A month in one view. An open month has its rows, but none of the close's figures yet. */
  totals(month: Month, view: View): Totals {
    const state = this.months.get(month) ?? new OwnMonth();
    return (state.closed ?? state.inputs)
      .copy()
      .add(view === 'booked' ? state.priorPeriod : state.differences);
  }

  openingIn(view: View): Totals {
    const corrected = view === 'restated' && this.months.get(this.openingMonth)?.differences;
    return corrected ? this.opening.copy().carry(corrected) : this.opening.copy();
  }

  /** Balances at a month's end. They are reckoned from the last close, which most questions are near. */
  balancesAt(month: Month, view: View): Totals {
    const balances = this.balances.copy();
    for (const [each, state] of this.months) {
      const [isClosed, isWanted] = [this.isClosed(each), each <= month];
      // Those of a stored month are decoded only when they are read.
      const move = (totals: () => Totals, isIn: boolean, is: boolean) =>
        isIn !== is && balances.carry(totals(), is ? 1 : -1);
      move(() => state.closed ?? state.inputs, isClosed, isWanted);
      move(() => state.differences, isClosed, isWanted && view === 'restated');
      move(() => state.priorPeriod, false, isWanted && view === 'booked');
    }
    return balances;
  }

  /** A kept kind's rows that are dated in this month, in order of key. */
  factsIn(kind: string, month: Month): Fact[] {
    return [...(this.months.get(month)?.facts.get(kind) ?? [])].sort(byKey).map(([, fact]) => fact);
  }

  /** The months in which a kept kind has rows, oldest first. */
  monthsWith(kind: string): Month[] {
    const months: Month[] = [];
    for (const [month, state] of this.months) if (state.facts.get(kind)?.size) months.push(month);
    return months.sort();
  }

  /** The rows with the latest date on or before the month. They replace earlier ones whole, unless `onwardBy`. */
  inEffect(kind: string, month: Month): Fact[] {
    const { onwardBy } = this.kind(kind);
    if (onwardBy) {
      const rows = this.monthsWith(kind).flatMap((each) =>
        each <= month ? this.factsIn(kind, each) : [],
      );
      return [...new Map(rows.map((row) => [row[onwardBy], row])).values()];
    }
    const has = (each: Month) => this.months.get(each)?.facts.get(kind)?.size;
    // Prices and riders change every quarter, so the other months seldom need a look.
    const latest =
      [0, -1, -2].map((back) => addMonths(month, back)).find(has) ??
      this.monthsWith(kind).findLast((each) => each <= month);
    return latest ? this.factsIn(kind, latest) : [];
  }
}
