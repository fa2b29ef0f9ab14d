import { monthsBetween } from '#accounting/month';
import { refusal } from '../../../test/support/bus';
import { clauseBook, january, usualMonth } from './clause-book';
import {
  BRITISH_COLUMBIA,
  NEW_HAMPSHIRE,
  britishColumbiaChanges,
  newHampshireRate,
} from './published';

const forecast = (from, to, cost = 57200) => ({
  'cost-forecast': monthsBetween(from, to).map((month) => `${month},commodity,${cost}`),
  'volume-forecast': monthsBetween(from, to).flatMap((month) => [
    `${month},R,sales,100000`,
    `${month},C,transportation,9`,
  ]),
});

/** January is closed with 7,200 deferred, and each later month is forecast to be like it. */
async function ready(settings = {}) {
  const book = await january(settings);
  await book.close('2025-01');
  await book.add(forecast('2025-02', '2026-03'));
  return book;
}

const ratesOf = async (book, options) =>
  (await book.report('gas-rate', options)).map((row) => `${row.cost_rate} ${row.adjustment_rate}`);

describe('the proposal', () => {
  it('is forecast cost, and the balance, over forecast sales', async () => {
    const book = await ready();
    expect(await book.lines('gas-rate', { from: '2025-02', months: '12' })).toEqual([
      '2025-02,commodity,proposed,0.5720,0.0060',
    ]);
    expect(await ratesOf(book, { from: '2025-02', months: '1' })).toEqual(['0.5720 0.0720']);
  });

  it('is rounded to the places of the book', async () => {
    expect(
      await ratesOf(await ready({ rate_places: '5' }), { from: '2025-02', months: '7' }),
    ).toEqual(['0.57200 0.01029']);
  });

  it('projects open months as their closes then book them', async () => {
    const book = await ready({ interest_on: 'average' });
    await book.add({
      'gas-rates': ['2025-03,commodity,O,0.55,0.01'],
      transfers: ['2025-03,commodity,O'],
      adjustments: ['A,2025-02,supplier-refund,500'],
    });
    const options = { from: '2025-04', months: '3' };
    const [projected, proposed] = [
      await book.lines('gas-rate-projection', options),
      await ratesOf(book, options),
    ];
    for (const month of ['2025-02', '2025-03']) await book.add(usualMonth(month));
    expect((await book.answer('gas-rate', options)).warnings).toEqual([
      expect.stringMatching(/posted for 2025-02 to 2025-03/),
    ]);
    await book.close('2025-03');
    expect(await book.lines('gas-cost-continuity', { from: '2025-02' })).toEqual(projected);
    expect(await ratesOf(book, options)).toEqual(proposed);
  });

  it('shows four parts, with only the refunds since the last transfer', async () => {
    const book = await january({ opening: { amortization: { commodity: '100' } } });
    await book.add({
      adjustments: ['A,2025-01,supplier-refund,200', 'B,2025-02,supplier-refund,900'],
      transfers: ['2025-02,commodity,O'],
      ...forecast('2025-02', '2025-03'),
    });
    await book.close('2025-01');
    const rows = await book.report('gas-rate-workings', { from: '2025-03', months: '1' });
    // February's deferral is 7,200 and 35 of interest. Amortization has 100, 7,000 and 1 of interest.
    expect(rows.slice(0, 5).map(({ item, amount, rate }) => `${item}: ${amount} ${rate}`)).toEqual([
      'Expected cost: 57200.00 0.5720',
      'Refunds: -900.00 -0.0090',
      'Actual adjustment: 7235.00 0.0724',
      'Balance adjustment: 7101.00 0.0710',
      'The three adjustments: 13436.00 0.1344',
    ]);
  });

  it('keeps the refunds through a transfer of nothing', async () => {
    const book = await january();
    await book.add({
      adjustments: ['A,2025-01,supplier-refund,200'],
      transfers: ['2025-02,commodity,O,0'],
      ...forecast('2025-02', '2025-03'),
    });
    await book.close('2025-01');
    const rows = await book.report('gas-rate-workings', { from: '2025-03', months: '1' });
    expect(rows[1]).toMatchObject({ item: 'Refunds', amount: '-200.00' });
  });

  // Today's rate is 0.5, and the indicated one 0.578: revenue is 86.5% of cost and balance.
  it.each([
    [{ deadband_percent: '13.5' }, '0.5000 0.0000'],
    [{ deadband_percent: '13.4' }, '0.5720 0.0060'],
    [{ deadband_minimum: '0.078' }, '0.5000 0.0000'],
    [{ deadband_minimum: '0.0779' }, '0.5720 0.0060'],
    [{ cap: '0.05' }, '0.5720 -0.0220'],
    [{ cap: '0.078', deadband_percent: '5' }, '0.5720 0.0060'],
  ])('is bounded by %j, as a setting or as an option', async (bounds, rates) => {
    expect(await ratesOf(await ready(bounds), { from: '2025-02' })).toEqual([rates]);
    expect(await ratesOf(await ready(), { from: '2025-02', ...bounds })).toEqual([rates]);
  });

  it('names each forecast that is missing', async () => {
    const book = await clauseBook({ pools: ['commodity', 'demand'] });
    await book.add(forecast('2025-01', '2025-02'));
    expect(
      (await refusal(book.report('gas-rate', { from: '2025-01', months: '4' })))
        .split('\n')
        .slice(1),
    ).toEqual([
      'There is no forecast of the commodity cost for 2025-03 to 2025-04.',
      'There is no forecast of the demand cost for 2025-01 to 2025-04.',
      'There is no forecast of sales for 2025-03 to 2025-04.',
    ]);
  });

  it("gives New Hampshire's rate", async () => {
    expect(await newHampshireRate()).toEqual(['0.4780', '-0.0333', NEW_HAMPSHIRE.unit_cost]);
  });

  it.each(BRITISH_COLUMBIA)('changes as British Columbia ordered in $effective', async (order) => {
    expect(await britishColumbiaChanges(order)).toBe(order.change_required);
  });
});

describe('a filing', () => {
  const from = '2025-02';
  const steps = (book) => ({
    draft: (more = {}) => book.run('rate draft', { from, ...more }),
    file: (more = {}) =>
      book.run('rate file', { from, docket: 'D-1', filed_on: '2025-01-10', ...more }),
    approve: (rows?, more = {}) =>
      book.run('rate approve', { from, approved_on: '2025-01-28', ...more }, { rows }),
    withdraw: () => book.run('rate withdraw', { from, note: 'Stale' }),
  });
  const closedFebruary = async (book) => {
    await book.add(usualMonth(from));
    await book.close(from);
    await book.verify();
    return (await book.report('gas-cost-continuity', { from })).map(
      ({ transfer, billed }) => `${transfer} ${billed}`,
    );
  };

  it('posts the rates and the transfer with its approval', async () => {
    const book = await ready();
    const { draft, file, approve } = steps(book);
    await draft();
    await file();
    expect(await book.findings(from)).toContain(
      'rate: The rates filed under D-1 are not all posted, so earlier ones still apply.',
    );
    expect((await approve()).warnings).toEqual([]);
    expect((await book.findings(from)).filter((each) => each.startsWith('rate'))).toEqual([]);
    expect(await closedFebruary(book)).toEqual(['-7200.00 -57200.00', '7200.00 -600.00']);
  });

  it('posts what the order changes, and says so', async () => {
    const book = await ready();
    const { draft, file, approve } = steps(book);
    await draft();
    await file();
    const { sheet } = await approve({
      rates: [{ pool: 'commodity', cost_rate: '0.56', adjustment_rate: '0.006' }],
      transfers: [{ pool: 'commodity', amount: '7000' }],
    });
    expect(sheet.notes).toContain(
      'They differ from those filed: commodity cost rate 0.5600 in place of 0.5720.',
    );
    expect(await closedFebruary(book)).toEqual(['-7000.00 -56000.00', '7000.00 -600.00']);
  });

  it('is a finding once its months are over, until the next rate is posted', async () => {
    const book = await ready();
    const { draft, file, approve } = steps(book);
    await draft({ months: '1' });
    await file();
    await approve();
    const told = async () =>
      (await book.findings('2025-03')).filter((each) => each.includes('still apply'));
    expect(await told()).toEqual([expect.stringMatching(/set for the months through 2025-02/)]);
    await book.add({ 'gas-rates': ['2025-03,commodity,O,0.6,0'] });
    expect(await told()).toEqual([]);
  });

  it('transfers nothing for a rate that stays', async () => {
    const book = await ready({ deadband_percent: '20' });
    const { draft, file, approve } = steps(book);
    await draft();
    await file();
    await approve();
    expect(await closedFebruary(book)).toEqual(['0.00 -50000.00', '0.00 0.00']);
  });

  it('takes its steps in order, and takes each back', async () => {
    const book = await ready();
    const { draft, file, approve, withdraw } = steps(book);
    const stage = async () => (await book.report('gas-rate-filings'))[0].stage;
    expect(await refusal(file())).toMatch(/has no draft/);
    await draft({ months: '6' });
    expect(await refusal(approve())).toMatch(/is still a draft/);
    await book.add(forecast(from, from, 63200));
    expect((await file()).warnings).toEqual([
      expect.stringMatching(/now gives commodity cost rate 0.5820 in place of 0.5720/),
    ]);
    expect(await refusal(draft())).toMatch(/is already filed/);
    expect(await refusal(approve(undefined, { approved_on: '2025-01-09' }))).toMatch(
      /before the filing/,
    );
    await approve();
    expect((await withdraw()).warnings).toEqual([expect.stringMatching(/stay in force/)]);
    expect(await stage()).toBe('filed');
    await approve();
    await withdraw();
    await withdraw();
    expect(await stage()).toBe('withdrawn');
    await draft();
    await book.verify();
  });

  it('does not take the rows of a withdrawn approval for those of the next', async () => {
    const book = await ready();
    const { draft, file, approve, withdraw } = steps(book);
    for (const step of [draft, file, approve, withdraw, withdraw]) await step();
    await draft({ deadband_percent: '20' });
    await file({ docket: 'D-2' });
    expect(await refusal(approve())).toMatch(/transfer 2025-02\/commodity is of a withdrawn/);
    await book.void('transfers', '2025-02/commodity');
    expect(await refusal(approve())).toMatch(/already posted with other values/);
    await book.run(
      'rate approve',
      { from, approved_on: '2025-01-28' },
      { correct: true, reason: 'Refiled' },
    );
    expect(await closedFebruary(book)).toEqual(['0.00 -50000.00', '0.00 0.00']);
  });

  it("is due by the book's own holidays, and by none of Ontario's", async () => {
    const book = await ready({ application_business_days: '10' });
    const due = async () => (await book.run('rate draft', { from: '2025-03' })).sheet.rows[0].due;
    // Monday 17 February is Family Day there, and Presidents' Day here.
    expect(await due()).toBe('2025-02-17');
    await book.post('holidays', [{ date: '2025-02-17', name: "Presidents' Day" }]);
    expect(await due()).toBe('2025-02-14');
    await book.verify();
  });
});
