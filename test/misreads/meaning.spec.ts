import { utils, write } from '@e965/xlsx';
import { file } from '../support/qram';
import { PURCHASES, sample, shown, smallBook } from './importing';

let book;
beforeAll(async () => (book = await smallBook()));

const ROW = 'B-1,2013-05,Prairie Gas,100000,13000.00';
const withColumn = (heading, value) => [`${PURCHASES},${heading}`, `${ROW},${value}`];
const ADJUSTMENTS = 'reference,month,type,amount';
const QUOTES = 'trade_date,index,delivery_month';
const RIDER = [
  'order,from,to,rate_class,commodity,transportation,load_balancing',
  'EB-1,2013-07,2013-12,1,0.012,0,0',
];

function workbook(rows, name = 'May') {
  const sheets = utils.book_new(utils.aoa_to_sheet(rows), name);
  return file('in.xlsx', write(sheets, { type: 'buffer', bookType: 'xlsx' }));
}
const formatted = (volume, cost) =>
  workbook([PURCHASES.split(','), ['B-1', '2013-05', 'Prairie Gas', volume, cost]]);
const cell = (v, z) => ({ t: 'n', v, z });

describe('a foreign currency needs an exchange rate', () => {
  test.each([
    ['a column', () => sample('purchases-currency-column.csv'), /row 3, column Currency: "USD"/],
    ['number formats', () => sample('purchases-usd-format.xlsx'), /row 3.*USD.*\n.*row 4.*USD/],
    ['a format of euros', () => formatted(5, cell(1, '#,##0.00\\ [$€-40C]')), /EUR/],
    ['a heading', () => [`${PURCHASES} (US$)`, ROW], /USD/],
    ['a name', () => [`${PURCHASES}_usd`, ROW], /USD/],
    ['the cell', () => [PURCHASES, ROW.replace('13000.00', '13000.00 USD')], /USD/],
    ['a column of any name', () => withColumn('Paid in', 'USD'), /--ignore paid-in/],
    ['a column with no name', () => withColumn('', 'US$'), /--ignore column-f/],
    ['a remark', () => withColumn('Notes', 'Billed in US dollars'), /--ignore notes/],
    ['a flag', () => withColumn('USD?', 'Y'), /--ignore usd/],
  ])('in %s', async (_, input, place) => {
    const message = await book.refused(input());
    expect(message).toMatch(place);
    expect(message).toMatch(/needs an exchange rate/);
  });

  test('in a title, a footnote, a sheet’s name or a mapped heading', async () => {
    expect(await book.refused(['All amounts in U.S. dollars', PURCHASES, ROW])).toMatch(
      /row 1.*a currency.*--ignore row-1/,
    );
    expect(await book.refused([PURCHASES, ROW, 'Note: amounts in USD'])).toMatch(
      /row 3.*a currency/,
    );
    const sheet = workbook([PURCHASES.split(','), ROW.split(',')], 'USD invoices');
    expect(await book.refused(sheet)).toMatch(/--ignore sheet-name/);
    expect(await book.facts(sheet, '--ignore', 'sheet-name')).toHaveLength(1);
    const map = file('map.yaml', 'columns: { Amount USD: commodity_cost }');
    const theirs = [PURCHASES.replace('commodity_cost', 'Amount USD'), ROW];
    expect(await book.refused(theirs, '--map', map)).toMatch(/needs an exchange rate/);
  });

  test('which is then applied', async () => {
    for (const input of [
      sample('purchases-exchange-rate-column.csv'),
      [`${PURCHASES} (USD),fx_rate`, `${ROW},1.35`],
      ['In US dollars', ...withColumn('FX', '1.35')],
    ])
      expect(await book.facts(input)).toMatchObject([
        { fx_rate: '1.35', commodity_cost: '13000.00' },
      ]);
  });

  test.each([
    [withColumn('Currency,fx_rate', 'CAD,1.35'), /would convert it again/],
    [[`${PURCHASES} (USD),transportation_cost (CAD),fx_rate`, `${ROW},5,1.35`], /one currency/],
    [withColumn('fx_rate,Exchange rate', ',1.35'), /would not be applied/],
    [withColumn('fx_rate (USD/CAD)', '0.74'), /may not be dollars of the book/],
    [[`${ADJUSTMENTS},Ccy`, 'K-1,2013-05,balancing-fee,5,USD'], /takes no exchange rate/],
    [
      ['month,index_price (US$/10³m³),nova_toll,fuel_cost', '2013-06,1,1,1'],
      /takes no exchange rate/,
    ],
    [
      [`${QUOTES},Price (USD),unit`, '2013-10-24,Empress,2013-12,3.5,CAD/GJ'],
      /also said to be in CAD/,
    ],
  ])('and a rate that does not suit is refused, case %#', async (input, fault) => {
    expect(await book.refused(input)).toMatch(fault);
  });
});

describe('debits and credits', () => {
  test.each(['adjustments-drcr-column.csv', 'adjustments-debit-credit.csv'])('%s', async (name) => {
    expect(shown(await book.facts(sample(name)), 'amount')).toEqual(['8000.00', '-3000.00']);
  });

  test('refer to the PGVA, whatever the type’s own sign', async () => {
    const rows = [
      'K-1,2013-05,penalty-revenue,2500.00 CR',
      'K-2,2013-05,penalty-revenue,400.00 Dr',
    ];
    expect(shown(await book.facts([ADJUSTMENTS, ...rows]), 'amount')).toEqual([
      '2500.00',
      '-400.00',
    ]);
    const format = '#,##0.00" DR";#,##0.00" CR"';
    const sheet = workbook([
      ADJUSTMENTS.split(','),
      ['K-1', '2013-05', 'penalty-revenue', cell(-2500, format)],
    ]);
    expect(shown(await book.facts(sheet), 'amount')).toEqual(['2500.00']);
  });

  test('may be totalled by side or net', async () => {
    const rows = [
      `${ADJUSTMENTS},D/C`,
      'K-1,2013-05,balancing-fee,8000,D',
      'K-2,2013-05,balancing-fee,3000,C',
    ];
    expect(await book.facts([...rows, 'Total,,,5000,D'])).toHaveLength(2);
    expect(await book.refused([...rows, 'Total,,,5001,D'])).toMatch(/differs from this total/);
  });

  const LIST = 'reference,month,supplier,volume_m3,Debit,Credit';
  test('of a vendor list are settled by the side that brings gas', async () => {
    for (const [invoice, note] of [
      [',13000', '1250.75,'],
      ['13000,', ',1250.75'],
    ]) {
      const facts = await book.facts([
        LIST,
        `B-1,2013-05,P,100000,${invoice}`,
        `B-2,2013-05,P,0,${note}`,
      ]);
      expect(shown(facts, 'commodity_cost')).toEqual(['13000.00', '-1250.75']);
    }
  });

  test('or else by the user', async () => {
    const list = [LIST, 'B-1,2013-05,P,100000,,13000', 'B-2,2013-05,P,10000,1300,'];
    expect(await book.refused(list)).toMatch(/--invoices debit or --invoices credit/);
    expect(
      shown(await book.facts(list, '--invoices', 'credit'), 'volume_m3', 'commodity_cost'),
    ).toEqual(['100000.000 13000.00', '-10000.000 -1300.00']);
  });

  test('a credit memo is negative, however it is written', async () => {
    for (const figures of ['1000,130.00', '-1000,-130.00']) {
      const facts = await book.facts([
        `${PURCHASES},Document Type`,
        `B-1,2013-05,P,${figures},Credit Memo`,
      ]);
      expect(shown(facts, 'volume_m3', 'commodity_cost')).toEqual(['-1000.000 -130.00']);
    }
  });

  test('a list that shows its invoices as negative is turned when the user says so', async () => {
    const list = [
      `${PURCHASES},Type`,
      'B-1,2013-05,P,100000,-13000,Invoice',
      'B-2,2013-05,P,0,50,Credit note',
    ];
    expect(await book.refused(list)).toMatch(/This invoice is negative/);
    expect(shown(await book.facts(list, '--invoices', 'credit'), 'commodity_cost')).toEqual([
      '13000.00',
      '-50.00',
    ]);
  });

  test.each([
    [[`${ADJUSTMENTS},Dr/Cr`, 'K-1,2013-05,balancing-fee,-5,DR'], /says debit, but/],
    [[`${ADJUSTMENTS},`, 'K-1,2013-05,balancing-fee,5,CR'], /goes the other way/],
    [[`${ADJUSTMENTS},Sign`, 'K-1,2013-05,balancing-fee,5,-'], /goes the other way/],
    [['reference,month,type,Debit,Credit', 'K-1,2013-05,balancing-fee,5,3'], /has an amount too/],
    [['reference,month,type,Debit,Credit', 'K-1,2013-05,balancing-fee,,-3'], /either side/],
    [[`${RIDER[0]},Dr/Cr`, `${RIDER[1]},CR`], /goes the other way/],
    [[RIDER[0], RIDER[1].replace('0.012', '0.012 CR')], /which way is negative/],
    [
      ['month,rate_class,service,reference,volume_m3,Type', '2013-05,1,sales,R,5,Credit'],
      /goes the other way/,
    ],
    [withColumn('Notes', 'Credit note for April'), /goes the other way/],
    [withColumn('Doc type', 'ZX'), /type of document that is not known/],
    [['Credit notes', PURCHASES, ROW], /goes the other way/],
    [['Credits are shown as positive', PURCHASES, ROW], /signs another meaning/],
  ])('are refused where they cannot be applied, case %#', async (input, fault) => {
    expect(await book.refused(input)).toMatch(fault);
  });

  test('a format that turns the sign is refused', async () => {
    expect(await book.refused(formatted(5, cell(130, '(#,##0.00);#,##0.00')))).toMatch(
      /format shows this as "\(130\)"/,
    );
    const plain = formatted(
      0,
      cell(-130, '_("$"* #,##0.00_);_("$"* \\(#,##0.00\\);_("$"* "-"??_);_(@_)'),
    );
    expect(await book.facts(plain)).toMatchObject([{ commodity_cost: '-130.00' }]);
  });
});

describe('units and scales', () => {
  // 1 MMBtu = 1.055056 GJ and 1 ft³ = 0.3048³ m³.
  test.each([
    ['energy_mmbtu', '10000', { energy_gj: '10550.56' }],
    ['Volume (Dth)', '10000', { energy_gj: '10550.56' }],
    ['Therms', '10000', { energy_gj: '1055.056' }],
    ['volume_mcf', '1000', { volume_m3: '28316.847' }],
    ['Volume (Ccf)', '1000', { volume_m3: '2831.685' }],
    ['Volume in MMcf', '2', { volume_m3: '56633.693' }],
    ['Quantity,UoM', '10000,MMBtu', { energy_gj: '10550.56' }],
    ['Volume,Unit', '2,10³m³', { volume_m3: '2000.000' }],
    ['volume_m3,Unit', '2 m³,M3', { volume_m3: '2.000' }],
    ['volume_m3 (000s)', '2', { volume_m3: '2000.000' }],
  ])('%s converts', async (heading, figure, expected) => {
    const input = [
      `reference,month,supplier,commodity_cost,${heading}`,
      `B-1,2013-05,P,41000,${figure}`,
    ];
    expect(await book.facts(input)).toMatchObject([expected]);
  });

  test('of prices convert too', async () => {
    expect(await book.facts(sample('purchases-mmbtu.csv'))).toMatchObject([
      { energy_gj: '10550.56' },
    ]);
    expect(await book.facts(sample('quotes-cents-heading.csv'))).toMatchObject([
      { price: '3.5057' },
    ]);
    expect(await book.facts([`${RIDER[0]},Unit`, `${RIDER[1]},$/m³`])).toMatchObject([
      { commodity: '1.2000' },
    ]);
    const price = ['effective,order,utility_price ($/Mcf)', '2013-07,EB-1,5.6633693184'];
    expect(await book.facts(price)).toMatchObject([{ utility_price: '200.000' }]);
  });

  test('a rate’s heading must suit each row’s own unit', async () => {
    expect(await book.refused(sample('handbook-rate-dollars.csv'))).toMatch(
      /1 fault.*\n.*row 3.*does not suit this row/,
    );
    const rows = [
      'handbook,effective,rate_class,charge,component,per,Rate ($)',
      'v,2025-01,R,Delivery,delivery,m3,0.12',
      'v,2025-01,R,Customer,customer,month,21.50',
    ];
    expect(shown(await book.facts(rows), 'rate')).toEqual(['12.0000', '21.5000']);
  });

  test.each([
    [() => withColumn('Unit', 'GJ'), /says GJ, but volume_m3 is in m³/],
    [() => withColumn('Basis', 'Mcf'), /says Mcf/],
    [() => withColumn('Notes', 'Volume is in MMBtu'), /says MMBtu/],
    [() => withColumn('UoM', 'L'), /unit that is not known/],
    [() => withColumn('Scale', '1000'), /a scale/],
    [() => withColumn('Notes', 'Amounts in $000'), /a scale/],
    [() => [PURCHASES, 'B-1,2013-05,P,5 Mcf,1'], /is in Mcf, but the column is in m³/],
    [() => formatted(cell(5, '#,##0 "GJ"'), 1), /is in GJ/],
    [() => formatted(5, cell(13, '0.0"k"')), /format shows this as "13k"/],
    [() => ['Volumes in 10³m³', PURCHASES, ROW], /gives a unit/],
    [() => ['Volumes in thousands', 'month,closing_m3', '2013-06,5'], /gives a scale/],
    [() => ['$000', `${PURCHASES} ($000),transportation_cost`, `${ROW},5`], /gives a scale/],
    [() => ['Rates in $/m³', ...RIDER], /gives a unit/],
    [() => [RIDER[0], RIDER[1].replace('0.012', '$0.012')], /is in \$, but the column is in ¢\/m³/],
    [() => ['effective,order,utility_price (¢/m³)', '2013-07,EB-1,$189.21'], /is in \$/],
    [
      () => [`${QUOTES},Price ($/GJ),unit,fx_rate`, '2013-10-24,NYMEX,2013-12,3.5,USD/MMBtu,1.04'],
      /does not suit/,
    ],
    [() => [PURCHASES.replace('volume_m3', 'volume_litres'), ROW], /Convert them first/],
  ])('that cannot be applied are refused, case %#', async (input, fault) => {
    expect(await book.refused(input())).toMatch(fault);
  });

  test('in a mapped heading still hold', async () => {
    const map = (to) =>
      file('map.yaml', `columns: { Qty (Mcf): ${to}, Amount ($000): commodity_cost }`);
    const input = ['reference,month,supplier,Qty (Mcf),Amount ($000)', 'B-1,2013-05,P,1000,4'];
    expect(await book.refused(input, '--map', map('volume_m3'))).toMatch(
      /says Mcf, but the mapping says m³/,
    );
    expect(await book.facts(input, '--map', map('volume'))).toMatchObject([
      { volume_m3: '28316.847', commodity_cost: '4000.00' },
    ]);
  });
});

describe('a harmless column is ignored with a warning', () => {
  test.each([
    ['Notes', 'Converted from USD at 1.02'],
    ['Unit price ($/GJ)', '3.45'],
    ['Index price', '3.50 USD/MMBtu'],
    ['Business unit', 'Distribution'],
    ['Status', 'Posted'],
    ['Payment status', 'Unpaid'],
    ['Type', 'Firm'],
    ['Approved by', 'CR'],
    ['Source', 'GJ'],
    ['Credit terms', 'Net 30'],
    ['Country', 'US'],
    ['Cost centre', '4100'],
    ['Pipeline', 'Total Transmission'],
    ['Void', 'No'],
  ])('%s: %s', async (heading, value) => {
    const { rows, warnings } = await book.preview(withColumn(heading, value));
    expect(rows).toMatchObject([{ fact: { volume_m3: '100000.000', commodity_cost: '13000.00' } }]);
    expect(warnings).toEqual([expect.stringContaining(`"${heading}" is not part of purchases`)]);
  });

  test('a forecast is marked as one only among actuals', async () => {
    const rows = ['month,rate_class,service,volume_m3,Scenario', '2013-06,1,sales,5,Forecast'];
    expect(await book.facts(rows, '--kind', 'volume-forecast')).toHaveLength(1);
    expect(await book.refused(rows)).toMatch(/not counting/);
  });

  test('and any other when the user says so', async () => {
    const input = withColumn('Currency,Dr/Cr', 'USD,CR');
    const { rows, warnings } = await book.preview(
      input,
      '--ignore',
      'Currency',
      '--ignore',
      'dr-cr',
    );
    expect([shown([rows[0].fact], 'commodity_cost'), warnings]).toEqual([
      ['13000.00'],
      ['Currency', 'Dr/Cr'].map((name) => `in.csv: The column "${name}" is ignored, as asked.`),
    ]);
  });
});

describe('dates', () => {
  const dated = (month, heading = 'month') => [
    PURCHASES.replace('month', heading),
    ROW.replace('2013-05', month),
  ];

  test('a fiscal period is read by the book’s year, which starts in June', async () => {
    for (const input of [
      sample('purchases-fiscal-heading.csv'),
      sample('purchases-period-0.csv'),
      ...['012.2013', 'FY13 P12', 'P12-2013'].map((month) => dated(month)),
      dated('12/2013', 'Fiscal period'),
    ])
      expect(await book.facts(input)).toMatchObject([{ month: '2013-05' }]);
    expect(await book.facts(dated('2014001'))).toMatchObject([{ month: '2013-06' }]);
    expect(await book.refused(dated('2013013'))).toMatch(/twelve periods/);
    expect(await book.refused(dated('Jun-13', 'Fiscal period'))).toMatch(
      /calendar month or a period/,
    );
  });

  test('one that is years from the open months is questioned', async () => {
    expect(await book.warnings(dated('Mar-31'))).toContainEqual(
      expect.stringMatching(/row 2, column month: 2031-03 is years after 2013-03/),
    );
    expect(await book.warnings(['effective,annual_percent', '2003-04,1.5'])).toContainEqual(
      expect.stringMatching(/2003-04 is years before/),
    );
    expect(await book.warnings([RIDER[0], RIDER[1].replace('2013-12', '2031-12')])).toContainEqual(
      expect.stringMatching(/column to: 2031-12 is years after/),
    );
    const years = [2014, 2015, 2016, 2017].map((year) => `${year}-01,1.5`);
    expect(await book.warnings(['effective,annual_percent', ...years])).toEqual([]);
  });
});
