import { LRUCache } from 'lru-cache';
import { type FactKind, type Rulebook, labelled } from '#accounting/book';
import { eventTypesOf, versionOf } from '#accounting/event-rules';
import type { Charter, SettingKey } from '#accounting/settings';
import type { Capability } from '#commands/capability';
import { SUPPLY_CONTRACTS, VARIANCE_CAUSES } from '#contracts/contracts';
import { COST_OF_GAS, GAS_RATE_FILING } from '#cost-of-gas/cost-of-gas';
import { USUAL } from '#cost-of-gas/kinds/kinds';
import { BANKED_GAS, DEFERRALS } from '#deferrals/deferrals';
import type { VersionOf } from '#event-store/format';
import { FILING } from '#filing/filing';
import { SUPPLY_FORECAST, VOLUME_FORECAST } from '#forecasts/forecasts';
import { GENERAL_LEDGER } from '#general-ledger/general-ledger';
import { MOVING_IN } from '#moving-in/moving-in';
import { OUTLOOK, REGULATORY_NOTE } from '#outlook/outlook';
import { INTEREST_AND_VOLUMES, PGVA } from '#pgva/pgva';
import { DEFERRALS_ONLY } from '#pgva/rules/without-pgva';
import { TRUE_UP } from '#pgva/true-up';
import { REVIEW } from '#review/review';
import { firstOfEachName } from '#tables/grouped-by';
import { say } from '#tables/sentence';
import { TARIFFS } from '#tariffs/tariffs';
import { MAPPINGS } from './mappings/kind';

// Each list is in the order in which an import posts their tables, and a close runs their steps.

const WITH_GAS = [
  PGVA,
  TRUE_UP,
  DEFERRALS,
  BANKED_GAS,
  SUPPLY_FORECAST,
  VOLUME_FORECAST,
  FILING,
  TARIFFS,
  REVIEW,
  VARIANCE_CAUSES,
  SUPPLY_CONTRACTS,
  OUTLOOK,
  MOVING_IN,
  GENERAL_LEDGER,
  REGULATORY_NOTE,
] as const;
const WITHOUT_GAS = [
  INTEREST_AND_VOLUMES,
  DEFERRALS,
  VOLUME_FORECAST,
  TARIFFS,
  REVIEW,
  GENERAL_LEDGER,
  REGULATORY_NOTE,
] as const;
const WITH_CLAUSE = [
  COST_OF_GAS,
  VOLUME_FORECAST,
  GAS_RATE_FILING,
  REVIEW,
  SUPPLY_CONTRACTS,
  GENERAL_LEDGER,
] as const;

/** With the types of their own commands. */
export type Declared = (typeof WITH_GAS | typeof WITHOUT_GAS | typeof WITH_CLAUSE)[number];

/** By mechanism, the capabilities that a book of it may have. */
export const MECHANISMS = {
  qram: [...new Set([...WITH_GAS, ...WITHOUT_GAS])] as readonly Capability[],
  'cost-of-gas': WITH_CLAUSE as readonly Capability[],
};

export type Mechanism = keyof typeof MECHANISMS;

/** Those of every rulebook. */
export const CAPABILITIES: readonly Capability[] = [...new Set(Object.values(MECHANISMS).flat())];

const kindsIn = (rules: readonly Capability[]) =>
  firstOfEachName(rules.flatMap(({ kinds }) => kinds));

/** The kinds that people fill in and import. One that both mechanisms have is here as the first has it. */
export const TABLE_KINDS = kindsIn(CAPABILITIES);
export const ALL_KINDS = [...TABLE_KINDS, MAPPINGS];

function rulebook(
  rules: readonly Capability[],
  limit: Rulebook['limit'],
  own?: readonly FactKind[],
): Rulebook<Capability> {
  const native = [...(own ?? kindsIn(MECHANISMS.qram)), MAPPINGS];
  // No file is taken for a table of the other mechanism, unless it is named for one.
  const foreign = ALL_KINDS.map((kind) => ({ ...kind, byName: true, foreign: true }) as const);
  const allKinds = firstOfEachName<FactKind>([...native, ...foreign]);
  return { rules, kinds: [...(own ?? kindsIn(rules)), MAPPINGS], allKinds, limit };
}

const GAS_RULEBOOK = rulebook(WITH_GAS, {
  is: 'This book has the mechanism qram, which sets a price against purchases',
  remedy: 'Leave this table out. It is for a book that opens with "mechanism: cost-of-gas".',
});
export const DEFERRALS_ONLY_RULEBOOK = rulebook(WITHOUT_GAS, {
  is: DEFERRALS_ONLY,
  remedy: 'Leave this table out. Amounts belong in deferral-entries.',
  shownBy: say`${{ run: 'report deferral-continuity', page: 'Deferrals' }}`,
});

/** Its tables are in the book's own unit, currency and pools. */
function clauseRulebook(charter: Charter): Rulebook<Capability> {
  const rules = MECHANISMS['cost-of-gas'];
  const fitted = rules.flatMap(({ kindsFor }) => kindsFor?.(charter) ?? []);
  const labels = new Map(Object.entries({ component: 'Pool', toll: 'Pipeline rate' }));
  const isMetric = charter.unit === 'm3' || charter.unit === 'gj';
  const own = kindsIn(rules).map((shared) => {
    const kind = fitted.find(({ name }) => name === shared.name) ?? shared;
    const offered = kind.units?.offered?.filter((each) => isMetric || !each.includes('m³'));
    const units = kind.units && { ...kind.units, offered };
    return { ...kind, columns: labelled({ labels }, kind.columns), units, home: charter.currency };
  });
  const is = 'This book has a cost-of-gas clause, which sets a rate against sales';
  const remedy = 'Leave this table out. Rates go in gas-rates, and storage in storage-moves.';
  return { ...rulebook(rules, { is, remedy }, own), labels };
}

/** A reader remembers what it has worked out about a table, so books that are alike share theirs. */
const CLAUSE_RULEBOOKS = new LRUCache<string, Rulebook<Capability>, Charter>({
  max: 100,
  memoMethod: (_key, _stale, { context }) => clauseRulebook(context),
});

/** The keys of book.yaml by which a charter names its rulebook. */
export const MECHANISM_KEY = {
  name: 'mechanism',
  label: 'Mechanism',
  group: 'book',
  type: 'choice',
  choices: Object.keys(MECHANISMS),
  optional: true,
  note: 'How the cost of gas is recovered: qram (the default), or cost-of-gas.',
} as const satisfies SettingKey;
export const RULEBOOK_KEY = {
  name: 'pgva',
  label: 'Keeps a PGVA',
  group: 'book',
  type: 'boolean',
  optional: true,
  mechanism: 'qram',
  note: 'On by default. A book without one holds deferral accounts only.',
} as const satisfies SettingKey;

export const capabilitiesNamed = ({ mechanism, pgva }: Partial<Charter>): readonly Capability[] =>
  mechanism ? MECHANISMS[mechanism] : pgva === false ? WITHOUT_GAS : WITH_GAS;

export function rulebookOf(charter: Charter): Rulebook<Capability> {
  const { mechanism, pgva, currency, unit, pools } = charter;
  if (mechanism)
    return CLAUSE_RULEBOOKS.memo(JSON.stringify([currency, unit, pools]), { context: charter });
  return pgva === false ? DEFERRALS_ONLY_RULEBOOK : GAS_RULEBOOK;
}

/** A kind as each mechanism has it, where the two differ. */
export function formsOf(kind: FactKind): FactKind[] {
  const own = rulebookOf({ ...USUAL, mechanism: 'cost-of-gas' } as Charter).kinds.find(
    ({ name }) => name === kind.name,
  );
  const names = (each: FactKind) => each.columns.map(({ name }) => name).join();
  return own && names(own) !== names(kind) ? [kind, own] : [kind];
}

const ALL = { rules: CAPABILITIES };

export const EVENT_TYPES = eventTypesOf(ALL);

/** As any book stores the event. */
export const storedVersion: VersionOf = (event) => versionOf(ALL, event);
