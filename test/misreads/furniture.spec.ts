import { utils, write } from '@e965/xlsx';
import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import { file } from '../support/qram';
import { PURCHASES, sample, shown, smallBook } from './importing';

let book;
beforeAll(async () => (book = await smallBook()));

const ROWS = ['B-1,2013-05,Prairie Gas,100000,13000.00', 'B-2,2013-05,Prairie Gas,50000,6500.00'];
const references = async (...args) => shown(await book.facts(...args), 'reference');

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
