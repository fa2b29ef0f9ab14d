import { Decimal } from '#accounting/decimal';
import { readPointer } from '#accounting/figures/pointer';

// Works out printed formulas with arithmetic of its own, as a reader with a calculator would.

const UNITS = /(?<=[\d)]) (?:[A-Z]{2,3}\$?|[$¢]|m³|10³m³)(?:\/\S*[^\s,)])?(?=[\s,)]|$)/g;
const WORDS = /round|share|abs|min|max|, as|is not above|is above/g;

/** The value of a formula, or nothing if it is prose. */
export function evaluate(formula) {
  const text = formula.replace(UNITS, '');
  if (!/\d/.test(text) || /[a-z]/i.test(text.replace(WORDS, ''))) return undefined;
  const tokens = text.match(new RegExp(`${WORDS.source}|[\\d.]+|\\S`, 'g'));
  const take = (token) => tokens[0] === token && tokens.shift();
  const bracketed = () => {
    const values = [total()];
    while (take(',')) values.push(total());
    if (take(', as')) {
      const [tested, isAbove, limit] = [total(), tokens.shift() === 'is above', total()];
      expect([formula, tested.gt(limit)]).toEqual([formula, isAbove]);
    }
    expect([formula, tokens.shift()]).toEqual([formula, ')']);
    return values;
  };
  const functions = {
    round: (value, places) => value.toDecimalPlaces(places?.toNumber() ?? 2),
    share: (value) => value,
    abs: (value) => value.abs(),
    min: (...values) => Decimal.min(...values),
    max: (...values) => Decimal.max(...values),
  };
  const factor = () => {
    const token = tokens.shift();
    if (token === '-' || token === '−') return factor().neg();
    const value =
      token in functions
        ? take('(') && functions[token](...bracketed())
        : token === '('
          ? bracketed()[0]
          : new Decimal(token);
    return take('%') ? value.div(100) : value;
  };
  const chain = (next, operations) => () => {
    let value = next();
    while (tokens[0] in operations) value = value[operations[tokens.shift()]](next());
    return value;
  };
  const total = chain(chain(factor, { '×': 'times', '÷': 'div' }), { '+': 'plus', '−': 'minus' });
  const value = total();
  expect([formula, tokens]).toEqual([formula, []]);
  return value;
}

export function partsOf(steps, index) {
  const depth = Number(steps[index].depth);
  const end = steps.findIndex((other, at) => at > index && Number(other.depth) <= depth);
  return steps
    .slice(index + 1, end < 0 ? undefined : end)
    .filter((other) => Number(other.depth) === depth + 1);
}

/** Holds each step to its formula, or to the sum of its parts. Gives how many it could work out. */
export function checkSteps(steps) {
  let worked = 0;
  for (const [index, step] of steps.entries()) {
    const parts = partsOf(steps, index);
    const isSum =
      parts.length > 0 &&
      (!step.formula || step.formula.startsWith('The sum') || step.figure === 'restatement');
    const result = isSum
      ? Decimal.sum(...parts.map((part) => part.value || 0))
      : evaluate(step.formula);
    if (!result) continue;
    worked += 1;
    // A share may have an odd cent. What no rule rounds is shown cut short, and so are its terms.
    const unit = 10 ** -(step.value.split('.')[1]?.length ?? 0);
    const cut = /\.\d{5}/.test(step.value) ? 1e-5 : 0;
    const slack = step.formula.startsWith('share') ? unit : unit * 0.5 + cut;
    const isRight = result.minus(step.value).abs().lte(slack);
    if (!isRight) expect({ ...step, value: result.toFixed() }).toEqual(step);
  }
  return worked;
}

/** A pointer as the arguments of a command. */
export function argvOf(pointer) {
  const { report, row, column, ...options } = readPointer(pointer);
  const flags = Object.entries(options).flatMap(([name, value]) =>
    [`--${name.replaceAll('_', '-')}`, value].filter((word) => word !== 'true'),
  );
  return ['explain', report, row, column, ...flags];
}
