import { contract, contractedBook, flatBook, indexPrice, invoice } from './flat-book';

const messagesOf = async (book, month?) => (await book.findings(month)).map((each) => each.message);

describe('the invoice that a contract gives', () => {
  test('is the energy at the index and the premium, with the toll and the demand charge', async () => {
    const book = await contractedBook();
    await book.post('purchases', [invoice('N-1', '2025-01', { commodity_cost: '268660' })]);
    expect(await book.checked('2025-01')).toEqual([
      {
        contract: 'K-1',
        supplier: 'North',
        status: 'differs',
        currency: 'CAD',
        energy: '76000.000',
        measure: 'GJ',
        expected: '278600.00',
        invoiced: '281260.00',
        difference: '2660.00',
        expected_gas: '266000.00',
        invoiced_gas: '268660.00',
        difference_gas: '2660.00',
        expected_tolls: '12600.00',
        invoiced_tolls: '12600.00',
        difference_tolls: '0.00',
      },
    ]);
    expect(await book.findings()).toMatchObject([
      {
        subject: 'K-1',
        keys: 'N-1',
        message:
          'Under K-1, for the gas of 2025-01, North has invoiced $281,260.00: $268,660.00 for gas and $12,600.00 for transportation, on N-1. The contract gives $278,600.00: $266,000.00 for gas (76,000 GJ at AECO 3.25 plus 0.25 CAD/GJ) and $12,600.00 for transportation (76,000 GJ at 0.1 CAD/GJ, and a demand charge of $5,000.00). That is $2,660.00, or 0.95%, too much.',
      },
    ]);
    expect(await book.report('contract-statement')).toMatchObject([
      { charge: 'Gas', expected: '266000.00', invoiced: '268660.00', difference: '2660.00' },
      { charge: 'Transportation', expected: '12600.00', difference: '0.00' },
    ]);
  });

  test('takes the energy that rows state, their own heat value, credit notes and empty capacity', async () => {
    const book = await contractedBook();
    const row = (reference, more) => ({ reference, month: '2025-01', supplier: 'NORTH', ...more });
    await book.post('purchases', [
      row('A', { energy_gj: '40000', heat_value: '41', commodity_cost: '140000' }),
      row('B', { volume_m3: '1000000', heat_value: '39', commodity_cost: '136500' }),
      row('C', { volume_m3: '-100000', commodity_cost: '-13300' }),
      row('D', {
        volume_m3: '0',
        commodity_cost: '0',
        transportation_cost: '12520',
        unutilized_demand: '900',
      }),
    ]);
    // 40,000 + 39,000 − 3,800 GJ, at 3.50 and at 0.10.
    expect(await book.checked('2025-01')).toMatchObject([
      {
        energy: '75200.000',
        expected_gas: '263200.00',
        expected_tolls: '12520.00',
        difference: '0.00',
      },
    ]);
    expect(await book.findings()).toEqual([]);
  });

  test('follows an amendment from its month, and ends with its term', async () => {
    const book = await contractedBook({ to: '2025-02' });
    await book.post('supply-contracts', [
      contract({ from: '2025-02', to: '2025-02', index: '', price: '4' }),
    ]);
    await book.post(
      'purchases',
      ['2025-01', '2025-02', '2025-03'].map((each) => invoice(each, each)),
    );
    const gasOf = async (month) => (await book.checked(month)).map((row) => row.expected_gas);
    expect([await gasOf('2025-01'), await gasOf('2025-02'), await gasOf('2025-03')]).toEqual([
      ['266000.00'],
      ['304000.00'],
      [],
    ]);
  });

  test('is in US dollars for MMBtu, whatever the exchange rate', async () => {
    const book = await flatBook();
    await book.post('supply-contracts', [
      contract({ unit: 'USD/MMBtu', index: 'Henry Hub', price: '-0.1' }),
    ]);
    await book.post('index-prices', [
      indexPrice('2025-01', '3.1', { index: 'Henry Hub', unit: 'USD/MMBtu' }),
    ]);
    const costs = { commodity_cost: '216102.27', transportation_cost: '12203.41' };
    await book.post('purchases', [
      invoice('U-1', '2025-01', { ...costs, currency: 'USD', fx_rate: '1.4' }),
    ]);
    // 76,000 ÷ 1.055056 is 72,034.0911 MMBtu.
    expect(await book.checked('2025-01')).toMatchObject([
      { currency: 'USD', energy: '72034.091', expected: '228305.68', difference: '0.00' },
    ]);
    expect(await book.findings()).toEqual([]);

    // The figures still agree, but the books now take them for Canadian dollars.
    await book.post('purchases', [invoice('U-1', '2025-01', costs)], {
      correct: true,
      reason: 'Oops',
    });
    expect(await book.checked('2025-01')).toMatchObject([{ status: 'other currency' }]);
    expect(await messagesOf(book)).toEqual([
      expect.stringMatching(/priced in USD, but U-1 is in CAD/),
    ]);
  });

  test('holds a foreign invoice to a Canadian contract as it was booked', async () => {
    const book = await contractedBook();
    const usd = {
      commodity_cost: '190000',
      transportation_cost: '9000',
      currency: 'USD',
      fx_rate: '1.4',
    };
    await book.post('purchases', [invoice('U-1', '2025-01', usd)]);
    expect(await book.checked('2025-01')).toMatchObject([
      { invoiced: '278600.00', status: 'agrees' },
    ]);
  });

  test('is the demand charge alone for a pipeline', async () => {
    const book = await flatBook();
    await book.post('supply-contracts', [
      contract({ supplier: 'Pipe', index: '', price: '0', toll: '', daily_quantity: '3000' }),
    ]);
    await book.run('post-estimates', { month: '2025-01' });
    expect(await book.checked('2025-01')).toMatchObject([{ energy: '0.000', invoiced: '5000.00' }]);
    await book.post('purchases', [
      invoice('N-1', '2025-01', {
        volume_m3: '20000',
        commodity_cost: '3000',
        transportation_cost: '0',
      }),
    ]);
    expect(
      (await book.report('review')).map(({ check, subject }) => `${check} ${subject}`),
    ).toEqual(['contract North']);
    expect(
      (await book.answer('contract-statement', { contract: 'K-1' })).sheet.notes.slice(0, 2),
    ).toEqual([
      'No invoice has come.',
      'What is shown as invoiced includes our own estimate, EST-K-1-2025-01.',
    ]);
  });
});

describe('findings', () => {
  // 0.05% of $278,600 is $139.30, and of a tenth of the gas, $16.18.
  test.each([
    [{ commodity_cost: '266139.30' }, 0],
    [{ commodity_cost: '266139.31' }, 1],
    [{ commodity_cost: '265860.69' }, 1],
    [{ commodity_cost: '265000', transportation_cost: '13600' }, 1],
    [{ volume_m3: '200000', commodity_cost: '26700', transportation_cost: '5760' }, 0],
    [{ volume_m3: '200000', commodity_cost: '26700.01', transportation_cost: '5760' }, 1],
  ])('a difference must pass both limits: %j', async (figures, count) => {
    const book = await contractedBook();
    await book.post('purchases', [invoice('N-1', '2025-01', figures)]);
    expect(await book.findings()).toHaveLength(count);
  });

  test('the limits are settings', async () => {
    const book = await contractedBook({}, { review_contract_percent: '1' });
    await book.post('purchases', [invoice('N-1', '2025-01', { commodity_cost: '268660' })]);
    expect(await book.findings()).toEqual([]);
  });

  // 76,000 GJ is 1.98% above 2,404 a day in January, and 2.02% above 2,403.
  test.each([
    ['2404', []],
    ['2403', [expect.stringMatching(/76,000 GJ in 2025-01.* 2\.0% above .* 31 days, 74,493 GJ/)]],
  ])('energy is held to a daily quantity of %s', async (daily_quantity, messages) => {
    const book = await contractedBook({ daily_quantity });
    await book.post('purchases', [invoice('N-1', '2025-01')]);
    expect(await messagesOf(book)).toEqual(messages);
  });

  test('a contract that is owed something needs a row, and a spot contract does not', async () => {
    const book = await contractedBook();
    await book.post('supply-contracts', [
      contract({ contract: 'FIRM', supplier: 'East', demand_charge: '', daily_quantity: '100' }),
      contract({ contract: 'SPOT', supplier: 'West', demand_charge: '' }),
    ]);
    expect(await messagesOf(book)).toEqual([
      expect.stringMatching(/^FIRM with East is for 3,100 GJ in 2025-01, and has no row/),
      expect.stringMatching(/^K-1 with North is for a demand charge of \$5,000.00/),
    ]);
  });

  test('a missing index price is named, and its invoice is checked once it comes', async () => {
    const book = await flatBook();
    await book.post('supply-contracts', [contract({ to: '2025-01' })]);
    await book.post('purchases', [invoice('N-1', '2025-01')]);
    expect(await book.findings()).toMatchObject([{ subject: 'AECO', kind: 'index-prices' }]);
    expect(await book.checked('2025-01')).toEqual([
      expect.not.objectContaining({ expected: '0.00' }),
    ]);
    await book.sellAndClose('2025-01');
    expect(await book.findings()).toEqual([]);
    await book.post('index-prices', [indexPrice('2025-01', '3.15')]);
    expect(await messagesOf(book)).toEqual([
      expect.stringMatching(/for the gas of 2025-01.* \$7,600.00, or 2.80%, too much/),
    ]);
  });

  test('taking up contracts does not reopen closed months', async () => {
    const book = await flatBook();
    await book.post('purchases', [invoice('N-1', '2025-01', { commodity_cost: '300000' })]);
    expect(await book.findings()).toEqual([]);
    await book.sellAndClose('2025-01');
    await book.post('supply-contracts', [contract()]);
    await book.post('index-prices', [indexPrice('2025-01'), indexPrice('2025-02')]);
    await book.post('purchases', [invoice('N-2', '2025-02')]);
    expect(await book.findings()).toEqual([]);
    expect(await book.checked('2025-01')).toMatchObject([{ difference: '34000.00' }]);
  });

  test('a correction to a closed month is checked in the open one', async () => {
    const book = await contractedBook({ to: '2025-01' });
    await book.post('purchases', [invoice('N-1', '2025-01')]);
    await book.sellAndClose('2025-01');
    const wrong = invoice('N-1', '2025-01', { commodity_cost: '266900' });
    await book.post('purchases', [wrong], { correct: true, reason: 'Rebilled' });
    expect(await messagesOf(book)).toEqual([
      expect.stringMatching(/^In 2025-01, after its close: Under K-1.* \$900.00/),
    ]);
  });

  test('purchases under no contract count by supplier, once they are material', async () => {
    const book = await contractedBook();
    const spot = (reference) =>
      invoice(reference, '2025-01', {
        supplier: 'Spot',
        volume_m3: '40000',
        commodity_cost: '6000',
        transportation_cost: '0',
      });
    await book.post('purchases', [invoice('N-1', '2025-01'), spot('S-1')]);
    expect(await book.findings()).toEqual([]);
    await book.post('purchases', [spot('S-2')]);
    expect(await book.findings()).toMatchObject([
      {
        subject: 'Spot',
        keys: 'S-1\nS-2',
        message: expect.stringMatching(/^\$12,000.00 from Spot/),
      },
    ]);
  });

  test('a supplier with two contracts must name one, in any spelling', async () => {
    const book = await contractedBook({ demand_charge: '' });
    await book.post('supply-contracts', [contract({ contract: 'K-2' })]);
    await book.post('purchases', [
      invoice('N-1', '2025-01', { contract: 'k-02' }),
      invoice('N-2', '2025-01', { volume_m3: '1999999' }),
    ]);
    expect(await book.checked('2025-01')).toMatchObject([{ contract: 'K-2', status: 'agrees' }]);
    expect(await messagesOf(book)).toEqual([
      expect.stringMatching(/on N-2.* has K-1 and K-2 in force/),
    ]);
  });

  test('a purchase that a later contract shows to be misnamed is found, however small', async () => {
    const book = await flatBook();
    const small = {
      supplier: 'South',
      contract: 'K-1',
      volume_m3: '100',
      commodity_cost: '15',
      transportation_cost: '0',
    };
    await book.post('purchases', [invoice('N-1', '2025-01'), invoice('S-1', '2025-01', small)]);
    await book.post('supply-contracts', [contract({ index: '', price: '3.5' })]);
    expect(await messagesOf(book)).toEqual([
      expect.stringMatching(/names K-1, which is with North/),
    ]);
  });

  test.each([
    ['supply-contracts', contract({ contract: 'K-2', supplier: 'East' })],
    ['index-prices', indexPrice('2025-01', '9')],
  ])('a change to %s withdraws a submission', async (kind, row) => {
    const book = await contractedBook();
    await book.post('purchases', [invoice('N-1', '2025-01')]);
    await book.post('deliveries', [
      { month: '2025-01', rate_class: 'A', service: 'sales', volume_m3: '2000000' },
    ]);
    await book.run('submit', { month: '2025-01' });
    await book.post(kind, [row]);
    expect((await book.status()).envelope.stage).toBe('withdrawn');
  });
});
