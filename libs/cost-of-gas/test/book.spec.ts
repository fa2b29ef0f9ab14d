import { booksOnTheBus, refusal } from '../../../test/support/bus';
import { bookInMemory } from '../../../test/support/memory-book';
import { QRAM, clauseBook, january, usualMonth } from './clause-book';

const openBook = booksOnTheBus();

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

const WELLS = {
  contract: 'W-1',
  supplier: 'Wells',
  from: '2025-01',
  to: '2025-12',
  unit: 'USD/MMBtu',
  price: '3',
  daily_quantity: '10',
};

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
    await book.post('supply-contracts', [WELLS]);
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
    await book.post('supply-contracts', [WELLS]);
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
