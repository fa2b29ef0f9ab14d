import { utils, write } from '@e965/xlsx';
import { file } from '../support/qram';
import { PURCHASES, sample, smallBook } from './importing';

let book;
beforeAll(async () => (book = await smallBook()));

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
