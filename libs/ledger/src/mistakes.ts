import type { Book } from '#accounting/book';
import { keyOf } from '#accounting/fact-kind';
import { type Mistake, voidCommand } from '#accounting/mistake';
import { sharedNumbers } from '#accounting/settings';
import { WHAT_IF, isWhatIf } from '#accounting/what-if';
import { outOfRange } from '#pgva/rules/settings';
import type { Reading } from '#projections/report';
import { CAPABILITIES } from './capabilities';

export async function mistakesIn(
  reading: Pick<Reading, 'book' | 'log' | 'bookAt'>,
): Promise<Mistake[]> {
  const found: Mistake[] = [];
  for (const { mistakes } of CAPABILITIES) found.push(...((await mistakes?.(reading)) ?? []));
  return [...found, ...whatIfs(reading.book), ...settingMistakes(reading.book)];
}

function whatIfs(book: Book): Mistake[] {
  return book.rulebook.kinds.flatMap((kind) => {
    const rows = book.monthsWith(kind.name).flatMap((month) => book.factsIn(kind.name, month));
    const keys = rows.filter(({ order }) => isWhatIf(order)).map((row) => keyOf(kind, row));
    if (keys.length === 0) return [];
    const voiding = { kind: kind.name, keys };
    return {
      problem: `Rows of ${kind.name} carry the order ${WHAT_IF}, so they were never approved.`,
      first: 'Unless you correct them to the approved ones, they must go.',
      commands: [voidCommand(voiding, 'A what-if')],
      voids: [voiding],
    };
  });
}

function settingMistakes(book: Book): Mistake[] {
  const from = book.firstOpenMonth;
  const settings = book.settingsAt(from);
  const shared = sharedNumbers(settings).map(([one, other]) => ({
    problem: `The accounts ${one} and ${other} share the number ${settings.accounts[one]}, so their balances are merged.`,
    remedy: `Put "accounts: { ${other}: NUMBER }" in a file, amendment.yaml.`,
  }));
  return [...shared, ...outOfRange(settings)].map(({ problem, remedy }) => ({
    problem,
    first: remedy,
    commands: [`qram amend amendment.yaml --from ${from}`],
  }));
}
