import { spawnSync } from 'node:child_process';
import { hash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { BIN, SMALL, file, freshQram } from '../support/qram';

const LIMIT = 50 * 1024 * 1024;

/** One purchase, and then blank lines up to the size. */
function padded(reference, size) {
  const bytes = Buffer.alloc(size, `${' '.repeat(999)}\n`);
  bytes.write(
    `reference,month,supplier,volume_m3,commodity_cost\n${reference},2013-04,Gas,1000,150\n`,
  );
  return bytes;
}

test('a pipe of 50 MiB is kept and archived, and a file of one byte more is only imported', async () => {
  const qram = await (await freshQram()).load(SMALL);
  const input = padded('A', LIMIT);
  const env = { DATABASE_URL: qram.url };
  expect(spawnSync(process.execPath, [BIN, 'import', '/dev/stdin'], { input, env }).status).toBe(0);
  const { stderr } = await qram.ok('import', file('over.csv', padded('B', LIMIT + 1)));
  expect(stderr).toContain('over.csv: It is larger than 50 MiB, so it is not kept');

  const [archive, back, copy] = [file('archive.jsonl'), file('back.csv'), await freshQram()];
  await qram.ok('export', '--format', 'archive', '--out', archive);
  await copy.ok('restore', archive);
  await copy.ok('source', hash('sha256', input), '--out', back);
  expect(readFileSync(back).equals(input)).toBe(true);
  expect((await copy.rows('report', 'files')).slice(-2)).toMatchObject([
    { kept: 'yes', rows: '1' },
    { why_not: 'Larger than 50 MiB', rows: '1' },
  ]);
});
