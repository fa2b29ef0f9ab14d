import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expectReports } from '../support/expected';
import { ROOT, freshQram } from '../support/qram';

// Its data may not be redistributed, so it runs only where it lies beside the checkout.
const folder = join(ROOT, '../shared/cases/twenty-years');

(existsSync(folder) ? test : test.skip)('twenty years of market prices', async () => {
  await expectReports(await (await freshQram()).load(folder, '2025-12'), folder, '2025');
});
