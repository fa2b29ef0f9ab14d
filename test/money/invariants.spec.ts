import fc from 'fast-check';
import { booksOnTheBus } from '../support/bus';
import { MONTHS, NEEDED, anyRow, rows, settings } from '../support/generated-book';
import { bookInMemory } from '../support/memory-book';

const storedBook = booksOnTheBus();
const LAST = MONTHS.at(-1);
const REPORTS = [
  'continuity',
  'inventory',
  'variance',
  'recoveries',
  'trial-balance',
  'true-up',
  'deferral-continuity',
  'deferral-workings',
  'clearing-billing',
  'banked-gas',
  'banked-gas-settlements',
];

// The checks do their own arithmetic, in whole units of the last place.
const units = (text) => BigInt(text.replace('.', ''));
const total = (list, column) => list.reduce((sum, row) => sum + units(row[column]), 0n);
/** m³ × $/10³m³ has nine places, and neither is negative here. */
const valueInCents = (volume, price) => (units(volume) * units(price) + 5_000_000n) / 10_000_000n;

async function closedBook(definition, list) {
  const book = await bookInMemory(definition);
  await book.postAll(list);
  await book.close(LAST);
  return book;
}

test('entries balance, and variance, storage, deferral accounts and the true-up add up', async () => {
  await fc.assert(
    fc.asyncProperty(settings, rows, async (definition, list) => {
      const book = await closedBook(definition, list);
      const journal = await book.report('journal');
      for (const { position, entry } of journal) {
        expect(
          total(
            journal.filter((line) => line.position === position && line.entry === entry),
            'amount',
          ),
        ).toBe(0n);
      }

      const continuity = await book.report('continuity');
      for (const { month, cost, volume_m3, utility_price } of await book.report('variance')) {
        const components = total(
          continuity.filter((row) => row.month === month),
          'variance',
        );
        expect(components).toBe(units(cost) - valueInCents(volume_m3, utility_price));
      }

      for (const { month, closing_m3, utility_price } of await book.report('inventory')) {
        const stored = journal.filter((line) => line.account === '152.000' && line.month <= month);
        expect(total(stored, 'amount')).toBe(valueInCents(closing_m3, utility_price));
      }

      const accounts = list.filter(({ kind }) => kind === 'deferral-accounts');
      for (const { account, closing } of await book.report('deferral-continuity', { from: LAST })) {
        const { number, interest_number } = accounts.find(({ key }) => key === account).row;
        const lines = journal.filter((line) => [number, interest_number].includes(line.account));
        expect(total(lines, 'amount')).toBe(units(closing));
      }

      const yearEnd = { 11: '2011-10', 1: '2011-12', 3: '2012-02' }[definition.fiscal_year_starts];
      const shares = await book.report('true-up');
      for (const { component, closing } of continuity.filter((row) => row.month === yearEnd)) {
        expect(
          total(
            shares.filter((row) => row.component === component),
            'true_up',
          ),
        ).toBe(units(closing));
      }

      const recoveries = await book.report('recoveries');
      for (const { month, component, rider } of continuity) {
        const own = recoveries.filter((row) => row.month === month && row.component === component);
        expect(total(own, 'amount')).toBe(-units(rider));
      }
      for (const { rate_class, component, recovered } of shares) {
        const own = recoveries.filter(
          (row) =>
            row.month <= yearEnd && row.rate_class === rate_class && row.component === component,
        );
        expect(total(own, 'amount')).toBe(units(recovered));
      }
    }),
    { seed: 2013, numRuns: 25 },
  );
});

test('the order of rows changes nothing', async () => {
  const twice = rows.chain((list) =>
    fc.tuple(fc.constant(list), fc.shuffledSubarray(list, { minLength: list.length })),
  );
  await fc.assert(
    fc.asyncProperty(settings, twice, async (definition, [list, shuffled]) => {
      const [a, b] = [await closedBook(definition, list), await closedBook(definition, shuffled)];
      for (const name of REPORTS) {
        expect(await b.report(name)).toEqual(await a.report(name));
      }
    }),
    { seed: 2008, numRuns: 10 },
  );
});

// The book that is right from the start is always in memory, so the second case also holds the
// tests' own book to what PostgreSQL gives.
test.each([
  ['in memory', bookInMemory, { seed: 2011, numRuns: 25 }],
  ['on PostgreSQL', storedBook, { seed: 2012, numRuns: 3 }],
])(
  'after corrections and voids %s, balances equal those of a book that was right from the start',
  async (_, openBook, runs) => {
    const step = fc.oneof(
      fc.record({ correct: anyRow }),
      fc.record({ correct: anyRow }),
      fc.record({ void: fc.nat() }),
      fc.constant({ close: true }),
    );
    let restated = 0;
    await fc.assert(
      fc.asyncProperty(
        settings,
        rows,
        fc.array(step, { minLength: 8, maxLength: 20 }),
        async (definition, list, steps) => {
          const book = await openBook(definition);
          const right = new Map(list.map((each) => [`${each.kind}/${each.key}`, each]));
          const needed = new Set([...right.keys()].slice(0, NEEDED));
          let closed = 1;
          await book.postAll(list);
          await book.close(MONTHS[closed]);
          for (const each of steps) {
            if (each.close) {
              closed = Math.min(closed + 1, MONTHS.length - 2);
              await book.close(MONTHS[closed]);
            } else if (each.correct) {
              const { kind, key, row } = each.correct;
              await book.post(kind, [row], { correct: true, reason: 'Revised' });
              right.set(`${kind}/${key}`, each.correct);
            } else {
              const spare = [...right.values()].filter(
                (row) => !needed.has(`${row.kind}/${row.key}`),
              );
              if (spare.length === 0) continue;
              const { kind, key } = spare[each.void % spare.length];
              await book.void(kind, key);
              right.delete(`${kind}/${key}`);
            }
          }
          await book.close(LAST);

          const reference = await closedBook(definition, [...right.values()]);
          for (const name of REPORTS) {
            expect(await book.report(name, { view: 'restated' })).toEqual(
              await reference.report(name),
            );
          }
          expect(await book.report('trial-balance')).toEqual(
            await reference.report('trial-balance'),
          );
          const booked = await book.report('deferral-continuity', { from: LAST });
          expect(booked.map(({ closing }) => closing)).toEqual(
            (await reference.report('deferral-continuity', { from: LAST })).map(
              ({ closing }) => closing,
            ),
          );
          for (const view of ['booked', 'restated']) {
            const journal = await book.report('journal', { view, to: MONTHS[2] });
            for (const { account, balance } of await book.report('trial-balance', {
              view,
              to: MONTHS[2],
            })) {
              expect(
                total(
                  journal.filter((line) => line.account === account),
                  'amount',
                ),
              ).toBe(units(balance));
            }
          }
          await book.verify();
          restated += (await book.report('log', { type: 'BookRestated' })).length;
        },
      ),
      runs,
    );
    expect(restated).toBeGreaterThan(2 * runs.numRuns);
  },
);
