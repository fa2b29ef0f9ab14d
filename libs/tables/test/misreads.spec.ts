import { utils, write } from '@e965/xlsx';
import { read } from './fixtures';

const HEADER = 'reference,month,supplier,volume_m3,cost';
const ROW = 'A,2013-03,Prairie,5,12.50';
const lines = (...rows: string[]) => read(rows.join('\n'));
const faultsOf = async (...rows: string[]) => (await lines(...rows)).faults.join('\n');

const withSupplier = (hex: string) =>
  read(
    Buffer.concat(
      [`${HEADER}\nA,2013-03,`, Buffer.from(hex, 'hex'), ',5,1\n'].map((part) => Buffer.from(part)),
    ),
  );

function withCost(heading: string, cell: object) {
  const rows = [HEADER.replace('cost', heading).split(','), ['A', '2013-03', 'Prairie', 5, cell]];
  const book = utils.book_new(utils.aoa_to_sheet(rows), 'March');
  return read(write(book, { type: 'buffer', bookType: 'xlsx' }), {}, 'in.xlsx');
}

test.each([
  ['Windows-1251', 'c3e0e7eff0eeec'],
  ['GBK', 'd6d0b9facaafd3cd'],
  ['Shift JIS', '834b8358'],
  ['Mac Roman', '4d8e74726f'],
  ['DOS', '4d8274726f'],
])('%s is not taken for Windows-1252', async (_, hex) => {
  expect((await withSupplier(hex)).faults).toEqual([
    expect.stringMatching(/not in UTF-8.*Save it/),
  ]);
});

test('French punctuation is still Windows-1252', async () => {
  const { rows } = await withSupplier('aba0c974e9206372e9e9a0bb');
  expect(rows[0].supplier).toBe('«\u00a0Été créé\u00a0»');
});

test('ruled lines, and dashes in a row of units, are not rows', async () => {
  expect(
    await lines(HEADER, ',,,-,$000', '---,---,---,---,---', ROW, ',,,=====,====='),
  ).toMatchObject({
    faults: [],
    rows: [{ volume_m3: '5.000', cost: '12500.00' }],
  });
});

test('a class shown in scientific format is that class', async () => {
  const { rows } = await lines('month,rate_class,service,volume_m3', '2013-03,1.00E+01,sales,5');
  expect(rows[0].rate_class).toBe('10');
});

test('a month’s last day with no year is not a year', async () => {
  expect(await faultsOf(HEADER, 'A,March 31,Prairie,5,1')).toMatch(/2031.*Write the year in full/);
  const { rows } = await lines(HEADER, 'A,Mar 13,Prairie,5,1', 'B,Mar-31,Prairie,5,1');
  expect(rows.map(({ month }) => month)).toEqual(['2013-03', '2031-03']);
});

test('a scale in a footnote, or in a title over scaled volumes, is not lost', async () => {
  expect(await faultsOf(HEADER, ROW, 'Amounts in thousands of dollars')).toMatch(/row 3.*scale/);
  expect(await faultsOf('In $000', HEADER.replace('m3', '103m3'), ROW)).toMatch(/row 1.*scale/);
});

test('a figure shown in thousands is not scaled twice', async () => {
  const cell = { t: 'n', v: 121500, z: '#,##0,_);(#,##0,)' };
  expect((await withCost('Cost ($000)', cell)).faults.join()).toMatch(
    /heading and the cell’s format/,
  );
  expect((await withCost('Cost', cell)).rows[0].cost).toBe('121500.00');
  const plain = await withCost('Cost ($000)', { t: 'n', v: 121.5, z: '#,##0.0' });
  expect(plain.rows[0].cost).toBe('121500.00');
});

test('formulas that are all saved as zero are read, with a warning', async () => {
  expect(await withCost('Cost', { t: 'n', v: 0, f: 'D2*3' })).toMatchObject({
    rows: [{ cost: '0.00' }],
    warnings: [expect.stringMatching(/recalculate/)],
  });
  expect((await withCost('Cost', { t: 'n', v: 15, f: 'D2*3' })).warnings).toEqual([]);
});
