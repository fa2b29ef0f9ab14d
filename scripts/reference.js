// Writes the generated part of each page in docs/reference, from what the built product says of
// itself: its help, and its API on the example book. With --check it only names the stale pages.
const { spawn } = require('node:child_process');
const { once } = require('node:events');
const { mkdtempSync, readFileSync, rmSync, writeFileSync } = require('node:fs');
const { tmpdir } = require('node:os');
const { join } = require('node:path');
const { PassThrough } = require('node:stream');
const { text } = require('node:stream/consumers');
const { run } = require('../dist/apps/cli/src/cli');
const { Session } = require('../dist/apps/cli/src/session');

const ROOT = join(__dirname, '..');
const MARK = '<!-- "npm run docs" writes the rest of this page. -->';
/** A flag that this many commands share is described once. */
const SHARED_BY = 8;

// A folder of its own keeps the example out of anyone's books.
const data = mkdtempSync(join(tmpdir(), 'qram-docs-'));
const env = { PATH: process.env.PATH, QRAM_DATA: data, QRAM_LOG: 'error', QRAM_BACKUPS_KEPT: '0' };

async function qram(...argv) {
  const [stdout, stderr] = [new PassThrough(), new PassThrough()];
  const printed = Promise.all([text(stdout), text(stderr)]);
  const status = await run(argv, new Session({ env, stdout, stderr }));
  stdout.end();
  stderr.end();
  const [out, errors] = await printed;
  if (status) throw new Error(`qram ${argv.join(' ')}: ${errors}`);
  return out;
}

const code = (name) => `\`${name}\``;
const codes = (names) => names.map(code).join(', ');
const sentence = (words) => words[0].toUpperCase() + words.slice(1).replace(/\.?$/, '.');
const figure = (number) => number.toLocaleString('en-CA').replace('-', '−');
const table = (head, rows) =>
  [head, head.map(() => '---'), ...rows]
    .map((cells) => `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`)
    .join('\n');

function valuesOf({ type, choices, unit, limits, range, places }) {
  if (type === 'choice') return codes(choices) || 'text';
  if (type === 'boolean') return codes(['true', 'false']);
  if (type !== 'decimal') return type;
  const sign = { positive: 'above 0', 'not-negative': '0 or more' }[range];
  const bounds = limits && !(limits[0] === 0 && range === 'positive');
  const span = bounds ? limits.map(figure).join(' to ') : sign;
  const most = limits && !bounds && `up to ${figure(limits[1])}`;
  return [unit ?? (places ? 'number' : 'whole number'), span, most].filter(Boolean).join(', ');
}

const columnsTable = (what, columns) =>
  table(
    [what, 'Required', 'Values', 'Meaning'],
    columns.map((each) => [code(each.name), each.optional ? '' : 'yes', valuesOf(each), each.note]),
  );

/** How a table that both mechanisms have differs under the clause. */
function clauseDifferences(kinds, ofClause) {
  const namesIn = ({ columns }) => columns.map(({ name }) => name);
  const beyond = (a, b) => codes(namesIn(a).filter((name) => !namesIn(b).includes(name)));
  const rows = ofClause.map((own) => {
    const usual = kinds.find(({ name }) => name === own.name);
    return [`[${own.name}](#${own.name})`, beyond(own, usual), beyond(usual, own)];
  });
  return table(['Table', 'It also has', 'It does not have'], rows);
}

function tablesPage(kinds, ofClause) {
  const listed = kinds.filter(({ unlisted }) => !unlisted);
  return [
    listed.map(({ name }) => `[${name}](#${name})`).join(' · '),
    ...listed.flatMap(({ name, note, key, one_of: oneOf, alsoOneOf, columns }) => [
      `## ${name}`,
      `${note} Key: ${codes(key)}.${[oneOf, alsoOneOf].map((names) => (names ? ` Give one of ${codes(names)}.` : '')).join('')}`,
      columnsTable('Column', columns),
    ]),
    '## Under a cost-of-gas clause',
    "[Such a book](../cost-of-gas.md) takes only these tables. Quantities are in the book's unit, and money in its currency.",
    clauseDifferences(listed, ofClause),
  ];
}

const settingsPage = (keys) =>
  [...new Set(keys.map(({ group }) => group))].flatMap((group) => [
    `## ${sentence(group).slice(0, -1)}`,
    columnsTable(
      'Key',
      keys.filter((key) => key.group === group),
    ),
  ]);

function clauseSettings(keys, ofClause) {
  const isShared = (key) => keys.some(({ name, note }) => name === key.name && note === key.note);
  return [
    '## Cost-of-gas clause',
    `[A book with \`mechanism: cost-of-gas\`](../cost-of-gas.md) takes these of the keys above: ${codes(ofClause.filter(isShared).map(({ name }) => name))}. It also takes these:`,
    columnsTable(
      'Key',
      ofClause.filter((key) => !isShared(key)),
    ),
  ];
}

/** A command's help, in parts. A heading that is none of Commander's own lists subcommands. */
async function helpOf(words) {
  const [usage, summary, ...lists] = (await qram(...words, '--help')).trim().split('\n\n');
  const help = {
    name: words.join(' '),
    usage: usage.replace('Usage: ', '').replace(' [options]', ''),
    summary: sentence(summary.replaceAll('\n', ' ')),
    Arguments: [],
    Options: [],
    Example: [],
    jobs: [],
  };
  for (const list of lists) {
    const [heading, ...lines] = list
      .split('\n  Example:')[0]
      .replace(/\n {3,}/g, ' ')
      .split('\n');
    const title = heading.slice(0, -1);
    const items = lines
      .map((line) => line.trim().split(/ {2,}/))
      .filter(([term]) => term !== 'help' && term !== '-h, --help');
    if (title in help) help[title] = items;
    else if (title !== 'Global Options') help.jobs.push({ title, names: items.map(([n]) => n) });
  }
  return help;
}

/** The commands under one, job by job, each followed by its own. Reports have their own page. */
async function commandsUnder(words) {
  const found = [];
  for (const { title, names } of (await helpOf(words)).jobs)
    for (const name of names) {
      const below = name === 'report' ? [] : await commandsUnder([...words, name]);
      const all = [await helpOf([...words, name]), ...below];
      found.push(...all.map((help) => ({ ...help, job: title })));
    }
  return found;
}

function commandsPage(commands, heading) {
  const uses = commands.flatMap(({ Options }) => Options);
  const isShared = (flag) => uses.filter((use) => `${use}` === `${flag}`).length >= SHARED_BY;
  const nameOf = ([term]) => term.split(' ')[0];
  const takenByAll = commands[0].Options.map(nameOf).filter((name) =>
    commands.every(({ Options }) => Options.some((flag) => nameOf(flag) === name)),
  );
  const flagsTable = (flags) =>
    table(
      ['Flag or argument', 'Meaning'],
      flags.map(([term, meaning]) => [code(term), sentence(meaning)]),
    );
  const section = (command) => {
    const { usage, summary, Arguments, Options, Example, columns } = command;
    const own = [...Arguments, ...Options.filter((flag) => !isShared(flag))];
    const shared = Options.filter(isShared)
      .map(nameOf)
      .filter((name) => !takenByAll.includes(name));
    return [
      `### ${heading(command)}`,
      /[<[]/.test(usage) ? `${code(usage)}: ${summary}` : summary,
      Example.length && ['```', ...Example, '```'].join('\n'),
      own.length && flagsTable(own),
      shared.length && `[Shared flags](#shared-flags): ${codes(shared)}.`,
      columns?.length && `Columns: ${codes(columns)}.`,
    ].filter(Boolean);
  };
  const jobs = [...new Set(commands.map(({ job }) => job))].map((job) => [
    job,
    commands.filter((command) => command.job === job),
  ]);
  const link = (command) => `[${heading(command)}](#${heading(command).replaceAll(' ', '-')})`;
  return [
    ...(takenByAll.length
      ? [`Each takes these [shared flags](#shared-flags): ${codes(takenByAll)}.`]
      : []),
    jobs.map(([job, own]) => `- **${job}:** ${own.map(link).join(' · ')}`).join('\n'),
    ...jobs.flatMap(([job, own]) => [`## ${job}`, ...own.flatMap(section)]),
    '## Shared flags',
    flagsTable([...new Map(uses.filter(isShared).map((flag) => [`${flag}`, flag])).values()]),
  ];
}

/** No schema lists a report's columns, so its example is run. */
async function withColumns(report, book, get) {
  const flags = report.Example[0][0].matchAll(/ --([\w-]+)(?: "([^"]*)"| ([^-\s]\S*))?/g);
  const query = new URLSearchParams(
    [...flags]
      .map(([, flag, quoted, word]) => [flag, quoted ?? word ?? 'true'])
      .filter(([flag]) => !['input', 'out', 'format'].includes(flag)),
  );
  const { sheet } = await get(`books/${book}/reports/${lastWord(report)}?describe=true&${query}`);
  return { ...report, columns: sheet.columns.map(({ name }) => name) };
}

const lastWord = ({ name }) => name.split(' ').at(-1);

async function pages(url) {
  await qram('demo');
  // The reports of a filing need one that is filed.
  await qram(
    'quarter',
    'draft',
    '2014-04',
    '--strip-end',
    '2014-03-04',
    '--handbook',
    'egd-2013-04',
  );
  await qram('quarter', 'file', '2014-04', '--docket', 'EB-0', '--filed-on', '2014-03-05');
  await qram('demo', '--clause');
  const token = (await qram('token', 'create', 'docs', '--role', 'reader')).trim();
  const get = async (path) => {
    const reply = await fetch(`${url}/api/v1/${path}`, {
      headers: { authorization: `Bearer ${token}` },
    });
    if (!reply.ok) throw new Error(`${path}: ${await reply.text()}`);
    return reply.json();
  };
  const rows = async (path) => (await get(path)).rows;
  const ofPgva = (await rows('books/egd/reports/reports')).map(({ report }) => report);
  const ofClause = (await rows('books/valley/reports/reports')).map(({ report }) => report);
  const reports = [];
  for (const report of await commandsUnder(['report'])) {
    const name = lastWord(report);
    const book = ofClause.includes(name) && !ofPgva.includes(name) ? 'valley' : 'egd';
    reports.push(await withColumns(report, book, get));
  }
  const keys = await rows('settings');
  const clauseKinds = (await rows('books/valley/kinds')).filter(({ unlisted }) => !unlisted);
  return {
    tables: tablesPage(await rows('kinds'), clauseKinds),
    settings: [
      ...settingsPage(keys),
      ...clauseSettings(keys, await rows('settings?mechanism=cost-of-gas')),
    ],
    commands: commandsPage(await commandsUnder([]), ({ name }) => name),
    reports: commandsPage(reports, lastWord),
  };
}

async function main() {
  const bin = join(ROOT, 'dist/apps/cli/src/main.js');
  const stdio = ['ignore', 'pipe', 'inherit'];
  const server = spawn(process.execPath, [bin, 'serve', '--port', '0'], { env, stdio });
  const ended = once(server, 'exit');
  try {
    const [greeting] = await Promise.race([once(server.stdout, 'data'), ended]);
    const url = /http:\S+\d/.exec(greeting)?.[0];
    if (!url) throw new Error('The server did not start.');
    for (const [name, blocks] of Object.entries(await pages(url))) {
      const path = join(ROOT, 'docs/reference', `${name}.md`);
      const old = readFileSync(path, 'utf8');
      const page = `${old.split(MARK)[0]}${[MARK, ...blocks].join('\n\n')}\n`;
      if (!process.argv.includes('--check')) writeFileSync(path, page);
      else if (page !== old) {
        console.error(`docs/reference/${name}.md is out of date. Run "npm run docs".`);
        process.exitCode = 1;
      }
    }
  } finally {
    server.kill();
    await ended;
    rmSync(data, { recursive: true, force: true });
  }
}

void main();
