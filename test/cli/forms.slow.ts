import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT, SMALL, freshQram } from '../support/qram';

// The purchases of the three-month case, saved in other ways. They lie beside the checkout.
const folder = join(ROOT, '../shared/forms');

const CAUSES = {
  'refuse-ambiguous-dates.csv': /--date-order/,
  'refuse-error-cell.xlsx': /Cell [A-Z]+\d+ holds an error/,
  'refuse-wrong-total.csv': /differs from this total/,
};

if (existsSync(folder)) {
  let qram;
  const factsOf = async (path) =>
    (await qram.rows('import', path, '--dry-run')).map(({ kind, key, fact }) => [kind, key, fact]);
  beforeAll(async () => {
    qram = await freshQram();
    await qram.ok('open', join(SMALL, 'book.yaml'));
  });

  test.each(readdirSync(folder))('%s', async (name) => {
    const path = join(folder, name);
    if (name.startsWith('refuse-'))
      expect(await qram.refused('import', path)).toMatch(CAUSES[name] ?? name);
    else expect(await factsOf(path)).toEqual(await factsOf(join(SMALL, 'tables/purchases.csv')));
  });
} else test.skip('files as finance teams save them', () => {});
