import fc from 'fast-check';
import { read } from './fixtures';

const HEADER = 'reference,month,supplier,volume_m3,cost';
const BODY = '007,2013-03,Énergie’s,900,1250.75\nA-2,2013-04,Total,100,-50.25\n';
const CLEAN = `${HEADER}\n${BODY}`;
const ROWS = [
  {
    reference: '007',
    month: '2013-03',
    supplier: 'Énergie’s',
    volume_m3: '900.000',
    cost: '1250.75',
  },
  { reference: 'A-2', month: '2013-04', supplier: 'Total', volume_m3: '100.000', cost: '-50.25' },
];
const utf16 = (text: string) => Buffer.from(text, 'utf16le');
const many = (count: number, row: string) => `${row}\n`.repeat(count);

describe('an ordinary file', () => {
  it.each<[string, string | Uint8Array]>([
    ['clean', CLEAN],
    ['no last newline', CLEAN.trim()],
    ['a UTF-8 mark and CRLF', `\ufeff${CLEAN.replaceAll('\n', '\r\n')}`],
    ['CR', CLEAN.replaceAll('\n', '\r')],
    ['UTF-16 with tabs', utf16(`\ufeff${CLEAN.replaceAll(',', '\t')}`)],
    ['UTF-16 big-endian', utf16(`\ufeff${CLEAN}`).swap16()],
    ['UTF-16 with no mark', utf16(CLEAN)],
    ['Windows-1252', Buffer.from(CLEAN.replace('’', '\x92'), 'latin1')],
    ['semicolons and decimal commas', CLEAN.replaceAll(',', ';').replaceAll('.', ',')],
    ['a sep line', `sep=|\n${CLEAN.replaceAll(',', '|')}`],
    ['every cell quoted', CLEAN.replace(/[^,\n]+/g, '"$&"').replaceAll(',', ';')],
    [
      'titles and empty rows and columns',
      `"Gas, 2013"\n,,\n${CLEAN.replace(/^(?=.)/gm, ',')},,,\n`,
    ],
    ['spare delimiters', `${HEADER}\n${BODY.replaceAll('\n', ',\n')}`],
    [
      'people’s headings',
      `REFERENCE,Month (YYYY-MM),Supplier Name,"Volume\n(m³)",Cost ($)\n${BODY}`,
    ],
    ['a row of units', `Reference,Month,Supplier,Volume,Cost\n,,,m³,($)\n${BODY}`],
    ['a total', `${CLEAN}Total,,,"1,000","1,200.50"\n`],
    ['a total on top', `${HEADER}\nGrand total,,,1000,1200.50\n${BODY}`],
    [
      'subtotals',
      `${CLEAN.replace('\nA-2', '\n,2013-03 Total,,900,1250.75\nA-2')}Subtotal,,,100,-50.25\nTotal,,,1000,1200.5\n`,
    ],
    ['the header again', CLEAN.replace('A-2', `${HEADER}\nA-2`)],
  ])('reads the same with %s', async (_, content) => {
    expect(await read(content)).toEqual({
      kinds: ['purchases'],
      rows: ROWS,
      faults: [],
      warnings: [],
    });
  });

  it.each([
    [`${CLEAN}Prepared by J. Smith, Finance\n`, /row 4: "Prepared by.*skipped/],
    [`${CLEAN},,,1000,1200.50\n`, /taken as the total/],
    [CLEAN.replace('cost', 'cost,Notes'), /"Notes" is not part of purchases/],
    [CLEAN.replace('1250.75', '1250.7451'), /rounded to 2 places/],
  ])('reads with a warning, case %#', async (content, warning) => {
    expect(await read(content)).toMatchObject({
      rows: ROWS,
      faults: [],
      warnings: [expect.stringMatching(warning)],
    });
  });

  it.each([
    ['Volume (10³m³),Cost ($000)', '1.234567,2.50001', { volume_m3: '1234.567', cost: '2500.01' }],
    ['volume_103m3,cost', '0.0000015,1', { volume_m3: '0.002' }],
    ['Volume (GJ),cost', '5,1', { energy_gj: '5.000' }],
    ['GJ,cost', '5,1', { energy_gj: '5.000' }],
    ['volume_m3,volume_103m3,energy_gj,cost', '-,2,,1', { volume_m3: '2000.000' }],
    ['volume_m3,cost,memo', '1,1,"a, ""b""\r\nc"', { memo: 'a, "b"\nc' }],
  ])('converts %s', async (headings, cells, expected) => {
    const { rows } = await read(`reference,month,supplier,${headings}\nA,2013-03,S,${cells}\n`);
    expect(rows).toMatchObject([expected]);
  });

  it('takes a lone 189.211 as a decimal, and converts cents', async () => {
    for (const content of [
      'effective,price\n2013-01,189.211',
      'effective\tprice\n2013-01\t189.211',
      'effective,Price (¢/m³)\n2013-01,18.9211',
    ]) {
      expect((await read(content)).rows).toEqual([{ effective: '2013-01', price: '189.211' }]);
    }
  });

  it('settles the mark and the date order from the last row', async () => {
    const content = `${HEADER}\n${many(6000, 'A,03/06/2013,S,1.250,5')}B,13/06/2013,S,1,"2,5"\n`;
    const { rows, faults } = await read(content);
    expect(faults).toEqual([]);
    expect(rows[0]).toMatchObject({ month: '2013-06', volume_m3: '1250.000' });
  });

  it('takes the flags where nothing else settles', async () => {
    const { rows } = await read(`${HEADER}\nA,03/06/2013,S,"1,250",5`, {
      decimal: ',',
      dateOrder: 'mdy',
    });
    expect(rows).toMatchObject([{ month: '2013-03', volume_m3: '1.250' }]);
  });

  it('loses nothing where chunks end', async () => {
    const { rows, faults } = await read(
      `${HEADER}\r\n${many(20_000, '"A","2013-03","É\r\n""x""",1,"2"\r')}`,
    );
    expect(faults).toEqual([]);
    expect(rows.filter(({ supplier }) => supplier === 'É\n"x"')).toHaveLength(20_000);
  });

  it('lets the name or --kind choose among kinds that fit', async () => {
    const content = 'month,rate_class,service,volume_m3\n2013-03,1,sales,5\n';
    expect((await read(content)).kinds).toEqual(['deliveries']);
    expect((await read(content, {}, 'Volume Forecast 2014.csv')).kinds).toEqual([
      'volume-forecast',
    ]);
    expect((await read(content, {}, 'prices.csv')).kinds).toEqual(['deliveries']);
    expect((await read(content, { kind: 'volume-forecast' })).kinds).toEqual(['volume-forecast']);
  });
});

describe('a doubtful file', () => {
  it.each<[string | Uint8Array, RegExp]>([
    [`${CLEAN}Total,,,1000,1200.51\n`, /row 4, column cost: "1200.51": The rows add up to 1200.50/],
    [`${HEADER},memo\n${BODY}B,2013-04,All,1000,9,Total\n`, /add up to 1200.50/],
    [`${CLEAN}Total,2013-04,All,1000,9\n`, /add up to 1200.50/],
    [`${HEADER}\nA,03/06/2013,S,1,1\n`, /--date-order/],
    [`${HEADER}\nA,13/06/2013,S,1,1\nB,06/13/2013,S,1,1\n`, /row 3.*day first/],
    [`${HEADER}\nA,2013-03,S,"1,250",1\n`, /--decimal/],
    [`${HEADER}\nA,2013-03,S,1.250,1\n`.replaceAll(',', ';'), /--decimal/],
    [`${CLEAN}B,2013-03,S,1,"2,5"\n`, /does not fit a decimal point/],
    ['effective,price\n2013-01,"45,5"\n2013-04,189.211\n', /row 3.*does not fit a decimal comma/],
    [`${HEADER}\nA,2013-03,S,1,1,250.75\n`, /6 cells, but the header has 5/],
    [`${HEADER},transportation_cost\nA,2013-03,S,1,1,250.75,\n`, /7 cells/],
    [`${HEADER},transportation_cost\nA,2013-03,S,1,250.75\n`, /5 cells/],
    [`${CLEAN}A-3;2013-05;Prairie Gas;1;1\n`, /row 4/],
    [`${CLEAN}A-3\n`, /row 4/],
    [`${CLEAN}A-3,2013-05,"Prairie,1,1\nA-4,2013-05,S,1,1\n`, /row 4: A quote is not closed/],
    [
      `${HEADER},memo\nA,2013-03,S,1,1,"6\nB,2013-03,S,1,1,pipe"\n`,
      /row 2.*seems to hold another row/,
    ],
    [`${HEADER},Cost ($)\n`, /Column E is also cost/],
    [`${HEADER},transportaton_cost\n`, /looks like transportation_cost/],
    [`${HEADER},Transport\n`, /looks like transportation_cost/],
    [HEADER.replace('_m3', ''), /does not say its unit/],
    [HEADER.replace('_m3', ' (litres)'), /unit is not known/],
    [HEADER.replace(',supplier', ''), /needs the column supplier/],
    [`${HEADER},energy_gj\nA,2013-03,S,1,1,1\n`, /exactly one of/],
    [`${CLEAN}\neffective,price\n2013-01,5\n`, /row 5: A second table/],
    [`A-0,2013-03,S,1,1\n${CLEAN}`, /row 1: This row is above the header/],
    [`In thousands of dollars\n${CLEAN}`, /gives a scale/],
    ['In 10³m³\nmonth,rate_class,service,Volume\n', /does not say its unit/],
    [Buffer.concat([Buffer.from(CLEAN), Buffer.from([0xc9])]), /mixes two encodings/],
    [`${HEADER}\nA,2013-03,${'S'.repeat(10_001)},1,1`, /longer than 10,000/],
    [`${HEADER}${',x'.repeat(500)}`, /more than 500 columns/],
    [HEADER + '\n'.repeat(5_000_001), /more than 5,000,000 rows/],
    ['a,b\n1,2\n', /No header of a known kind/],
    ['', /empty/],
    [Buffer.from('d0cf11e0a1b11ae1', 'hex'), /damaged/],
  ])('is refused, case %#', async (content, fault) => {
    expect((await read(content)).faults).toEqual([expect.stringMatching(fault)]);
  });

  it('has all its faults told at once', async () => {
    expect((await read(`${HEADER}\nA,Smarch,S,x,1\nB,2013-03,,1,1\n`)).faults).toEqual([
      expect.stringContaining('in.csv, row 2, column month: "Smarch": '),
      expect.stringContaining('in.csv, row 2, column volume_m3: "x": '),
      expect.stringContaining('in.csv, row 3, column supplier: A value is needed.'),
    ]);
  });

  it('never throws, however it is damaged', async () => {
    const damage = fc.array(
      fc.tuple(fc.nat(CLEAN.length), fc.constantFrom('"', ',', '\n', '\0', ';', '(', '')),
      { maxLength: 5 },
    );
    await fc.assert(
      fc.asyncProperty(damage, async (changes) => {
        const content = changes.reduce(
          (text, [at, put]) => text.slice(0, at) + put + text.slice(at + 1),
          CLEAN,
        );
        const { rows, faults, warnings } = await read(content);
        expect(rows.length === 2 || faults.length + warnings.length > 0).toBe(true);
      }),
      { seed: 2013, numRuns: 200 },
    );
  });
});
