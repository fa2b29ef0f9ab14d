import type { Book } from '#accounting/book';
import { WHAT_IF, isWhatIf, keyOf } from '#accounting/fact-kind';
import { type Mistake, voidCommand } from '#accounting/mistake';
import { outOfRange, sharedNumbers } from '#accounting/settings';
import { latestTrueUp, trueUpMistakes } from '#pgva/rules/settled-once';
import type { Reading } from '#projections/report';

/** What the book holds that today's guards would have refused, and that still does harm. */
export async function mistakesIn({
  book,
  log,
  bookAt,
}: Pick<Reading, 'book' | 'log' | 'bookAt'>): Promise<Mistake[]> {
  const trueUp = latestTrueUp(book);
  const then = trueUp && (await bookAt((await log.trueUp(trueUp)).position));
  return [
    ...(then ? trueUpMistakes(book, then) : []),
    ...book.rulebook.mistakes(book),
    ...whatIfs(book),
    ...settingMistakes(book),
  ];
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
