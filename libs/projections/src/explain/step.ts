import type { Book } from '#accounting/book';
import { type Decimal, fixed } from '#accounting/decimal';
import type { Fact } from '#accounting/events';
import type { Month } from '#accounting/month';
import type { Recorded } from '#event-store/format';
import type { EventReader } from '#event-store/reader';

/** A figure, how it was reached, and the figures and events that it was reached from. */
export interface Step {
  readonly figure: string;
  readonly value?: string;
  readonly formula?: string;
  /** The event that booked or supplied it. */
  readonly event?: Recorded;
  /** What to explain next to go further back: a report, a row and a column. */
  readonly see?: string;
  readonly steps?: Iterable<Step> | AsyncIterable<Step>;
}

/** The facts as they stood when a figure was worked out. */
export interface Evidence {
  readonly book: Book;
  readonly log: EventReader;
}

/** A number inside a formula. A negative one is bracketed, so that signs do not run together. */
export function term(value: Decimal, places = 2): string {
  const text = fixed(value, places);
  return text.startsWith('-') ? `(${text})` : text;
}

/** The rows of a kind in some months, each with its share of a figure. Rows with none are left out. */
export async function* rowSteps(
  { log }: Evidence,
  kind: string,
  [from, to = from]: readonly [Month, Month?],
  share: (fact: Fact, event: Recorded) => Pick<Step, 'value' | 'formula'> | undefined,
): AsyncGenerator<Step> {
  for await (const event of log.facts(kind, { from, to })) {
    const part = share(event.fact, event);
    if (part) yield { figure: `${kind} ${event.key}`, event, ...part };
  }
}

/** The rows of a standing kind that are in effect in a month. */
export function termSteps(
  evidence: Evidence,
  kind: string,
  month: Month,
  share: Parameters<typeof rowSteps>[3],
): Step['steps'] {
  const latest = evidence.book.monthsWith(kind).findLast((each) => each <= month);
  return latest ? rowSteps(evidence, kind, [latest], share) : [];
}

export async function eventOf(
  log: EventReader,
  type: Recorded['type'],
  month?: Month,
): Promise<Recorded | undefined> {
  for await (const event of log.events({ types: [type], from: month, to: month })) return event;
  return undefined;
}
