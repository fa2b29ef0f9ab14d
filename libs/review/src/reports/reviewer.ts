import { hash } from 'node:crypto';
import type { Book } from '#accounting/book';
import { closeMonth } from '#accounting/close';
import type { Fact, Finding } from '#accounting/events';
import { evolve } from '#accounting/evolve';
import { cell } from '#accounting/fact-kind';
import { type Month, addMonths } from '#accounting/month';
import { Refusal } from '#accounting/refusal';
import { centsOf } from '#pgva/kinds/purchases';
import type { Reading } from '#projections/report';
import { copyOf } from '#projections/snapshot';
import { likenessOf, squash } from '#tables/names';
import { remembered } from '#tables/remembered';
import { grouped } from '#tables/thousands';
import { runChecks } from '../rules/checks';
import { threshold } from '../rules/settings';
import { type SignOff, bearsOn } from '../rules/sign-off';
import type { Bought, Happened, Raised } from '../rules/survey';

/** Past this many, the findings of one check are shown and accepted as one. */
const MOST_APART = 25;
const MOST_KEYS = 25;

type Log = Reading['log'];

/** Works out a book's findings from the rows of the month and of the few before it. */
export class Reviewer {
  private readonly supplierOf = remembered((name) => likenessOf(squash(name)) || name);
  private readonly loaded = new Map<Month, ReturnType<Reviewer['load']>>();
  private readonly happenings = remembered<Promise<readonly Happened[]>>((month) =>
    this.log.happenings(month),
  );

  constructor(private readonly log: Log) {}

  /** For an open month. `apart` lists each member of a group. */
  async findings(current: Book, month: Month, apart = false): Promise<Finding[]> {
    const book = closedUpTo(current, month);
    const settings = book.settingsAt(month);
    const months = threshold(settings, 'review_supplier_months').toNumber();
    for (const each of this.loaded.keys())
      if (each < addMonths(month, -months)) this.loaded.delete(each);
    // The server fetches one month while the other is parsed.
    const [events, { rows, purchases }, last] = await Promise.all([
      this.happenings(month),
      this.rowsOf(month),
      this.rowsOf(addMonths(month, -1)),
    ]);
    const raised = runChecks({
      book,
      month,
      settings,
      events,
      rows: (kind) => rows.get(kind) ?? [],
      purchases,
      lastPurchases: last.purchases,
      absentSuppliers: await this.absentSuppliers(month, months),
    });
    const found = identified(month, raised);
    const accepted = new Map(
      events.flatMap((event) =>
        event.type === 'FindingsAccepted'
          ? event.findings.map(({ id }) => [id, event] as const)
          : [],
      ),
    );
    const byCheck = new Map(found.map(({ check }) => [check, [] as Finding[]]));
    for (const finding of found) byCheck.get(finding.check)?.push(finding);
    return [...byCheck.values()].flatMap((members) => {
      const group = members.length > MOST_APART ? groupOf(month, members) : undefined;
      return (group && !apart ? [group] : members).map(({ keys, ...finding }) => {
        const { id } = group ?? finding;
        const { note, actor, recorded } = accepted.get(id) ?? {};
        const acceptance = { note, accepted_by: actor, accepted_at: recorded };
        return { ...finding, id, keys: keys?.slice(0, MOST_KEYS), ...acceptance };
      });
    });
  }

  async signOff(book: Book, month: Month): Promise<SignOff> {
    const events = await this.happenings(month);
    const submission = events.findLast(({ type }) => type === 'MonthSubmitted');
    const after = (type: string) =>
      events.find((each) => each.type === type && each.position > (submission?.position ?? 0));
    const [close, back] = [after('MonthClosed'), after('MonthSentBack')];
    let undone = back;
    for await (const later of submission && !back
      ? this.log.events({ after: submission.position, to: month })
      : []) {
      if (later.position >= (close?.position ?? Infinity)) break;
      if ((undone = bearsOn(later, month, book) ? later : undefined)) break;
    }
    const stands = submission && !undone;
    const stage = close
      ? 'closed'
      : back
        ? 'sent back'
        : undone
          ? 'withdrawn'
          : submission
            ? 'submitted'
            : 'preparing';
    return { stage, submission, stands, event: close ?? undone ?? submission };
  }

  /** The event that closed a month, if one has. */
  async closeOf(book: Book, month: Month): Promise<Happened | undefined> {
    const { stage, event } = await this.signOff(book, month);
    return stage === 'closed' ? event : undefined;
  }

  rowsOf(month: Month): ReturnType<Reviewer['load']> {
    const loaded = this.loaded.get(month) ?? this.load(month);
    this.loaded.set(month, loaded);
    return loaded;
  }

  private async load(month: Month): Promise<{ rows: Map<string, Fact[]>; purchases: Bought[] }> {
    const rows = await this.log.rowsIn(month);
    const purchases = (rows.get('purchases') ?? []).map((fact) => {
      const { commodity, tolls } = centsOf(fact);
      const volume = BigInt(cell(fact, 'volume_m3').replace('.', ''));
      return { fact, supplier: this.supplierOf(cell(fact, 'supplier')), commodity, tolls, volume };
    });
    return { rows, purchases };
  }

  /** Earlier months are read only while someone could still be absent. */
  private async absentSuppliers(month: Month, months: number): Promise<string[]> {
    const { purchases } = await this.rowsOf(month);
    // An invoice for an earlier month's estimate is not this month's gas. That of its own has the estimate beside it.
    const present = new Set<string>();
    for (const { fact, supplier } of purchases) if (!fact.replaces) present.add(supplier);
    let absent: Map<string, string> | undefined;
    for (let back = 1; back <= months && absent?.size !== 0; back++) {
      const earlier = absent;
      absent = new Map();
      for (const { fact, supplier, volume } of (await this.rowsOf(addMonths(month, -back)))
        .purchases) {
        const isSteady = fact.purpose === 'base' && volume > 0n && (earlier?.has(supplier) ?? true);
        if (isSteady && !present.has(supplier))
          absent.set(supplier, earlier?.get(supplier) ?? cell(fact, 'supplier'));
      }
    }
    return [...(absent?.values() ?? [])].sort();
  }
}

/** The book with the open months before this one closed, as far as they can be. */
export function closedUpTo(book: Book, month: Month): Book {
  if (month <= book.firstOpenMonth) return book;
  const copy = copyOf(book);
  try {
    while (copy.firstOpenMonth < month) evolve(copy, closeMonth(copy), '');
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
  }
  return copy;
}

const idOf = (month: Month, ...parts: unknown[]) =>
  `${month}-${hash('sha256', JSON.stringify(parts)).slice(0, 10)}`;

export const monthOfFinding = (id: string): Month | undefined =>
  /^((?:19|2\d)\d\d-(?:0[1-9]|1[0-2]))-[\da-f]{10}$/.exec(id)?.[1];

function identified(month: Month, raised: readonly Raised[]): Finding[] {
  const found = raised.map(({ basis, ...finding }) => ({
    id: idOf(month, finding.check, finding.subject, finding.message, basis),
    ...finding,
  }));
  return [...new Map(found.map((finding) => [finding.id, finding])).values()];
}

function groupOf(month: Month, members: readonly Finding[]): Finding {
  const [{ check, kind, message }] = members as [Finding];
  return {
    id: idOf(month, members.map(({ id }) => id).sort()),
    check,
    members: members.length,
    subject: `${grouped(members.length)} findings`,
    message: `This check has ${grouped(members.length)} findings, which are accepted as one. The first: ${message}`,
    kind,
    keys: members.slice(0, MOST_KEYS).flatMap(({ keys = [] }) => keys),
  };
}

export const isOpen = ({ accepted_by }: Finding): boolean => accepted_by === undefined;
