import { read } from '@e965/xlsx';
import type { Sheet } from '../src/schema';
import { type Format, render } from '../src/write/write';
import { cellAddress, sheetAddress, writeWorkbook } from '../src/write/xlsx/workbook';

const envelope = { book: 'egd', seal: '4:9f' };
const sheet: Sheet = {
  title: 'Entries',
  columns: [{ name: 'memo' }, { name: 'amount', places: 2, unit: '$', total: 'sum' }],
  rows: [{ memo: '=1+1', amount: '-70.00' }, { memo: 'a,"b"', amount: '1234.50' }, { memo: '007' }],
};

async function bytes(of: Sheet, format: Format, width?: number): Promise<Buffer> {
  const pieces: Buffer[] = [];
  for await (const piece of render(of, format, { envelope, width }))
    pieces.push(Buffer.from(piece));
  return Buffer.concat(pieces);
}
const text = async (of: Sheet, format: Format, width?: number) =>
  String(await bytes(of, format, width));

it('keeps a formula as text and a credit as a number in CSV', async () => {
  expect(await text(sheet, 'csv')).toBe(`memo,amount\n'=1+1,-70.00\n"a,""b""",1234.50\n007,\n`);
});

it('gives JSON every column', async () => {
  expect(
    JSON.parse(await text({ ...sheet, rows: [{ memo: 'x', other: 'y' }, {}] }, 'json')),
  ).toEqual({
    ...envelope,
    rows: [
      { memo: 'x', amount: '' },
      { memo: '', amount: '' },
    ],
  });
  expect(JSON.parse(await text({ ...sheet, rows: [] }, 'json'))).toEqual({ ...envelope, rows: [] });
});

describe('a table for people', () => {
  it('has separators, parentheses and a total', async () => {
    expect((await text(sheet, 'table')).split('\n')).toEqual([
      'Entries',
      'Book egd · Seal 4:9f',
      '',
      '         Amount',
      'Memo          $',
      '─────  ─────────',
      '=1+1     (70.00)',
      'a,"b"  1,234.50',
      '007',
      '────────────────',
      'Total  1,164.50',
      '',
    ]);
  });

  it('fits many figures and a long memo into 80 columns', async () => {
    const names = Array.from({ length: 12 }, (_, at) => `figure_${String(at)}`);
    const figures = Object.fromEntries(
      names.map((name, at) => [name, at ? '-115429106.40' : '0.00']),
    );
    const shown = await text(
      {
        title: 'Wide',
        sections: 'part',
        columns: [
          { name: 'month' },
          { name: 'part' },
          { name: 'memo' },
          ...names.map((name) => ({ name, places: 2 })),
        ],
        rows: ['a', 'b'].map((part) => ({
          month: '2013-03',
          part,
          memo: `\x1b[2J${'word '.repeat(40)}`,
          ...figures,
        })),
      },
      'table',
      80,
    );
    expect(Math.max(...shown.split('\n').map(({ length }) => length))).toBeLessThanOrEqual(80);
    expect(shown.match(/\(115,429,106\.40\)/g)).toHaveLength(22);
    expect(shown.match(/word/g)).toHaveLength(80);
    expect(shown).toContain('Zero throughout, and not shown: Figure 0.');
    expect(shown).not.toContain('\x1b');
  });

  it('carries its total over pages, and says when it is empty', async () => {
    const rows = Array.from({ length: 10_001 }, () => ({ memo: 'x', amount: '0.10' }));
    expect(await text({ ...sheet, rows }, 'table')).toMatch(
      /So far +1,000\.00\n[^]*Total +1,000\.10\n$/,
    );
    expect(await text({ ...sheet, rows: [] }, 'table')).toContain('Nothing to show.');
  });
});

describe('a workbook', () => {
  it('has typed cells, the seal and a live total', async () => {
    expect(read(await bytes(sheet, 'xlsx')).Sheets.Entries).toMatchObject({
      A2: { v: 'Book egd · Seal 4:9f' },
      B4: { v: 'Amount ($)' },
      A5: { t: 's', v: '=1+1' },
      B5: { t: 'n', v: -70, w: '(70.00)' },
      A7: { t: 's', v: '007' },
      B8: { f: 'SUM(B5:B7)', v: 1164.5 },
    });
  });

  it('holds formulas across sheets, and a figure too long for a double as text', async () => {
    const formula = `${sheetAddress(sheet, 'amount', 0)}*0`;
    const rows = [
      { amount: { formula, value: '0.00' } },
      { amount: '123456789012345.67', memo: '<\x01_x0041_' },
    ];
    const book = read(
      await writeWorkbook([sheet, { ...sheet, name: 'Check: 1/2', rows }], envelope),
    );
    expect(cellAddress(sheet, 'amount', 0, 2)).toBe('B5:B7');
    expect(book.Sheets['Check 1 2']).toMatchObject({
      B5: { f: "'Entries'!B5*0", v: 0 },
      A6: { v: '<\x01_x0041_' },
      B6: { t: 's', v: '123456789012345.67' },
    });
  });
});
