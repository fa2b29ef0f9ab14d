// What a program can depend on, as lists of names. The tests read today's in the same way.

/** Every command and flag that the help shows, such as `report continuity --from`. */
async function flagsOf(qram, words = []) {
  const help = await qram(...words, '--help');
  const found = [...help.matchAll(/^ {2}(?:-\w, )?(--[\w-]+)/gm)].map(([, flag]) =>
    [...words, flag].join(' '),
  );
  // A command is listed with two or more spaces before its summary, and an example is not.
  for (const [, command] of help.matchAll(/^ {2}(?!qram |help )([a-z][\w-]*) {2,}[^ ]/gm)) {
    const listsCommands = /^Usage: .*\[command\]/.test(help);
    if (listsCommands) found.push(...(await flagsOf(qram, [...words, command])));
  }
  return [...new Set(found)];
}

/** Every route, with each of its parameters and each field of its bodies. */
function routesOf({ paths }) {
  const fields = ({ properties = {}, items } = {}) => [
    ...Object.entries(properties).flatMap(([name, inner]) => [
      name,
      ...fields(inner).map((each) => `${name}.${each}`),
    ]),
    ...(items ? fields(items) : []),
  ];
  return Object.entries(paths).flatMap(([path, methods]) =>
    Object.entries(methods).flatMap(([method, { parameters = [], requestBody }]) => {
      const inBodies = Object.entries(requestBody?.content ?? {}).flatMap(([type, { schema }]) =>
        fields(schema).map((name) => `${type} ${name}`),
      );
      const route = `${method.toUpperCase()} ${path}`;
      const parts = [...parameters.map(({ name }) => name), ...inBodies];
      return [route, ...parts.map((part) => `${route} ${part}`)];
    }),
  );
}

/** Each SQL view's columns with their types, and its rows as text. */
async function viewsOf(query, only) {
  const { rows: views } = await query(
    `SELECT table_name AS view, array_agg(column_name || ' ' || data_type ORDER BY ordinal_position) AS columns
     FROM information_schema.columns WHERE table_schema = 'reporting' GROUP BY 1 ORDER BY 1`,
  );
  const found = [];
  for (const { view, columns } of views) {
    const shown = only ? (only.find((each) => each.view === view)?.columns ?? []) : columns;
    const cells = shown.map((column) => {
      const [name] = column.split(' ');
      return column.includes('time zone') ? `"${name}" AT TIME ZONE 'UTC'` : `"${name}"`;
    });
    const { rows } = await query(`SELECT ROW(${cells.join()})::text AS row FROM reporting.${view}`);
    found.push({ view, columns, rows: rows.map(({ row }) => row).sort() });
  }
  return found;
}

module.exports = { flagsOf, routesOf, viewsOf };
