import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { Writable } from 'node:stream';
import Papa from 'papaparse';
import pg from 'pg';
import { run } from '../../apps/cli/src/cli';
import { freshDatabaseUrl } from './database';

export const ROOT = join(__dirname, '..', '..');
export const BIN = join(ROOT, 'dist/apps/cli/src/main.js');
export const EXAMPLE = join(ROOT, 'examples/egd-2013');
export const CASES = join(ROOT, 'test/cases');
export const SMALL = join(CASES, 'three-months');

const scratch = mkdtempSync(join(tmpdir(), 'qram-files-'));
afterAll(() => rmSync(scratch, { recursive: true, force: true }));

/** A path in a new folder, with the content written if there is any. */
export function file(name, content?) {
  const path = join(mkdtempSync(join(scratch, 'f')), name);
  mkdirSync(dirname(path), { recursive: true });
  if (content !== undefined) writeFileSync(path, content);
  return path;
}

export const csv = (name, ...lines) => file(name, `${lines.join('\n')}\n`);

export const readCsv = (...path) =>
  Papa.parse(readFileSync(join(...path), 'utf8'), { header: true, skipEmptyLines: true }).data;

/** The command line, run in this process on a new database or on the one given. */
export async function freshQram(env = {}) {
  const url = env.DATABASE_URL ?? (await freshDatabaseUrl());
  const qram = async (...argv) => {
    const [stdout, stderr] = [sink(), sink()];
    const status = await run(argv, {
      env: { QRAM_ACTOR: 'preparer', DATABASE_URL: url, ...env },
      stdout,
      stderr,
    });
    return { status, stdout: stdout.text(), stderr: stderr.text() };
  };
  qram.url = url;
  qram.ok = async (...argv) => {
    const result = await qram(...argv);
    if (result.status !== 0)
      throw new Error(`qram ${argv.join(' ')} gave ${result.status}:\n${result.stderr}`);
    return result;
  };
  /** The message of a command that must be refused. */
  qram.refused = async (...argv) => {
    const { status, stdout, stderr } = await qram(...argv);
    expect({ status, stdout }).toEqual({ status: 1, stdout: '' });
    expect(stderr).not.toMatch(/\n\s+at /);
    return stderr;
  };
  qram.json = async (...argv) => JSON.parse((await qram.ok(...argv, '--format', 'json')).stdout);
  qram.rows = async (...argv) => (await qram.json(...argv)).rows;
  qram.seal = async (...argv) => (await qram.json('status', ...argv)).seal;
  /** Opens a case's book, imports its tables and closes through a month. */
  qram.load = async (folder, through?) => {
    const { book } = await qram.json('open', join(folder, 'book.yaml'));
    await qram.ok('import', join(folder, 'tables'), '--book', book);
    if (through) await qram.ok('close', through, '--through', '--book', book);
    return qram;
  };
  qram.sql = async (text, values?) => {
    const client = new pg.Client({ connectionString: url });
    await client.connect();
    return client.query(text, values).finally(() => client.end());
  };
  return qram;
}

function sink() {
  const chunks = [];
  const stream = new Writable({
    write(chunk, _, done) {
      chunks.push(chunk);
      done();
    },
  });
  return Object.assign(stream, { text: () => Buffer.concat(chunks).toString() });
}
