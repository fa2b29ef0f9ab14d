// Importing a workbook, beside the same rows as CSV.
const { readFileSync, writeFileSync } = require('node:fs');
const { strToU8, zipSync } = require('fflate');

const ROWS = 200_000;
const MAIN = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"';
const RELATIONS = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';

/** Saves a CSV file's rows as Excel would, with its text shared or inline. */
function saveAsWorkbook(csv, shared) {
  const strings = new Map();
  const cell = (text, address) => {
    if (/^[\d.]+$/.test(text)) return `<c r="${address}"><v>${text}</v></c>`;
    if (!shared) return `<c r="${address}" t="inlineStr"><is><t>${text}</t></is></c>`;
    if (!strings.has(text)) strings.set(text, strings.size);
    return `<c r="${address}" t="s"><v>${strings.get(text)}</v></c>`;
  };
  const rows = readFileSync(csv, 'utf8')
    .trim()
    .split('\n')
    .map((line, at) => {
      const cells = line
        .split(',')
        .map((text, column) => cell(text, 'ABCDEFGH'[column] + (at + 1)));
      return `<row r="${at + 1}">${cells.join('')}</row>`;
    });
  const parts = {
    'xl/workbook.xml': `<workbook ${MAIN} xmlns:r="${RELATIONS}"><sheets><sheet name="purchases" sheetId="1" r:id="a"/></sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships><Relationship Id="a" Type="${RELATIONS}/worksheet" Target="worksheets/sheet1.xml"/></Relationships>`,
    'xl/worksheets/sheet1.xml': `<worksheet ${MAIN}><sheetData>${rows.join('')}</sheetData></worksheet>`,
    'xl/sharedStrings.xml': `<sst ${MAIN}>${[...strings.keys()].map((text) => `<si><t>${text}</t></si>`).join('')}</sst>`,
  };
  const path = csv.replace(/csv$/, 'xlsx');
  const entries = Object.entries(parts).map(([name, xml]) => [name, strToU8(xml)]);
  writeFileSync(path, zipSync(Object.fromEntries(entries)));
  return path;
}

async function workbooks({ sql, qram, openBook, result }) {
  let count = 0;
  const imported = async (purchases, save) => {
    const id = `sheets-${++count}`;
    const path = save(openBook({ id, months: 12, purchases }));
    await sql.query('CHECKPOINT');
    return qram('import', path, '--book', id);
  };
  const forms = {
    csv: (path) => path,
    shared: (path) => saveAsWorkbook(path, true),
    inline: (path) => saveAsWorkbook(path, false),
  };
  const runs = { csv: [], shared: [], inline: [] };
  for (let round = 0; round < 3; round++)
    for (const [name, save] of Object.entries(forms)) runs[name].push(await imported(ROWS, save));
  const median = (name) => runs[name].toSorted((a, b) => a.seconds - b.seconds)[1];
  const seconds = (run) => `${run.seconds.toFixed(1)} s`;

  for (const name of ['shared', 'inline']) {
    const [run, csv, tenth] = [median(name), median('csv'), await imported(ROWS / 10, forms[name])];
    const what = `a workbook of 200,000 rows with ${name} strings`;
    const peak = Math.max(...runs[name].map(({ megabytes }) => megabytes));
    result(
      `Import of ${what}, against CSV`,
      seconds(run),
      seconds(csv),
      run.seconds / csv.seconds,
      { most: 1.5 },
    );
    result(
      'The same, against a tenth of the rows',
      seconds(run),
      seconds(tenth),
      run.seconds / tenth.seconds,
      { most: 10 },
    );
    result('Its peak memory', `${Math.round(peak)} MB`, '300 MB', peak / 300, { most: 1 });
  }
}

module.exports = { saveAsWorkbook, workbooks };
