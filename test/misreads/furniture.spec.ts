import { join } from 'node:path';
import { utils, write } from '@e965/xlsx';
import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import { ROOT, file } from '../support/qram';
import { PURCHASES, sample, shown, smallBook } from './importing';

let book;
beforeAll(async () => (book = await smallBook()));

const ROWS = ['B-1,2013-05,Prairie Gas,100000,13000.00', 'B-2,2013-05,Prairie Gas,50000,6500.00'];
const references = async (...args) => shown(await book.facts(...args), 'reference');
const deliveries = async (...args) =>
  shown(await book.facts(...args), 'month', 'rate_class', 'service', 'volume_m3');

describe('a total is checked, and never posted', () => {
  test.each(['purchases-total-dated.csv', 'purchases-sap-list-star.txt'])('in %s', async (name) => {
    expect(await book.facts(sample(name))).toHaveLength(2);
  });

  test.each([
    'Prairie Gas Total,2013-05,Prairie Gas',
    'Total May,2013-05,Prairie Gas',
    'Subtotal May,2013-05,Prairie Gas',
    'Total: Prairie Gas,2013-05,Prairie Gas',
    'Sous-total,2013-05,Prairie Gas',
    '**,2013-05,Prairie Gas',
    ',2013-05,Total for Prairie Gas',
  ])('labelled %s', async (labels) => {
    expect(await references([PURCHASES, ...ROWS, `${labels},150000,19500.00`])).toEqual([
      'B-1',
      'B-2',
    ]);
    expect(await book.refused([PURCHASES, ...ROWS, `${labels},150000,19500.01`])).toMatch(
      /differs from this total by 0.01/,
    );
  });

  test('but an invoice from Total is an invoice, unless it equals the rows above', async () => {
    const from = (figures) => [PURCHASES, ...ROWS, `TOTAL-88,2013-05,Total Gas,${figures}`];
    expect(await references(from('1000,130'))).toEqual(['B-1', 'B-2', 'TOTAL-88']);
    expect(await book.refused(from('150000,19500'))).toMatch(/like a total.*--marked-rows take/);
    expect(await references(from('150000,19500'), '--marked-rows', 'take')).toHaveLength(3);
  });

  test('nor is a balance brought forward', async () => {
    expect(
      await references([PURCHASES, 'Balance forward,,,,900.00', ...ROWS, 'Total,,,150000,20400']),
    ).toHaveLength(2);
    expect(
      await book.refused([PURCHASES, 'Opening balance,2013-05,Prairie Gas,0,900', ...ROWS]),
    ).toMatch(/row 2: This row is a balance/);
  });
});

describe('a marked row', () => {
  function edited(edit) {
    const rows = [PURCHASES, ...ROWS].map((row) => row.split(','));
    const parts = unzipSync(
      write(utils.book_new(utils.aoa_to_sheet(rows)), { type: 'buffer', bookType: 'xlsx' }),
    );
    for (const [path, from, to] of edit)
      parts[path] = strToU8(strFromU8(parts[path]).replace(from, to));
    return file('in.xlsx', zipSync(parts));
  }
  const SHEET = 'xl/worksheets/sheet1.xml';
  const status = (heading, good, bad) => [
    `${PURCHASES},${heading}`,
    `${ROWS[0]},${good}`,
    `${ROWS[1]},${bad}`,
  ];
  const table = (row) =>
    `<table><tr><td>${PURCHASES.replaceAll(',', '<td>')}<tr><td>${ROWS[0].replaceAll(',', '<td>')}${row}</table>`;

  test.each([
    ['a status', () => status('Status', 'Approved', 'Void')],
    ['a status of a draft', () => status('Invoice status', 'Paid', 'Draft')],
    ['a flag', () => status('Reversed', 'No', 'Yes')],
    ['a flag to include', () => status('Include?', 'Y', 'N')],
    ['a remark', () => status('Notes', '', 'Duplicate - do not post')],
    ['a stamp', () => [PURCHASES, ROWS[0], ROWS[1].replace('B-2', 'B-2 VOID')]],
    ['a heading', () => [PURCHASES, ROWS[0], 'Cancelled invoices', ROWS[1]]],
    [
      'a line through it',
      () =>
        edited([
          ['xl/styles.xml', '</fonts>', '<font><strike/></font></fonts>'],
          ['xl/styles.xml', '</cellXfs>', '<xf numFmtId="0" fontId="1"/></cellXfs>'],
          [SHEET, '<c r="A3"', '$& s="1"'],
        ]),
    ],
    [
      'a line through it on a page',
      () => file('in.xls', table(`<tr><td><s>B-2</s><td>2013-05<td>P<td>1<td>1`)),
    ],
  ])('is taken or left as the user says, with %s', async (_, input) => {
    expect(await book.refused(input())).toMatch(/--marked-rows take or --marked-rows leave/);
    expect(await references(input(), '--marked-rows', 'take')).toHaveLength(2);
    const { rows, warnings } = await book.preview(input(), '--marked-rows', 'leave');
    expect(rows).toMatchObject([{ key: 'B-1' }]);
    expect(warnings).toContainEqual(expect.stringMatching(/Left out, as .*: row \d\./));
  });

  test('with a status that is not known is refused, until a mapping translates it', async () => {
    const input = status('Status', 'Approved', '40');
    expect(await book.refused(input)).toMatch(/"40": This may give a status.*--ignore status/);
    expect(
      await references(input, '--map', file('map.yaml', 'codes: { status: { 40: posted } }')),
    ).toHaveLength(2);
  });

  test('that a filter hides from the total is asked about', async () => {
    const path = sample('purchases-filtered-subtotal.xlsx');
    expect(await book.refused(path)).toMatch(
      /A filter hides row 3.*--marked-rows take or --marked-rows leave/,
    );
    expect(await references(path, '--marked-rows', 'take')).toEqual(['B-1', 'B-2', 'B-3']);
    expect(await references(path, '--marked-rows', 'leave')).toEqual(['B-1', 'B-3']);
  });

  test('that is only hidden is posted, and named', async () => {
    expect(await book.warnings(edited([[SHEET, '<row r="3"', '$& hidden="1"']]))).toEqual([
      expect.stringMatching(/Hidden rows are read like the others: row 3/),
    ]);
  });
});

describe('a pivot table', () => {
  const EXPECTED = [
    '2013-06 1 sales 300.000',
    '2013-06 6 sales 200.000',
    '2013-06 6 western-t 40.000',
    '2013-07 1 sales 250.000',
    '2013-07 6 sales 150.000',
  ];

  test('with months across is six deliveries', async () => {
    const rows = await deliveries(sample('deliveries-months-across.csv'));
    expect(rows).toHaveLength(6);
    expect(rows).toContain('2013-08 6 sales 140000.000');
  });

  test.each([
    [
      'in tabular form',
      'Sum of volume_m3,,month,,',
      'rate_class,service,Jun-13,Jul-13,Grand Total',
      '1,sales,300,250,550',
      '1 Total,,300,250,550',
      '6,sales,200,150,350',
      ',western-t,40,,40',
      '6 Total,,240,150,390',
      'Grand Total,,540,400,940',
    ],
    [
      'in compact form',
      'Sum of volume_m3,Column Labels,,',
      'Row Labels,2013-06,2013-07,Grand Total',
      '1,300,250,550',
      'sales,300,250,550',
      '6,240,150,390',
      'sales,200,150,350',
      'western-t,40,,40',
      'Grand Total,540,400,940',
    ],
    [
      'with three levels of rows',
      'Row Labels,Sum of volume_m3',
      'Jun-13,540',
      '1,300',
      'sales,300',
      '6,240',
      'sales,200',
      'western-t,40',
      'Jul-13,400',
      '1,250',
      'sales,250',
      '6,150',
      'sales,150',
      'Grand Total,940',
    ],
    [
      'in outline form',
      'month,rate_class,service,Sum of volume_m3',
      '2013-06,,,540',
      ',1,,300',
      ',,sales,300',
      ',6,,240',
      ',,sales,200',
      ',,western-t,40',
      '2013-07,,,400',
      ',1,,250',
      ',,sales,250',
      ',6,,150',
      ',,sales,150',
    ],
    [
      'with classes across, in thousands',
      'Deliveries (10³m³)',
      'month,service,Rate 1,Rate 6',
      '2013-06,sales,0.3,0.2',
      '2013-06,western-t,,0.04',
      '2013-07,sales,0.25,0.15',
    ],
    [
      'with services across',
      'month,rate_class,Sales (m³),Western T (m³)',
      '2013-06,1,300,',
      '2013-06,6,200,40',
      '2013-07,1,250,',
      '2013-07,6,150,',
    ],
    [
      'as a report grouped by month',
      'rate_class,service,volume_m3',
      'June 2013',
      '1,sales,300',
      '6,sales,200',
      '6,western-t,40',
      'Total June 2013,,540',
      'Month: July 2013',
      '1,sales,250',
      '6,sales,150',
      'Total July 2013,,400',
      'Grand total,,940',
    ],
  ])('is read %s', async (_, ...lines) => {
    expect((await deliveries(lines)).sort()).toEqual(EXPECTED);
  });

  test.each([
    [/do not add up/, 'rate_class,service,Jun-13,Jul-13,Total', '1,sales,300,250,551'],
    [/differs from this total by 1.000/, 'Row Labels,Jun-13', '1,301', 'sales,300'],
    [/column Jlu-13.*a figure of its own/, 'rate_class,service,Jun-13,Jlu-13', '1,sales,300,250'],
    [
      /column Rate 9.*a figure of its own/,
      'month,service,Rate 1,Rate 6,Rate 9',
      '2013-06,sales,3,2,1',
    ],
    [
      /Count of volume_m3, which is not volume_m3/,
      'Count of volume_m3',
      'rate_class,service,Jun-13',
      '1,sales,1',
    ],
    [/gives a scale/, 'In thousands', 'rate_class,service,Jun-13', '1,sales,1'],
    [/does not convert/, 'Deliveries in GJ', 'rate_class,service,Jun-13', '1,sales,1'],
    [
      /row 4, column month: A value is needed/,
      'month,rate_class,service,volume_m3',
      '2013-06,1,sales,3',
      '2013-06,6,sales,2',
      ',6,western-t,1',
    ],
    [
      /row 3, column month: A value is needed/,
      'month,rate_class,service,volume_m3',
      '2013-06,1,sales,3',
      ',6,sales,2',
      '2013-06,6,western-t,1',
    ],
  ])('is refused with %s', async (fault, ...lines) => {
    expect(await book.refused(lines)).toMatch(fault);
  });
});

test.each(['quickbooks.csv', 'sage.csv', 'sap.txt', 'dynamics.csv'])(
  'the export %s is read',
  async (name) => {
    const [path, map] = [name, name.replace(/\.\w+$/, '.yaml')].map((each) =>
      join(ROOT, 'examples/exports', each),
    );
    const facts = await book.facts(path, '--map', map);
    expect(shown(facts, 'reference', 'month', 'supplier', 'volume_m3', 'commodity_cost')).toEqual([
      'L-210 2013-05 Lake Supply 50000.000 6500.00',
      'P-880 2013-05 Prairie Gas 100000.000 13000.00',
      'P-881 2013-05 Prairie Gas 0.000 -1250.75',
    ]);
  },
);

test('a row after a group’s total does not inherit its supplier', async () => {
  const lines = [
    'reference,month,volume_m3,commodity_cost',
    'Vendor: Lake Supply',
    'B-1,2013-05,5,1',
    'Total,,5,1',
    'B-2,2013-05,5,1',
  ];
  expect(await book.refused(lines)).toMatch(/row 5, column supplier: A value is needed/);
});

describe('whatever is saved as a workbook is read', () => {
  test.each([
    ['purchases-html.xls', 1],
    ['purchases.ods', 3],
    ['purchases-wide-hyperlink.xlsx', 2],
  ])('%s', async (name, count) => {
    expect(await book.facts(sample(name))).toHaveLength(count);
  });

  test.each(['biff8', 'xlsb', 'xlml'])('%s, with its formats', async (bookType) => {
    const saved = (z) => {
      const cells = [
        { t: 'n', v: 7, z: '000' },
        { t: 'n', v: 41425, z: 'yyyy-mm-dd' },
        'Énergie',
        5,
        { t: 'n', v: -1.5, z },
      ];
      const sheets = utils.book_new(utils.aoa_to_sheet([PURCHASES.split(','), cells]), 'May');
      return file('in.xls', write(sheets, { type: 'buffer', bookType }));
    };
    expect(await book.facts(saved('0.00'))).toMatchObject([
      { reference: '007', month: '2013-05', supplier: 'Énergie', commodity_cost: '-1.50' },
    ]);
  });

  test('a page keeps its titles, and an archive its accents', async () => {
    const rows = [PURCHASES, '007,2013-05,=C3=89nergie,5,1'].map(
      (row) => `<tr><td>${row.replaceAll(',', '</td><td>')}</td></tr>`,
    );
    const page = (title) =>
      `<html><body><h1>${title}</h1><table>${rows.join('=\n')}</table></body></html>`;
    const archive = (title) =>
      file(
        'in.xls',
        `MIME-Version: 1.0\nContent-Type: multipart/related; boundary="b"\n\n--b\nContent-Transfer-Encoding: quoted-printable\nContent-Type: text/html; charset="utf-8"\n\n${page(title)}\n--b--\n`,
      );
    expect(await book.facts(archive('Purchases'))).toMatchObject([
      { reference: '007', supplier: 'Énergie' },
    ]);
    expect(await book.refused(archive('In thousands of dollars'))).toMatch(/gives a scale/);
  });
});

test('nor does one under a heading that is not understood inherit its class', async () => {
  const lines = [
    'month,service,volume_m3',
    'Rate 6',
    '2013-06,sales,5',
    'Rate 9',
    '2013-06,dawn-t,5',
  ];
  expect(await book.refused(lines)).toMatch(/row 5, column rate_class: A value is needed/);
});

test.each([
  ['month,index_price,nova_toll,fuel_cost', '2013-06,NaN,6.1,0.4', '2013-07,120,6.1,0.4'],
  ['month,closing_m3', '2013-06,５', '2013-07,5'],
  ['effective,rate_class,inventory,load_balancing', '2013-06,,1,1', '2013-06,6,2,2'],
])('a faulty row under %s is not taken for a heading', async (...lines) => {
  expect(await book.refused(lines)).toMatch(/row 2/);
});

test('a pivot table beside other sheets is read only if it is theirs alone to give', async () => {
  const sheets = utils.book_new();
  const add = (name, ...lines) =>
    utils.book_append_sheet(sheets, utils.aoa_to_sheet(lines.map((line) => line.split(','))), name);
  add('Deliveries', 'month,rate_class,service,volume_m3', '2013-06,1,sales,5');
  add('Summary', 'Sum of volume_m3', 'rate_class,service,2013-06', '1,sales,5');
  add('Customers', 'rate_class,service,2013-07', '1,sales,1900');
  const { rows, warnings } = await book.preview(
    file('deliveries.xlsx', write(sheets, { type: 'buffer', bookType: 'xlsx' })),
  );
  expect(rows).toMatchObject([{ key: '2013-06/1/sales' }]);
  expect(warnings).toEqual([
    expect.stringMatching(/Summary: Skipped/),
    expect.stringMatching(/Customers: Skipped/),
  ]);
});
