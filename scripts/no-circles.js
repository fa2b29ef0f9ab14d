// An ESLint rule. The published ones pass over imports of types, which tie files together as well.
const { existsSync, readFileSync } = require('node:fs');
const { dirname, join, relative } = require('node:path');
const ts = require('typescript');
const { imports } = require('../package.json');

const ROOT = join(__dirname, '..');
const known = new Map();

function resolve(from, name) {
  const [, library, rest] = /^(#[^/]+\/)(.*)/.exec(name) ?? [];
  const built = imports[`${library}*`]?.replace('dist/', '').replace('*.js', rest);
  const stem = built ? join(ROOT, built) : name.startsWith('.') && join(dirname(from), name);
  return stem && [`${stem}.ts`, `${stem}.tsx`].find(existsSync);
}

function importsOf(file, text = readFileSync(file, 'utf8')) {
  const { importedFiles } = ts.preProcessFile(text);
  return importedFiles.flatMap(({ fileName, pos }) => {
    const path = resolve(file, fileName);
    return path ? { path, pos } : [];
  });
}

function wayTo(goal, file, seen) {
  if (file === goal) return [file];
  if (seen.has(file)) return undefined;
  seen.add(file);
  if (!known.has(file)) known.set(file, importsOf(file));
  for (const { path } of known.get(file)) {
    const way = wayTo(goal, path, seen);
    if (way) return [file, ...way];
  }
}

module.exports = {
  create: ({ filename, sourceCode, report }) => ({
    Program() {
      const seen = new Set();
      for (const { path, pos } of importsOf(filename, sourceCode.text)) {
        const way = wayTo(filename, path, seen)?.map((file) => relative(ROOT, file));
        const loc = sourceCode.getLocFromIndex(pos);
        if (way) report({ loc, message: `This import is a circle: ${way.join(' → ')}.` });
      }
    },
  }),
};
