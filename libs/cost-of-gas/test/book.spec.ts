import { booksOnTheBus, refusal } from '../../../test/support/bus';
import { bookInMemory, qramInMemory } from '../../../test/support/memory-book';
import { ONTARIO } from '../../../test/support/ontario';
import { csv, file, freshQram } from '../../../test/support/qram';
import { CLAUSE, clauseBook, january, usualMonth } from './clause-book';

const openBook = booksOnTheBus();

const QRAM = { first_month: '2025-01', heat_value: '38', rate_classes: ['R'] };

describe('the other mechanism', () => {
  it.each([
    { clearing: 'rolling' },
    { pgva: true },
    { storage: false },
    { payers: { commodity: ['sales'] } },
    { review_rider_billing_percent: '2' },
    { opening: { utility_price: '150' } },
    { accounts: { pgva_principal: '179' } },
  ])('has %j refused in a book with a clause', async (setting) => {
    expect((await refusal(clauseBook(setting))).split('\n').slice(1)).toEqual([
      expect.stringMatching(/^This is a setting of the mechanism qram/),
    ]);
  });

  it.each([
    { currency: 'USD' },
    { unit: 'therm' },
    { pools: ['a'] },
    { cap: '1' },
    { opening: { deferral: { a: '1' } } },
  ])('has %j refused in a QRAM book', async (setting) => {
    expect((await refusal(bookInMemory({ ...QRAM, ...setting }))).split('\n').slice(1)).toEqual([
      expect.stringMatching(/^This is a setting of a cost-of-gas clause/),
    ]);
  });

  it('has its tables, reports and commands refused, with the reason', async () => {
    const [clause, qram] = [await clauseBook(), await bookInMemory(QRAM)];
    const price = { effective: '2025-01', order: 'O', utility_price: '150' };
    expect(await refusal(clause.post('prices', [price]))).toMatch(
      /has a cost-of-gas clause.*takes no prices/,
    );
    expect(await refusal(clause.report('continuity'))).toMatch(
      /has a cost-of-gas clause.*no report continuity/,
    );
    expect(await refusal(clause.trueUp('2025'))).toMatch(/has a cost-of-gas clause/);
    const moves = { month: '2025-01', injected: '1', withdrawn: '0' };
    expect(await refusal(qram.post('storage-moves', [moves]))).toMatch(
      /mechanism qram.*takes no storage-moves/,
    );
    expect(await refusal(qram.report('gas-rate'))).toMatch(/mechanism qram.*no cost-of-gas rate/);
    expect((await qram.report('reports')).map(({ report }) => report).join()).not.toMatch(
      /gas-cost-continuity|gas-rate/,
    );
  });
});

test.each([
  [{ currency: undefined, unit: undefined }, /A value is needed.*\n.*A value is needed/],
  [{ pools: ['gas', 'Gas'] }, /listed twice/],
  [{ pools: ['a/b'] }, /cannot be the name of a pool/],
  [{ opening: { deferral: { demand: '1' } } }, /no such key/],
  [{ opening: { storage: { quantity: '5' } } }, /both a quantity and a cost/],
  [{ heat_value: '5' }, /not a heat value/],
])('%j does not open', async (settings, problem) => {
  expect(await refusal(clauseBook(settings))).toMatch(problem);
});

test('the mechanism, the currency, the unit and the pools are fixed, and the rest is not', async () => {
  const book = await january();
  for (const setting of [
    { mechanism: 'qram' },
    { currency: 'CAD' },
    { unit: 'dth' },
    { pools: ['gas'] },
  ])
    expect(await refusal(book.amend(setting, '2025-02'))).toMatch(/fixed when the book opened/);
  await book.amend(
    { cap: '0.1', accounts: { gas_deferral: '191.5' }, heat_value: '1030' },
    '2025-02',
  );
  await book.add(usualMonth('2025-02'));
  await book.close('2025-02');
  const balances = await book.report('trial-balance');
  expect(balances.find(({ account }) => account === '191.5').balance).toBe('14400.00');
  await book.verify();
});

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

describe('the review', () => {
  it("speaks in the book's unit, and holds gas against its own pool's rate", async () => {
    const book = await january({ pools: ['commodity', 'demand'] });
    await book.add({
      'gas-rates': ['2025-01,demand,O,0.3,0', '2025-02,commodity,O,5,0'],
      purchases: ['T-1,2025-01,Pipe,0,0,30000', 'W,2025-01,Wells,100,500'],
      transfers: ['2025-01,demand,O,-50'],
    });
    expect(await book.findings('2025-01')).toEqual([
      'unit-cost: W from Wells costs $500.00 for 100 therms. That is 5.0000 $/therm, against a cost rate of 0.5000 $/therm. Check the units.',
      expect.stringMatching(/^lost-gas: In 2025-01, 4,100 therms of gas was lost/),
      expect.stringMatching(
        /^pool: The transfer of \(\$50.00\) is from a demand deferral of \$0.00/,
      ),
    ]);
    await book.add(usualMonth('2025-02'));
    expect(await book.findings('2025-02')).toEqual(
      expect.arrayContaining([
        expect.stringMatching(
          /^rate: The rates come to 5.3000 \$\/therm, which is 563% above the last, 0.8000/,
        ),
        expect.stringMatching(
          /^pool: Purchases bring \$0.00 to the pool demand, against \$30,000.00 last month/,
        ),
      ]),
    );
  });

  it.each([
    [{}, 'USD/Dth', '5.5', '10400.000'],
    [{}, '$/therm', '0.55', '104000.000'],
    [{ unit: 'ccf', heat_value: '1040' }, 'USD/MMBtu', '5.288461538462', '10816.000'],
  ])('in a book of %j checks a contract in %s', async (settings, unit, price, energy) => {
    const book = await january(settings);
    await book.post('supply-contracts', [
      { contract: 'R-1', from: '2025-01', to: '2025-12', supplier: 'Ridge', unit, price },
    ]);
    expect(await book.report('invoice-check')).toMatchObject([
      { status: 'agrees', currency: 'USD', energy, expected: '57200.00' },
    ]);
  });

  it("proposes a contract's estimate in the book's unit and currency", async () => {
    const book = await january();
    const terms = {
      from: '2025-01',
      to: '2025-12',
      unit: 'USD/MMBtu',
      price: '3',
      daily_quantity: '10',
    };
    await book.post('supply-contracts', [{ contract: 'W-1', supplier: 'Wells', ...terms }]);
    await book.run('post-estimates', { month: '2025-01' });
    expect(await book.report('estimates')).toMatchObject([
      { estimated_quantity: '3100.000', estimated: '930.00' },
    ]);
  });

  it('converts every open row again under a new heat value, and keeps the energy of an estimate', async () => {
    const book = await clauseBook({ unit: 'mcf', heat_value: '1000' }, openBook);
    const stream = { month: '2025-02', rate_class: 'R', service: 'sales', energy_dth: '1250' };
    await book.post('volume-forecast', [stream]);
    await book.post('unbilled', [stream]);
    await book.post('storage-moves', [{ month: '2025-02', injected: '7', withdrawn_dth: '1250' }]);
    const terms = {
      from: '2025-02',
      to: '2025-12',
      unit: 'USD/MMBtu',
      price: '3',
      daily_quantity: '10',
    };
    await book.post('supply-contracts', [{ contract: 'W-1', supplier: 'Wells', ...terms }]);
    await book.run('post-estimates', { month: '2025-02' });
    await book.amend({ heat_value: '1250' }, '2025-02');
    const rowOf = async (kind) => (await book.report('register', { kind }))[0];
    expect(await rowOf('volume-forecast')).toMatchObject({ quantity: '1000.000' });
    expect(await rowOf('unbilled')).toMatchObject({ unbilled_quantity: '1000.000' });
    expect(await rowOf('storage-moves')).toMatchObject({
      injected: '7.000',
      withdrawn: '1000.000',
    });
    expect(await rowOf('purchases')).toMatchObject({ quantity: '224.000' });
    expect(await book.report('invoice-check', { month: '2025-02' })).toMatchObject([
      { energy: '280.000', difference: '0.00' },
    ]);
    await book.verify();
  });

  it("tells when an earlier estimate's invoice skews the cost of injected gas", async () => {
    const book = await january();
    await book.add({
      purchases: [
        'E,2025-01,Wells,10000,4000,0,yes',
        'I,2025-02,Wells,10000,3000,0,,E',
        'P,2025-02,Ridge,2000,800',
      ],
      deliveries: ['2025-02,R,sales,1000'],
      'storage-moves': ['2025-02,1000,0'],
    });
    const told = async () =>
      (await book.findings('2025-02')).filter((each) => /^storage/.test(each));
    // (800 + 3,000 − 4,000) ÷ 2,000, against 800 ÷ 2,000.
    expect(await told()).toEqual([
      expect.stringMatching(
        /injected at -?\(?0.1000.*\(\$1,000.00\) by which.*own gas cost 0.4000/,
      ),
    ]);
    await book.add({ purchases: ['Q,2025-02,Ridge,98000,39200'] });
    expect(await told()).toEqual([]);
  });

  it('holds a pipeline in a book of one pool against its own charges', async () => {
    const book = await january();
    const told = async (month, charge) => {
      await book.add({ purchases: [`T-${month},${month},Pipe,0,0,${charge}`] });
      return (await book.findings(month)).filter((each) => each.includes('Pipe costs'));
    };
    await told('2025-01', 11000);
    await book.add(usualMonth('2025-02'));
    expect(await told('2025-02', 11200)).toEqual([]);
    await book.add(usualMonth('2025-03'));
    expect(await told('2025-03', 22400)).toEqual([
      expect.stringMatching(/At its charges of last month, it would cost \$11,200.00/),
    ]);
  });

  it('ties out by pool', async () => {
    const book = await january({ pools: ['commodity', 'demand'] });
    await book.add({ 'gas-rates': ['2025-01,demand,O,0.01,0'] });
    const balance = (component, balance) => ({
      month: '2025-01',
      account: '191.100+191.110',
      component,
      balance,
    });
    await book.post('control-balances', [balance('Commodity', '7200'), balance('Demand', '-900')]);
    expect((await book.report('tie-out')).map(({ difference }) => difference)).toEqual([
      '0.00',
      '100.00',
    ]);
  });
});
