import type { FactKind } from '#accounting/book';
import { warningsFor } from '#accounting/close';
import type { FactEvent, FactPosted } from '#accounting/events';
import type { Reject } from '#accounting/fact-kind';
import { reachesBack } from '#accounting/facts';
import type { Month } from '#accounting/month';
import { Refusal, refuseFaults } from '#accounting/refusal';
import type { Listing, Place, SheetColumn } from '#tables/schema';
import { CORRECTION, say } from '#tables/sentence';
import type { Work } from './work';

export const ROW_COLUMNS: readonly SheetColumn[] = [
  { name: 'kind' },
  { name: 'key' },
  { name: 'status' },
  { name: 'fact', nested: true },
];

/** Appends a command's changes to rows, then does what follows from them all together. */
export class Changes {
  private readonly touched = new Map<FactKind, Set<Month>>();

  private readonly guarded: (readonly [FactKind, FactPosted])[] = [];

  private readonly kept: FactEvent[] = [];

  constructor(private readonly work: Work) {}

  append(kind: FactKind, event: FactEvent): void {
    this.work.append(event);
    if (event.type === 'FactPosted' && ('guard' in kind || 'caution' in kind))
      this.guarded.push([kind, event]);
    if (kind.keeps?.(event.fact)) this.kept.push(event);
    this.touched.set(kind, (this.touched.get(kind) ?? new Set<Month>()).add(event.month));
  }

  /** Refuses if anything is at fault; otherwise warns, restates, and gives the effect. */
  conclude(
    reason: string | undefined,
    placeOf?: (kind: FactKind, key: string) => Place | undefined,
  ): Listing | undefined {
    const { book, findings } = this.work;
    const touched = [...this.touched].flatMap(([kind, months]) =>
      [...months].map((month) => ({ kind, month })),
    );
    for (const { kind, month } of touched) {
      for (const { key, ...fault } of kind.check?.(book, month) ?? [])
        findings.fault({ ...placeOf?.(kind, key), ...fault });
    }
    for (const [kind, { key, fact }] of this.guarded) {
      const reject: Reject = (column, problem, remedy) => {
        findings.fault({ ...placeOf?.(kind, key), column, value: fact[column], problem, remedy });
      };
      kind.guard?.(fact, reject, book);
    }
    for (const kind of this.touched.keys()) {
      const changes = this.kept.filter((event) => event.kind === kind.name);
      const objections = changes.length ? kind.guardKept?.(changes, book) : [];
      for (const { key, doubt, ...fault } of objections ?? []) {
        const place = placeOf?.(kind, key);
        if (doubt) findings.warn(say`${fault.problem} ${fault.remedy}`, place);
        else findings.fault({ ...place, ...fault });
      }
    }
    refuseFaults(
      findings.faults,
      `Nothing was posted${findings.full ? ', and reading stopped early' : ''}`,
    );

    const bears = (month: Month) =>
      touched.some((each) =>
        each.kind.reach === 'onward'
          ? each.month <= month && !book.isClosed(month)
          : each.kind.reach === 'month' && each.month === month,
      );
    for (const month of [...book.months.keys()].filter(bears).sort()) {
      for (const warning of warningsFor(book, month)) findings.warn(warning);
    }

    const restates = touched.some(({ kind, month }) => reachesBack(book, kind, month));
    const effect = restates ? this.work.restate(reason) : undefined;
    if (effect && reason === undefined) {
      throw new Refusal(
        'month-closed',
        say`These rows change the figures of closed months. Import them with ${CORRECTION}.`,
      );
    }
    for (const [kind, { fact }] of this.guarded) {
      const warning = kind.caution?.(fact, book);
      if (warning) findings.warn(warning);
    }
    return effect;
  }
}
