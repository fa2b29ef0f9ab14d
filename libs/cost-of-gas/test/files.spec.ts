import { qramInMemory } from '../../../test/support/memory-book';
import { ONTARIO } from '../../../test/support/ontario';
import { csv, file, freshQram } from '../../../test/support/qram';
import { CLAUSE, QRAM } from './clause-book';

describe('a file', () => {
  /** The stored row of a file with one. */
  async function imported(settings, name, ...lines) {
    const qram = qramInMemory();
    await qram.ok('open', file('book.yaml', JSON.stringify({ id: 'b', ...CLAUSE, ...settings })));
    const result = await qram('import', csv(name, ...lines));
    const row = qram.ledger.history.events.find(({ fact }) => fact);
    return { ...result, fact: row?.fact, booked: row?.entries?.[0].lines[0].amount };
  }
  const purchase = (settings, heading, cells) =>
    imported(
      settings,
      'invoices.csv',
      `Invoice,Month,Vendor,${heading}`,
      `A-1,2025-01,Ridge,${cells}`,
    );

  it.each([
    [{}, 'Therms', '1000', '1000.000'],
    [{}, 'Quantity', '1000', '1000.000'],
    [{}, 'Quantity (Dth)', '100.5', '1005.000'],
    [{}, 'energy_gj', '105.5056', '1000.000'],
    [{ heat_value: '1037' }, 'Quantity (Mcf)', '100', '1037.000'],
    [{ heat_value: '1.037' }, 'Ccf', '1000', '1037.000'],
    [{ heat_value: '1037' }, 'Volume (Ccf),Btu factor', '1000,1.025', '1025.000'],
    [{ unit: 'mcf', heat_value: '1025' }, 'Quantity (MMBtu)', '205', '200.000'],
    [{ unit: 'ccf' }, 'Mcf', '7.5', '75.000'],
    [{ unit: 'gj', currency: 'CAD', heat_value: '38' }, 'volume_m3', '1000', '38.000'],
    [{ unit: 'm3', currency: 'CAD', heat_value: '40' }, 'energy_gj', '100', '2500.000'],
  ])('in a book of %j has %s read in its unit', async (settings, heading, cells, quantity) => {
    const { fact, stderr } = await purchase(settings, `Commodity cost,${heading}`, `500,${cells}`);
    expect(fact?.quantity ?? stderr).toBe(quantity);
  });

  it('is never taken for a table of the other mechanism that it is not named for', async () => {
    const { stderr } = await imported({}, 'cost-forecast.csv', 'Month,Gas', '2025-01,5');
    expect(stderr).toMatch(/cost-forecast needs/);
    expect(stderr).not.toMatch(ONTARIO);
    expect((await imported({}, 'notes.csv', 'a,b', '1,2')).stderr).not.toMatch(ONTARIO);
    const qram = { ...QRAM, mechanism: undefined, currency: undefined, unit: undefined };
    const { fact } = await imported(
      qram,
      'march.csv',
      'month,closing_m3,injected,withdrawn',
      '2025-01,7,9,2',
    );
    expect(fact).toEqual({ month: '2025-01', closing_m3: '7.000' });
  });

  it.each(['22000', '0'])(
    'has a row with a blank figure, beside %s, refused and not taken for a subtotal',
    async (other) => {
      const rows = ['month,injected,withdrawn', `2025-01,,${other}`, '2025-02,0,22000'];
      expect((await imported({}, 'storage-moves.csv', ...rows)).stderr).toMatch(
        /1 fault.*\n.*row 2, column injected: A value is needed/,
      );
    },
  );

  it('is refused if no heat value converts it', async () => {
    const { stderr } = await purchase({}, 'Commodity cost,Quantity (Mcf)', '500,100');
    expect(stderr).toMatch(
      /This is in Mcf, the book is in therms, and no heat value converts them/,
    );
  });

  it('is refused if a volume does not say that it is in therms', async () => {
    const { stderr } = await purchase({ heat_value: '1037' }, 'Commodity cost,Volume', '500,100');
    expect(stderr).toMatch(/does not say its unit.*like "volume \(therms\)"/);
    const { fact } = await purchase({}, 'Commodity cost,volume (therms)', '500,100');
    expect(fact.quantity).toBe('100.000');
  });

  const IN_MCF = { unit: 'mcf', heat_value: '1025' };

  it.each([
    [
      'storage-moves',
      'Injected (Dth),Withdrawn (Dth)',
      '205,41',
      { injected: '200.000', withdrawn: '40.000' },
    ],
    [
      'storage-moves',
      'Injections (Mcf),Withdrawals (therms)',
      '7,410',
      { injected: '7.000', withdrawn: '40.000' },
    ],
    [
      'storage-moves',
      'Injected (Dth),Withdrawn,Heat value',
      '208,0,1040',
      { injected: '200.000', withdrawn: '0.000' },
    ],
    [
      'volume-forecast',
      'Rate class,Service,Quantity (Dth)',
      'R,sales,205',
      { quantity: '200.000' },
    ],
    [
      'unbilled',
      'Rate class,Service,Unbilled (therms)',
      'R,sales,2050',
      { unbilled_quantity: '200.000' },
    ],
    ['gas-uses', 'Use,Dth', 'company-use,205', { quantity: '200.000' }],
  ])('of %s has %s converted by the heat value', async (kind, headings, cells, quantities) => {
    const { fact, stderr } = await imported(
      IN_MCF,
      `${kind}.csv`,
      `Month,${headings}`,
      `2025-01,${cells}`,
    );
    expect(fact ?? stderr).toMatchObject(quantities);
  });

  it.each([
    ['Injected (Dth)', '205', /needs the column withdrawn or withdrawn_dth/],
    ['Injected (Dth),Withdrawn (Dth)', '205,', /Withdrawn \(Dth\): A value is needed/],
    ['injected,withdrawn,withdrawn_dth', '0,40,410', /Clear one|one of/],
  ])('of storage moves under %s with %s is refused', async (headings, cells, said) => {
    const lines = [`Month,${headings}`, `2025-01,${cells}`];
    expect((await imported(IN_MCF, 'storage-moves.csv', ...lines)).stderr).toMatch(said);
  });

  it.each([
    ['deliveries', [], '205.000'],
    ['volume-forecast', [], '205.000'],
    ['deliveries', ['Sum of Dth'], '200.000'],
    ['volume-forecast', ['Forecast in Dth'], '200.000'],
  ])('of %s may have its months across, under %j', async (kind, title, quantity) => {
    const lines = [...title, 'Rate class,Service,Jan 2025,Feb 2025', 'R,Sales,205,410'];
    const { fact, stderr } = await imported(IN_MCF, `${kind}.csv`, ...lines);
    expect(fact ?? stderr).toMatchObject({ month: '2025-01', quantity });
  });

  it('that a register gave comes back unchanged, with its figures in both units', async () => {
    const qram = await freshQram();
    await qram.ok('open', file('book.yaml', JSON.stringify({ id: 'b', ...CLAUSE, ...IN_MCF })));
    await qram.ok(
      'import',
      csv('storage-moves.csv', 'month,injected_dth,withdrawn_dth', '2025-01,205,41'),
    );
    const { stdout } = await qram.ok(
      'report',
      'register',
      '--kind',
      'storage-moves',
      '--format',
      'csv',
    );
    const again = (text) =>
      qram('import', file('storage-moves.csv', text), '--dry-run', '--format', 'csv');
    expect((await again(stdout)).stdout).toMatch(/2025-01,unchanged/);
    expect((await again(stdout.replace('40.000', '45.000'))).stderr).toContain(
      'withdrawn_dth is filled too, and gives 40.000',
    );
  });

  it('has one spelling of a pool in the mapping to the general ledger', async () => {
    const lines = ['Account,Pool,GL account', '191.100,Demand,1910-2'];
    const { fact } = await imported(
      { pools: ['commodity', 'demand'] },
      'gl-accounts.csv',
      ...lines,
    );
    expect(fact.component).toBe('demand');
  });

  it('converts meter readings by the heat value too', async () => {
    const { fact } = await imported(
      { heat_value: '1030' },
      'billed.csv',
      'Month,Rate class,Service,Ccf',
      '2025-01,R,Sales,200',
    );
    expect(fact.quantity).toBe('206.000');
  });

  it.each([
    ['Commodity cost (USD)', '500', '500.00'],
    ['Commodity cost', 'US$500', '500.00'],
    ['Commodity cost,Currency', '500,USD', '500.00'],
    ['Commodity cost,Currency,Exchange rate', '500,CAD,0.72', '360.00'],
  ])('under %s is booked in US dollars', async (heading, cells, amount) => {
    const { booked, stderr } = await purchase({}, `Quantity,${heading}`, `1000,${cells}`);
    expect([booked, /Warning/.test(stderr)]).toEqual([amount, false]);
  });

  it.each([
    ['Commodity cost (CAD)', '500', /in CAD, so the row needs an exchange rate.*US dollars/s],
    ['Commodity cost,Remarks', '500,Billed in Canadian dollars', /foreign currency/],
    ['Commodity cost,Currency,Exchange rate', '500,USD,1.35', /in USD already/],
    ['Commodity cost,Currency,Exchange rate', '500,CAD,1.39', /USD per CAD/],
  ])('under %s with %s is questioned', async (heading, cells, said) => {
    expect(
      (await purchase({ strict_imports: true }, `Quantity,${heading}`, `1000,${cells}`)).stderr,
    ).toMatch(said);
  });

  it('warns of a transfer with the wrong sign as it is posted', async () => {
    const opening = { opening: { deferral: { commodity: '900' } } };
    const transfer = (amount) =>
      imported(
        opening,
        'transfers.csv',
        'month,pool,order,amount',
        `2025-01,commodity,O,${amount}`,
      );
    expect((await transfer('-900')).stderr).toContain('is from a commodity deferral of $900.00');
    expect((await transfer('900')).stderr).not.toContain('Warning');
  });

  it.each(['Pool', 'component'])('has a control balance split by its %s', async (heading) => {
    const balance = (pool) =>
      imported(
        {},
        'control-balances.csv',
        `Month,Account,${heading},Balance`,
        `2025-01,191.100,${pool},5`,
      );
    expect((await balance('Commodity')).fact).toMatchObject({ component: 'commodity' });
    expect((await balance('Demand')).stderr).toContain(
      'This is not a pool. Use one of: commodity.',
    );
  });

  it('has rates in cents or for each Dth converted', async () => {
    const header = 'Effective,Pool,Order,Cost rate (¢/therm),Adjustment rate ($/Dth)';
    const { fact } = await imported({}, 'rates.csv', header, '2025-01,Commodity,O,47.8,-0.333');
    expect(fact).toMatchObject({
      pool: 'commodity',
      cost_rate: '0.478',
      adjustment_rate: '-0.0333',
    });
  });
});
