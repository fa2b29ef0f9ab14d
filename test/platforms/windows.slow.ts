import { existsSync, mkdirSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { until } from '../../libs/database/test/scratch';
import { client, form } from '../support/api';
import { IS_LONG_RUN } from '../support/long-run';
import { PURCHASES } from '../support/plain-book';
import { SMALL, freshQram } from '../support/qram';
import { windowsMachine } from './wine';

const machine = windowsMachine();

// Wine's user is an administrator. No one code page has all these letters.
const QRAM_DATA = `${machine.home}\\données 数据 & co`;
const PID_FILE = machine.onLinux(`${QRAM_DATA}\\postgres\\postmaster.pid`);
const BOOK = ['--book', 'small'];

// Holds the lock file open, as a virus scanner may, until a server has failed to replace it.
const SCANNER = `
  process.chdir(process.env.QRAM_DATA);
  let held = fs.openSync('postgres/postmaster.pid');
  console.log(process.pid);
  setInterval(() => {
    if (held && /FATAL: .* lock file/.test(fs.readFileSync('postgres.log'))) held = fs.closeSync(held);
  }, 200);`;

const start = (argv, env = {}) =>
  machine.start(['node', 'dist/apps/cli/src/main.js', ...argv], { QRAM_DATA, ...env });

async function qram(...argv) {
  const { status, text } = await start(argv).done;
  if (status !== 0) throw new Error(`qram ${argv.join(' ')} gave ${status}:\n${text}`);
  return text;
}

async function served({ child, text }) {
  while (!/Serving on/.test(text()) && child.exitCode === null) await sleep(100);
  const [, origin] = /Serving on (\S+)\./.exec(text()) ?? [];
  if (!origin) throw new Error(text());
  return { child, origin, text };
}

const inLongRun = (name, body) => IS_LONG_RUN && it(name, body);

let server, api;

inLongRun('names a missing Visual C++ runtime', async () => {
  mkdirSync(machine.onLinux(`${QRAM_DATA}\\postgres`), { recursive: true });
  const { status, text } = await start(['open', `Z:${SMALL}/book.yaml`], {
    WINEDLLOVERRIDES: 'vcruntime140=d',
  }).done;
  expect(status).toBe(1);
  expect(text).toContain('Install the Microsoft Visual C++ Redistributable');
});

it('runs the demo and serves it, by npm start in cmd.exe', async () => {
  server = await served(machine.start(['cmd', '/c', 'npm start'], { QRAM_DATA }));
  expect(server.text()).not.toMatch(/Installing|Building/);
  expect(await (await fetch(server.origin)).text()).toContain('<script');
  // Wine is slow to load a program, so these two load together.
  const [made] = await Promise.all([
    qram('token', 'create', 'ana', '--role', 'admin'),
    qram('open', `Z:${SMALL}/book.yaml`),
  ]);
  const [token] = /qram_\S+/.exec(made);
  api = client(server.origin, token);
  expect((await api.get('books')).json.rows).toHaveLength(2);
});

it('has made the daily backup', () =>
  until(() => {
    const folder = machine.onLinux(`${QRAM_DATA}-backups`);
    return existsSync(folder) && readdirSync(folder).some((name) => name.endsWith('-daily.zip'));
  }));

it('imports and closes beside the server, to the figures that Linux gives', async () => {
  await qram('import', `Z:${SMALL}/tables`, ...BOOK);
  await qram('close', '2013-04', '--through', ...BOOK);
  const linux = await (await freshQram()).load(SMALL, '2013-04');
  const { rows } = (await api.get('books/small/reports/continuity')).json;
  expect(rows).toEqual(await linux.rows('report', 'continuity'));
});

inLongRun(
  'keeps an upload through a kill of everything, whoever now has the process id',
  async () => {
    const upload = form([
      'purchases.csv',
      `${PURCHASES}\r\nW-1,2013-05,Gaz illustré,1000,210.00\r\n`,
    ]);
    const { status, json } = await api.post('books/small/imports', upload);
    expect(status).toBe(200);
    machine.switchOff();

    const other = machine.start(['node', '-e', SCANNER], { QRAM_DATA });
    await until(other.text);
    writeFileSync(
      PID_FILE,
      readFileSync(PID_FILE, 'latin1').replace(/^\d+/, parseInt(other.text())),
    );
    await qram('verify', '--seal', json.seal, ...BOOK);
    const log = readFileSync(machine.onLinux(`${QRAM_DATA}\\postgres.log`), 'latin1');
    expect(log).toMatch(/FATAL: .* lock file/);
    expect(log).toContain('automatic recovery in progress');
    expect(existsSync(PID_FILE)).toBe(false);
    expect(other.child.exitCode).toBeNull();
  },
);

inLongRun('is shared by two that start at once, and stopped after the last is killed', async () => {
  const otherCase = { QRAM_DATA: QRAM_DATA.toLowerCase() };
  const [serving, books] = await Promise.all([
    served(start(['serve', '--port', '0'])),
    start(['books'], otherCase).done,
  ]);
  expect(books).toEqual({ status: 0, text: expect.stringContaining('small') });
  expect((await fetch(`${serving.origin}/readyz`)).status).toBe(200);
  serving.child.kill('SIGKILL');
  await until(() => !existsSync(PID_FILE));
});
