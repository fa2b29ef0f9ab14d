import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import { workbookTemplate } from '../src/write/template';
import { read, schemas } from './fixtures';

const MAIN = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"';
const [DATE, PERCENT, PADDED, NO_YEAR] = [1, 2, 3, 4];
const STYLES = `<styleSheet ${MAIN}><numFmts><numFmt numFmtId="164" formatCode="000"/></numFmts><cellXfs>${[
  0, 17, 10, 164, 16,
]
  .map((id) => `<xf numFmtId="${String(id)}"/>`)
  .join('')}</cellXfs></styleSheet>`;

/** A cell's XML after its address. */
const text = (content: string) => ` t="inlineStr"><is><t>${content}</t></is>`;
const number = (value: number, style = 0) => ` s="${String(style)}"><v>${String(value)}</v>`;
const rowsXml = (rows: string[][], first = 1) =>
  rows
    .map((cells, at) => {
      const row = String(at + first);
      return `<row r="${row}">${cells.map((cell, index) => `<c r="${'ABCDEFGH'.charAt(index)}${row}"${cell}</c>`).join('')}</row>`;
    })
    .join('');

/** The template's package, with its parts changed. */
async function workbook(change: (parts: Record<string, string>) => void): Promise<Uint8Array> {
  const files = Object.entries(unzipSync(await workbookTemplate(schemas)));
  const parts = Object.fromEntries(files.map(([path, bytes]) => [path, strFromU8(bytes)]));
  change(parts);
  return zipSync(
    Object.fromEntries(Object.entries(parts).map(([path, xml]) => [path, strToU8(xml)])),
  );
}

async function readSheet(
  rows: string[][],
  { after = '', epoch = '', edit = (xml: string) => xml } = {},
) {
  const bytes = await workbook((parts) => {
    parts['xl/styles.xml'] = STYLES;
    parts['xl/workbook.xml'] =
      parts['xl/workbook.xml']?.replace('<bookViews>', `<workbookPr ${epoch}/>$&`) ?? '';
    parts['xl/worksheets/sheet1.xml'] = edit(
      `<worksheet ${MAIN}><sheetData>${rowsXml(rows)}</sheetData>${after}</worksheet>`,
    );
  });
  return read(bytes, {}, 'in.xlsx');
}

const HEADER = ['Reference', 'Month', 'Supplier', 'Volume (m³)', 'Cost'].map(text);
const purchase = (cost: string, month = number(41334, DATE)) => [
  number(7, PADDED),
  month,
  text('S'),
  number(5),
  cost,
];
const merge = (range: string) => ({
  after: `<mergeCells><mergeCell ref="${range}"/></mergeCells>`,
});

it('reads typed cells, cached zeros and noise', async () => {
  const { rows, faults } = await readSheet([
    HEADER,
    purchase('><f>5-5</f><v>0</v>'),
    purchase(number(0.1 + 0.2)),
  ]);
  const row = { reference: '007', month: '2013-03', supplier: 'S', volume_m3: '5.000' };
  expect(faults).toEqual([]);
  expect(rows).toEqual([
    { ...row, cost: '0.00' },
    { ...row, cost: '0.30' },
  ]);
});

it.each(['date1904="1"', 'date1904="true"'])('reads the other epoch, marked %s', async (epoch) => {
  const { rows } = await readSheet([HEADER, purchase(number(1), number(41334 - 1462, DATE))], {
    epoch,
  });
  expect(rows).toMatchObject([{ month: '2013-03' }]);
});

it('reads a percent as it is shown', async () => {
  const header = ['effective', 'price', 'annual_percent'].map(text);
  const percents = [number(0.0147, PERCENT), number(1.47), text('1.47%')];
  const { rows } = await readSheet([
    header,
    ...percents.map((cell) => [text('2013-01'), number(1), cell]),
  ]);
  expect(rows.map((row) => row.annual_percent)).toEqual(['1.47', '1.47', '1.47']);
});

it.each([
  [purchase(' t="e"><f>1/0</f><v>#DIV/0!</v>'), /sheet purchases, row 2.*#DIV\/0!.*Cell E2/],
  [purchase('><f>1+1</f>'), /E2 is a formula with no saved value/],
  [purchase('><f>1+1</f><v></v>'), /E2 is a formula with no saved value/],
  [purchase('><f>1+1</f><v/>'), /E2 is a formula with no saved value/],
  [purchase(number(41334, DATE)), /a date, where a number belongs/],
  [purchase(number(0.5, PERCENT)), /is in %/],
  [purchase(' t="b"><v>1</v>'), /not a number/],
  [purchase(number(1), number(46094, NO_YEAR)), /hides its year/],
])('refuses a doubtful cell, case %#', async (row, fault) => {
  expect((await readSheet([HEADER, row])).faults).toEqual([expect.stringMatching(fault)]);
});

it('shares a merged label, but not a merged amount', async () => {
  const rows = [HEADER, purchase(number(1)), purchase(number(2), '>')];
  expect((await readSheet(rows, merge('B2:B3'))).rows[1]).toMatchObject({ month: '2013-03' });
  expect((await readSheet(rows, merge('E2:E3'))).faults[0]).toMatch(/E2:E3/);
});

it('says that hidden rows are read', async () => {
  const edit = (xml: string) => xml.replace('<row r="2"', '$& hidden="1"');
  const { rows, warnings } = await readSheet([HEADER, purchase(number(1))], { edit });
  expect(rows).toHaveLength(1);
  expect(warnings).toContainEqual(expect.stringMatching(/Hidden rows/));
});

it('refuses a cut or oversized workbook', async () => {
  const cut = await readSheet([HEADER, purchase(number(1))], { edit: (xml) => xml.slice(0, -40) });
  expect(cut.faults).toEqual([expect.stringMatching(/damaged/)]);
  const bytes = Buffer.from(zipSync({ 'xl/workbook.xml': strToU8('<a/>') }));
  bytes.writeUInt32LE(200 * 1024 * 1024, bytes.indexOf('PK\x01\x02') + 24);
  expect((await read(bytes)).faults).toEqual([
    expect.stringMatching(/unpacked workbook is larger/),
  ]);
});

it('imports a template with only one sheet filled in', async () => {
  const bytes = await workbook((parts) => {
    const row = rowsXml([[text('Mar-13'), text('M1'), text('sales'), number(5)]], 2);
    parts['xl/worksheets/sheet3.xml'] =
      parts['xl/worksheets/sheet3.xml']?.replace('</sheetData>', `${row}$&`) ?? '';
  });
  expect(await read(bytes, {}, 'in.xlsx')).toEqual({
    kinds: schemas.map(({ name }) => name),
    rows: [{ month: '2013-03', rate_class: 'M1', service: 'sales', volume_m3: '5.000' }],
    faults: [],
    warnings: [],
  });
});
