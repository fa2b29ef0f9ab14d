import { execFileSync } from 'node:child_process';
import { tokenFor } from '../support/api';
import { ONTARIO } from '../support/ontario';
import { csv, freshQram } from '../support/qram';
import {
  button,
  cellsOf,
  drop,
  follow,
  inspect,
  sees,
  serveDashboard,
  showUnused,
  visit,
} from './browser';

/** The form that opens a book has to offer these. */
const CHOICES = ['Ontario’s QRAM', 'Canadian dollars'];

/** All the words of a page, with its title, its lists' choices and what is only read aloud. */
async function look(page, name, part?) {
  await inspect(page, `clause ${name}`, part);
  const texts = await page
    .locator('title, body *')
    .evaluateAll((all) =>
      all.flatMap((each) => [
        ...[...each.childNodes].map(({ nodeValue }) => nodeValue ?? ''),
        ...['aria-label', 'placeholder', 'title'].map((name) => each.getAttribute(name) ?? ''),
      ]),
    );
  const found = texts.filter((text) => !CHOICES.includes(text) && text.match(ONTARIO));
  expect([name, found]).toEqual([name, []]);
}

const push = (page, name) => button(page, name).first().click();
const fill = async (page, values) => {
  for (const [label, text] of Object.entries(values))
    await page.getByRole('textbox', { name: label, exact: true }).fill(text);
};

it('opens a book, closes a month, and files the next rate', async () => {
  const qram = await freshQram();
  const page = await visit(
    await serveDashboard(qram),
    '/',
    await tokenFor(qram, 'ana', 'admin'),
    [409],
  );
  await page.getByLabel('Mechanism').selectOption('cost-of-gas');
  await page.getByLabel('Unit of gas').selectOption('mcf');
  await fill(page, {
    Name: 'Hill Gas',
    'First month': '2025-01',
    'Rate classes': 'R, C',
    Pools: 'commodity, demand',
  });
  await fill(page, {
    'Demand: deferral ($)': '1,200',
    'Gas in storage': '1,000',
    'Cost of that gas ($)': '4,000',
  });
  await push(page, 'Preview the opening balances');
  expect((await cellsOf(page, '191.100'))[0]).toContain('1,200.00');
  await inspect(page, 'clause open', true);
  await push(page, 'Open book hill-gas');
  await page.getByRole('heading', { name: 'Month-end' }).waitFor();

  await drop(
    page,
    csv(
      'rates.csv',
      'Effective,Pool,Order,Cost rate,Adjustment rate',
      '2025-01,commodity,O-1,5,0',
      '2025-01,demand,O-1,1,0',
    ),
    csv('interest.csv', 'Effective,Annual percent', '2025-01,6'),
    csv(
      'invoices.csv',
      'Invoice,Month,Vendor,Mcf,Commodity cost (USD),Transportation cost',
      'R-1,2025-01,Ridge,10400,57200,9000',
    ),
    csv('billed.csv', 'Month,Rate class,Service,Quantity,Unit', '2025-01,R,Sales,100000,Ccf'),
  );
  await button(page, 'Post 5 rows').waitFor();
  await look(page, 'import', true);
  expect((await cellsOf(page, 'R-1'))[0]).toContain('10,400.000');
  expect(await page.getByRole('table', { name: 'Gas rates' }).innerText()).toContain('$/Mcf');
  await page.getByText('Map the columns').last().click();
  await page.getByLabel('Kind of table').waitFor();
  await page.locator('tbody option', { hasText: 'MMcf' }).first().waitFor({ state: 'attached' });
  await look(page, 'mapping', true);
  await push(page, 'Post 5 rows');
  await sees(page, '400 Mcf of gas was lost');
  await look(page, 'review', true);
  await page.locator('#findings').getByRole('checkbox').first().check();
  await page.locator('#findings').getByRole('textbox').fill('A leak, since mended');
  await page.keyboard.press('Enter');
  await push(page, 'Submit 2025-01');
  await push(page, 'Preview and close');
  expect((await cellsOf(page.locator('#close'), 'Commodity'))[0]).toContain('7,200.00');
  await look(page, 'close', '#close');
  await push(page, 'Close 2025-01');
  await sees(page, 'Closed 2025-01.');

  await follow(page, '/books/hill-gas/audit/log?kind=purchases');
  await page.locator('tbody a').first().click();
  expect((await cellsOf(page.getByRole('dialog'), 'Quantity (Mcf)'))[0]).toContain('10,400.000');
  await look(page, 'event');

  await follow(page, '/books/hill-gas/gas-rate?from=2025-02&months=1');
  await sees(page, 'There is no forecast of sales for 2025-02');
  await look(page, 'no forecast');
  await follow(page, '/books/hill-gas/month-end');
  await drop(
    page,
    csv('cost-forecast.csv', 'month,pool,amount', '2025-02,commodity,55000', '2025-02,demand,9000'),
    csv('volume-forecast.csv', 'month,rate_class,service,quantity', '2025-02,R,sales,10000'),
  );
  await push(page, 'Post 3 rows');
  await sees(page, 'Posted 3 rows.');
  await follow(page, '/books/hill-gas/gas-rate?from=2025-02&months=1');
  // 5.5 and 0.72 for commodity. Demand has 1,200, its 6 of interest, and 1,000 billed too much.
  await sees(page, 'sales would pay 7.1406 $/Mcf in all');
  await page.getByRole('link', { name: 'File and approve' }).click();
  await push(page, 'Preview the draft');
  await push(page, 'Save the draft');
  await fill(page, { Docket: '25-1', 'Filed on': '2025-01-10' });
  await look(page, 'draft', true);
  await push(page, 'Preview the filing');
  await push(page, 'Record as filed');
  await fill(page, { 'Date of the order': '2025-01-28', 'Commodity cost rate, $/Mcf': '5.4' });
  await push(page, 'Preview the approval');
  await sees(page, 'commodity cost rate 5.4000 in place of 5.5000');
  await look(page, 'approval', true);
  await push(page, 'Record and post');
  await sees(page, 'Rate from 2025-02: approved');
  await look(page, 'approved', true);
  const [saving] = await Promise.all([page.waitForEvent('download'), push(page, 'PDF')]);
  expect(execFileSync('pdftotext', ['-layout', await saving.path(), '-']).toString()).toMatch(
    /Docket +25-1.*5\.5000 +0\.7200.*The four parts/s,
  );
  expect(
    (await qram.rows('report', 'register', '--kind', 'transfers')).map(({ key }) => key),
  ).toEqual(['2025-02/commodity', '2025-02/demand']);
});

it('shows no word of Ontario on any page of the example', async () => {
  const qram = await freshQram();
  await qram.ok('demo', '--clause');
  const page = await visit(await serveDashboard(qram), '/', await tokenFor(qram, 'ana', 'admin'));
  await page.locator('.recharts-surface').nth(2).waitFor();
  const paths = new Set([
    '/books/valley/overview',
    '/books/valley/settings',
    '/books/valley/people',
  ]);
  for (const path of paths) {
    await follow(page, path);
    await page.locator('main :is(h2, [role=alert])').first().waitFor();
    await showUnused(page);
    if (path.includes('/registers/')) await push(page, 'Add a row');
    await look(page, path.replace('/books/valley/', ''), true);
    const links = page.locator(':is(header nav, .tabs, .reports, .registers > nav) a');
    for (const each of await links.evaluateAll((all) => all.map(({ pathname }) => pathname)))
      paths.add(each);
  }
  expect(paths.size).toBeGreaterThan(50);
  await follow(page, '/books');
  await push(page, 'Open another book');
  await page.getByLabel('Unit of gas').waitFor();
  await look(page, 'books', true);
});
