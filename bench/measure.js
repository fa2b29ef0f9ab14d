const { spawnSync } = require('node:child_process');
const { join } = require('node:path');

const BIN = join(__dirname, '..', require('../package.json').bin.qram);

/** A whole process: its wall time and, for Node, its peak memory. */
function timed(program, args, options = {}) {
  const start = performance.now();
  const stdio = ['ignore', 'pipe', 'pipe', 'pipe'];
  const { status, error, stderr, output } = spawnSync(program, args, {
    stdio,
    encoding: 'utf8',
    maxBuffer: 1 << 28,
    ...options,
  });
  const seconds = (performance.now() - start) / 1000;
  if (error?.code === 'ENOENT') return undefined;
  if (status !== 0) throw new Error(`${program} ${args.join(' ')} failed:\n${stderr}`);
  return { seconds, stdout: output[1], megabytes: Number(output[3]) / 1024 };
}

function node(args, env, options) {
  return timed(process.execPath, ['--require', join(__dirname, 'peak-memory.js'), ...args], {
    env: { ...process.env, ...env },
    ...options,
  });
}

const qramWith =
  (env) =>
  (...args) =>
    node([BIN, ...args], env);

const median = (values) => values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)];

/** The median of each contender's time. They take turns, so that a busy moment hits them alike. */
async function race(rounds, contenders) {
  const times = Object.fromEntries(Object.keys(contenders).map((name) => [name, []]));
  for (let round = 0; round < rounds; round++) {
    for (const [name, run] of Object.entries(contenders)) {
      const start = performance.now();
      await run(round);
      times[name].push(performance.now() - start);
    }
  }
  return Object.fromEntries(Object.entries(times).map(([name, list]) => [name, median(list)]));
}

module.exports = { BIN, node, qramWith, race, timed };
