import { join } from 'node:path';
import { Decimal } from '#accounting/decimal';
import { ROOT, SMALL, freshQram } from './support/qram';

test('a variance is traced to its formula, rows and people', async () => {
  const qram = await (await freshQram()).load(SMALL, '2013-03');
  const rows = await qram.rows('explain', 'continuity', '2013-03/load_balancing', 'variance');
  expect(rows.slice(0, 4)).toMatchObject([
    {
      depth: '0',
      value: '2000.00',
      formula: '6000.00 − round(1000000.000 m³ × 4.000 $/10³m³ ÷ 1000 = 4000.00)',
    },
    {
      depth: '1',
      value: '6000.00',
      formula: '19500.00 − round(100000.000 m³ × 135.000 $/10³m³ ÷ 1000 = 13500.00)',
    },
    { depth: '2', value: '19500.00' },
    { depth: '3', figure: 'purchases A-2', source: 'purchases.csv, row 3', actor: 'preparer' },
  ]);
  expect(await qram.refused('explain', 'continuity', '2013-04/commodity', 'variance')).toContain(
    'such as 2013-03/',
  );
  expect(await qram.refused('explain', 'inventory', '2013-03', 'variance')).toContain(
    'closing_value',
  );
});

/** Works a printed formula out, or gives nothing if it is prose. */
function evaluate(formula) {
  const text = formula
    .replace(/ = -?[\d.]+\)/g, ')')
    .replace(/ (m³|¢\/m³|\$\/10³m³|GJ|MJ\/m³)/g, '')
    .replace(/([\d.]+)%/g, '$1 ÷ 100')
    .replace(/, (to the cent|or zero).*/, '');
  if (!/\d/.test(text) || /[a-z]/i.test(text.replaceAll('round', ''))) return undefined;
  const tokens = text.match(/round|[\d.]+|\S/g);
  const factor = () => {
    const token = tokens.shift();
    if (token === '-' || token === '−') return factor().neg();
    if (token === 'round') return factor().toDecimalPlaces(2);
    if (token !== '(') return new Decimal(token);
    const inner = total();
    tokens.shift();
    return inner;
  };
  const chain = (next, operations) => () => {
    let value = next();
    while (tokens[0] in operations) value = value[operations[tokens.shift()]](next());
    return value;
  };
  const total = chain(chain(factor, { '×': 'times', '÷': 'div', '/': 'div' }), {
    '+': 'plus',
    '−': 'minus',
  });
  return total();
}

test.each(['booked', 'restated'])(
  'every %s figure of a corrected book is explained, and the explanation adds up',
  async (view) => {
    const qram = await freshQram();
    await qram.ok('restore', join(ROOT, 'test/fixtures/version-1/events.jsonl'));
    const pointers = new Map();
    let worked = 0;
    for (const [report, keys, flags] of [
      ['continuity', ['month', 'component'], ['--from', '2013-04', '--to', '2013-06']],
      ['inventory', ['month'], []],
      ['variance', ['month'], ['--from', '2013-04', '--to', '2013-04']],
      ['recoveries', ['month', 'rate_class', 'component'], ['--to', '2013-04']],
      ['true-up', ['rate_class', 'component'], []],
    ]) {
      for (const row of await qram.rows('report', report, '--view', view, ...flags)) {
        for (const column of Object.keys(row).filter(
          (name) => !keys.includes(name) && !/^0\.0+$/.test(row[name]),
        )) {
          const steps = await qram.rows(
            'explain',
            report,
            keys.map((key) => row[key]).join('/'),
            column,
            '--view',
            view,
          );
          expect(steps[0].value).toBe(row[column]);
          for (const [index, step] of steps.entries()) {
            if (step.see) pointers.set(step.see, step.value);
            const end = steps.findIndex(
              (other, at) => at > index && Number(other.depth) <= Number(step.depth),
            );
            const parts = steps
              .slice(index + 1, end < 0 ? undefined : end)
              .filter((other) => Number(other.depth) === Number(step.depth) + 1);
            const isSum =
              parts.length > 0 &&
              (!step.formula ||
                step.formula.startsWith('The sum') ||
                step.figure === 'restatement');
            const result = isSum
              ? Decimal.sum(...parts.map((part) => part.value || 0))
              : evaluate(step.formula);
            if (!result?.isFinite()) continue;
            worked += 1;
            // Only a share, a rate or a converted volume may be off, by its own rounding.
            const slack = /remainder|or zero|GJ/.test(step.formula)
              ? 10 ** -step.value.split('.')[1].length
              : 0;
            expect([step, result.minus(step.value).abs().lte(slack)]).toEqual([step, true]);
          }
        }
      }
    }
    expect(worked).toBeGreaterThan(400);
    for (const [see, value] of pointers) {
      if (/ (true_up|prior_period)/.test(see)) continue;
      expect([see, (await qram.rows('explain', ...see.split(' ')))[0].value]).toEqual([see, value]);
    }
  },
);
