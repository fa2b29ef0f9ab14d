import { mkdirSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import SwaggerParser from '@apidevtools/swagger-parser';
import { unzipSync } from 'fflate';
import { RULEBOOK } from '#ledger/capabilities';
import { REPORTS } from '#ledger/reports';
import { PAGE, form, formOf, purchase, serveApi, tokenFor } from '../support/api';
import { CASES, EXAMPLE, SMALL, file, freshQram, readCsv } from '../support/qram';

const YAML = readFileSync(join(SMALL, 'book.yaml'), 'utf8');
const HEADER = 'reference,month,supplier,volume_m3,commodity_cost';

let qram, api, admin;
let count = 0;
beforeAll(async () => {
  qram = await freshQram();
  api = await serveApi(qram);
  admin = api.as(await tokenFor(qram, 'ana', 'admin'));
});

/** A new book of a case, with a client whose paths start inside it. */
async function book(through?, folder = SMALL) {
  const id = `b${++count}`;
  const opened = await admin.post(`books?book=${id}`, readFileSync(join(folder, 'book.yaml')), {
    'content-type': 'application/yaml',
  });
  expect(opened.status).toBe(201);
  const get = (path, headers?) => admin.get(`books/${id}/${path}`, headers);
  const post = (path, body?, headers?) => admin.post(`books/${id}/${path}`, body, headers);
  expect((await post('imports', formOf(join(folder, 'tables')))).status).toBe(200);
  if (through) expect((await post('closes', { month: through, through: true })).status).toBe(200);
  const seal = async () => (await get('status')).json.seal;
  const fact = async (key) => (await get(`events?kind=purchases&key=${key}`)).json.rows[0].fact;
  return { id, get, post, seal, fact };
}

describe('commands', () => {
  it('take a book from opening to true-up', async () => {
    const folder = join(CASES, 'egd-2008');
    const { get, post } = await book('2008-12', folder);
    const trueUp = await post('true-ups', { year: 2008, order: 'EB-1' });
    expect(trueUp.json.rows).toEqual(readCsv(folder, 'expected/true-up-2008.csv'));
    await post('closes', { month: '2009-01' });
    expect((await get('reports/continuity')).json.rows).toEqual(
      readCsv(folder, 'expected/trued-up.csv'),
    );
    await post('amendments?from=2009-02', { name: 'Renamed' });
    expect((await get('status')).json.name).toBe('Renamed');
    expect((await post('rebuilds')).status).toBe(200);
    expect((await get('verify')).status).toBe(200);
  });

  it('open from JSON or a file, and take every table as JSON rows', async () => {
    const settings = {
      id: 'json',
      first_month: '2013-03',
      heat_value: 37.69,
      rate_classes: [1, 6],
    };
    const opening = { inventory_m3: 0, utility_price: 189.211 };
    expect((await admin.post('books', { ...settings, opening })).status).toBe(201);
    expect((await admin.post('books', form(['book.yaml', YAML]))).json.book).toBe('small');
    expect((await admin.post('books', form(['book.yaml', YAML]))).code).toBe('book-exists');
    for (const name of readdirSync(join(SMALL, 'tables')))
      await admin.post(`books/small/${name.slice(0, -4)}`, {
        rows: readCsv(SMALL, 'tables', name),
      });
    const closed = await admin.post('books/small/closes', { month: '2013-05', through: true });
    expect(closed.json.rows).toEqual(readCsv(SMALL, 'expected/continuity.csv'));
  });

  it('preview a correction with its effect, and post only what was previewed', async () => {
    const { post, seal } = await book('2013-05');
    const late = purchase('LATE');
    expect((await post('purchases', late)).status).toBeGreaterThanOrEqual(409);
    const before = await seal();
    const preview = (await post('purchases?dry_run=true&correct=true&describe=true', late)).json;
    expect(preview).toMatchObject({ seal: before, dry_run: true, rows: [{ status: 'new' }] });
    expect(preview.effect_sheet.columns.map(({ name }) => name)).toEqual(
      expect.arrayContaining(Object.keys(preview.effect[0])),
    );
    const query = `correct=true&reason=Late&expect_seal=${before}`;
    expect((await post(`purchases?${query}`, late)).json.effect).toEqual(preview.effect);
    const keys = { kind: 'purchases', keys: ['LATE'] };
    expect(await post(`voids?${query}`, keys)).toMatchObject({ status: 409, code: 'seal-changed' });
    expect((await post('voids?reason=Twice', keys)).json.rows).toMatchObject([
      { status: 'voided' },
    ]);
  });

  it('read an upload by its mapping, kind and conventions', async () => {
    const { post, fact } = await book();
    const table = 'Doc;month;supplier;volume_m3;commodity_cost\nM-1;04/05/2013;Gaz;1,500;2,00\n';
    const parts = form(['été.csv', table], ['map.yaml', 'columns:\n  Doc: reference\n', 'map']);
    expect(
      (await post('imports?kind=purchases&decimal=,&date_order=dmy', parts)).json,
    ).toMatchObject({ rows: [{ new: '1' }] });
    expect(await fact('M-1')).toMatchObject({ month: '2013-05', volume_m3: '1.500' });
  });

  it('keep every digit of a JSON number', async () => {
    const { post, fact } = await book();
    // As doubles, the reference would be 1.1 and the cost 99999999999999.98.
    const row = '"reference":1.10,"month":"2013-05","supplier":"S","volume_m3":1e3';
    await post('purchases', `{"rows":[{${row},"commodity_cost":99999999999999.99}]}`);
    expect(await fact('1.10')).toMatchObject({
      volume_m3: '1000.000',
      commodity_cost: '99999999999999.99',
    });
  });

  it('export a book, verify the file and restore it elsewhere', async () => {
    const { id, get, seal } = await book('2013-04');
    const backup = (await get('exports/events')).text;
    for (const format of ['events', 'ledger', 'gl'])
      expect((await get(`exports/${format}`)).text).toBe(
        (await qram.ok('export', '--format', format, '--book', id)).stdout,
      );
    const cut = await admin.post('verifications', form(['cut.jsonl', backup.slice(0, -9)]));
    expect(cut.json).toMatchObject({
      code: 'verify-failed',
      detail: expect.stringContaining('in cut.jsonl'),
    });
    const other = await freshQram();
    const there = (await serveApi(other)).as(await tokenFor(other, 'ben', 'admin'));
    expect((await there.post('restores', form(['backup.jsonl', backup]))).status).toBe(201);
    expect(await other.seal()).toBe(await seal());
  });
});

describe('bad requests', () => {
  it('never post when a dry run is misspelt or misplaced', async () => {
    const { post, seal } = await book();
    const before = await seal();
    const rows = purchase('D-1');
    const upload = form(['purchases.csv', `${HEADER}\nD-1,2013-05,S,1,1`]);
    upload.append('dry_run', 'true');
    const queries = [
      'dryrun=true',
      'dry-run=1',
      'dry_run',
      'dry_run=+',
      'dry_run=maybe',
      'expect_seal=',
    ];
    const answers = await Promise.all([
      ...queries.map((query) => post(`purchases?${query}`, rows)),
      post('purchases', { ...rows, dry_run: true }),
      post('purchases', purchase('D-1', { dry_run: true })),
      post('purchases', rows, { 'dry-run': 'true' }),
      post('purchases', rows, { 'if-match': before }),
      post('closes', { month: '2013-03', dry_run: true }),
      post('rebuilds', { dry_run: true }),
      post('imports', upload),
    ]);
    expect(answers.map(({ code }) => code)).toEqual(answers.map(() => 'bad-usage'));
    expect(await seal()).toBe(before);
  });

  it('get problem details, down to the row', async () => {
    const { get, post } = await book();
    const table = `${HEADER}\nX,2013-05,S,1,1\nY,2013-05,S,lots,1`;
    const refused = await post('imports', form(['achats é.csv', table]));
    expect(refused.headers.get('content-type')).toMatch(/^application\/problem\+json/);
    expect(refused.json).toMatchObject({
      status: 422,
      code: 'bad-input',
      faults: [{ file: 'achats é.csv', row: 3, column: 'volume_m3', value: 'lots' }],
    });
    const multipart = { 'content-type': 'multipart/form-data; boundary=x' };
    const cutOff = '--x\r\nContent-Disposition: form-data; name="file"; filename="a.csv"\r\n\r\nab';
    const cases = [
      ...['{', 'null', '[]', '{"rows":1}', '['.repeat(99_999), Buffer.from([0xff]), undefined].map(
        (body) => [400, post('purchases', body)],
      ),
      [400, post('closes', '{"month":"2013-03","month":"2013-04"}')],
      [400, post('voids?reason=x', { kind: 'purchases', keys: [{}] })],
      [400, post('imports', cutOff, multipart)],
      [400, post('imports', 'x', { 'content-type': 'multipart/form-data' })],
      [400, post('imports', form())],
      [400, get('reports/continuity?format=pdf')],
      [400, get('journal?after=99999999999')],
      [400, get('%zz')],
      [404, get('reports/nothing')],
      [404, post('nothing', {})],
      [404, admin.get('books/%00/status')],
      [404, admin.get('books/absent/events')],
      [404, admin.get('nothing')],
      [404, admin.send('PUT', 'books')],
      [409, post('closes', { month: '2013-05' })],
      [415, post('purchases', 'a,b', { 'content-type': 'text/csv' })],
      [415, post('imports', {})],
      [422, post('purchases', { rows: [null] })],
      [422, admin.post('books', {})],
    ];
    const statuses = await Promise.all(cases.map(async ([, answer]) => (await answer).json.status));
    expect(statuses).toEqual(cases.map(([status]) => status));
  });

  it('are limited in size, and leave no upload behind', async () => {
    const { id, post } = await book();
    const small = await serveApi(qram, { QRAM_BODY_LIMIT_MB: '1', QRAM_UPLOAD_LIMIT_MB: '1' });
    const limited = small.as(await tokenFor(qram, 'ana', 'admin'));
    const half = 'x'.repeat(600_000);
    expect((await limited.post(`books/${id}/purchases`, { rows: [half, half] })).code).toBe(
      'too-large',
    );
    expect((await limited.post(`books/${id}/imports`, form(['a', half], ['b', half]))).code).toBe(
      'too-large',
    );
    const marker = `left-behind-${process.env.TEST_RUN}`;
    expect((await post('imports', form(['a.csv', marker]))).status).toBe(422);
    const spooled = readdirSync(tmpdir()).filter((name) => name.startsWith('qram-upload-'));
    const contents = await Promise.allSettled(
      spooled.map(async (name) => readFileSync(join(tmpdir(), name, '0.part'), 'utf8')),
    );
    expect(contents.map(({ value }) => value)).not.toContain(marker);
  });
});

describe('an Idempotency-Key', () => {
  it('gives the first answer again, and 409 for any other request', async () => {
    const { id, post } = await book();
    const key = { 'idempotency-key': 'one' };
    const upload = (cost) => form(['purchases.csv', `${HEADER}\nI-1,2013-05,S,1,${cost}`]);
    const [first, second] = await Promise.all(
      [1, 1].map((cost) => post('imports', upload(cost), key)),
    );
    expect(first.json.rows).toMatchObject([{ new: '1' }]);
    await post('purchases', purchase('I-2'), { 'idempotency-key': 'two' });
    expect([second.text, (await post('imports', upload(1), key)).text]).toEqual([
      first.text,
      first.text,
    ]);
    const ben = api.as(await tokenFor(qram, 'ben', 'preparer'));
    for (const other of [
      post('imports', upload(2), key),
      post('imports?correct=true&reason=x', upload(1), key),
      post('purchases', purchase('I-3'), { 'idempotency-key': 'two' }),
      post('adjustments', purchase('I-2'), { 'idempotency-key': 'two' }),
      ben.post(`books/${id}/imports`, upload(1), key),
    ])
      expect(await other).toMatchObject({ status: 409, code: 'idempotency-conflict' });
  });
});

describe('reading', () => {
  it("takes a flag's own spelling, but not both spellings", async () => {
    const { get } = await book('2013-03');
    expect((await get('reports/continuity?as-of=1')).json).toMatchObject({
      seal: expect.stringMatching(/^1:/),
      rows: [],
    });
    expect((await get('reports/continuity?as-of=1&as_of=2')).status).toBe(400);
  });

  it("gives the command line's bytes in each format", async () => {
    const { id, get } = await book('2013-05');
    for (const name of ['continuity', 'inventory', 'journal', 'trial-balance', 'true-up', 'log'])
      for (const format of ['json', 'csv', 'table']) {
        const { stdout } = await qram.ok(
          'report',
          name,
          '--year',
          '2013',
          '--format',
          format,
          '--book',
          id,
        );
        expect((await get(`reports/${name}?year=2013&format=${format}`)).text).toBe(stdout);
      }
    for (const path of [
      'reports/continuity?format=xlsx',
      'template',
      'template?kind=prices&format=xlsx',
    ])
      expect(unzipSync((await get(path)).bytes)).toHaveProperty(['xl/workbook.xml']);
    expect((await get('template?kind=prices')).text).toBe(
      (await qram.ok('template', 'prices')).stdout,
    );
    expect((await admin.get('template')).text).toBe((await qram.ok('template', 'book')).stdout);
    const { sheet } = (await get('reports/inventory?describe=true')).json;
    expect(sheet.title).toBe('Gas in storage: Three months');
    expect(sheet.columns).toContainEqual({
      name: 'sold_m3',
      label: 'Sold',
      places: 3,
      unit: 'm³',
      total: 'sum',
    });
  });

  it('zips the files of a filing', async () => {
    await qram.load(EXAMPLE, '2013-11');
    await qram.ok('import', join(EXAMPLE, 'forecasts'), '--book', 'egd');
    const folder = file('filing');
    await qram.ok(
      'filing',
      '2014-01',
      '--strip-end',
      '2013-11-27',
      '--out',
      folder,
      '--book',
      'egd',
    );
    const { bytes } = await admin.get('books/egd/filing?quarter=2014-01&strip_end=2013-11-27');
    const written = readdirSync(folder, { recursive: true }).filter((name) => name.includes('.'));
    expect(Object.keys(unzipSync(bytes)).sort()).toEqual(written.sort());
  });

  it('tags a report by its seal, name, format and options', async () => {
    const { get, post } = await book('2013-04');
    const tag = async (path) => (await get(`reports/${path}`)).headers.get('etag');
    const variants = ['', '?format=csv', '?view=restated', '?to=2013-03', '?describe=true'];
    const tags = await Promise.all(
      [...variants.map((query) => `continuity${query}`), 'inventory'].map(tag),
    );
    expect(new Set(tags).size).toBe(6);
    const again = () => get('reports/continuity', { 'if-none-match': tags[0] });
    expect(await again()).toMatchObject({ status: 304, text: '' });
    await post('closes', { month: '2013-05' });
    expect((await again()).status).toBe(200);
  });

  it('pages events and the journal with nothing lost, repeated or parted', async () => {
    const { get, post, seal } = await book('2013-05');
    await post('purchases?correct=true&reason=Late', purchase('P-1', { month: '2013-03' }));
    const pages = async (path) => {
      const all = [];
      for (let after = '0'; after !== null;) {
        const { rows, next } = (await get(`${path}&after=${after}`)).json;
        all.push(rows);
        after = next;
      }
      return all;
    };
    const events = await pages('events?limit=7');
    expect(events[0]).toHaveLength(7);
    const positions = Array.from({ length: parseInt(await seal()) }, (_, index) => index + 1);
    expect(events.flat().map(({ position }) => position)).toEqual(positions);
    for (const view of ['booked', 'restated']) {
      const journal = await pages(`journal?limit=1&view=${view}`);
      expect(journal.flat()).toEqual((await get(`reports/journal?view=${view}`)).json.rows);
      expect(journal).toHaveLength(new Set(journal.flat().map(({ position }) => position)).size);
    }
  });
});

describe('the service', () => {
  it('describes every kind and report in valid OpenAPI', async () => {
    const { paths } = await SwaggerParser.validate((await api.as().get('openapi.json')).json);
    const names = (list) => list.map(({ name }) => name);
    for (const { name, columns } of RULEBOOK.kinds) {
      const { schema } =
        paths[`/api/v1/books/{book}/${name}`].post.requestBody.content['application/json'];
      expect(Object.keys(schema.properties.rows.items.properties)).toEqual(names(columns));
    }
    for (const { name } of REPORTS) {
      const parameters = names(paths[`/api/v1/books/{book}/reports/${name}`].get.parameters);
      expect(parameters).toEqual([...new Set(parameters)]);
    }
    expect(names((await admin.get('reports')).json.rows)).toEqual(names(REPORTS));
    expect(names((await admin.get('kinds')).json.rows)).toEqual(names(RULEBOOK.kinds));
  });

  it("serves the dashboard's own files, under a strict policy", async () => {
    const { dashboardFolder } = api.installation;
    mkdirSync(join(dashboardFolder, 'assets'));
    writeFileSync(join(dashboardFolder, 'assets/app-1.js'), 'void 0');
    writeFileSync(join(dashboardFolder, '../outside.txt'), 'not for browsers');
    const { get } = api.as();
    for (const path of ['/', '/books/v1.2/continuity?view=restated', '/..%2foutside.txt'])
      expect((await get(path)).text).toBe(PAGE);
    const { headers } = await get('/');
    expect(headers.get('content-security-policy')).toMatch(/^default-src 'self';(?!.*unsafe)/);
    expect(headers.get('x-content-type-options')).toBe('nosniff');
    expect((await get('/assets/app-1.js')).headers.get('cache-control')).toMatch(/immutable/);
    expect((await get('/assets/gone.js')).status).toBe(404);
  });

  it('counts requests, problems and events for Prometheus', async () => {
    const { id, post, seal } = await book();
    await post('closes', { month: '2013-05' });
    const position = parseInt(await seal());
    const { text } = await admin.get('/metrics');
    expect(text).toContain(`qram_book_position{book="${id}",database="primary"} ${position}\n`);
    expect(text).toMatch(/^qram_problems_total\{code="cannot-close"\} [1-9]/m);
    expect(text).toContain('_count{method="POST",route="/api/v1/books/:book/closes",status="409"}');
    expect(text).toContain('process_resident_memory_bytes');
  });
});
