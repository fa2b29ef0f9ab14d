import type { Figure } from './figure';

/** What differs between a formula for people and one for a spreadsheet. */
export interface Notation {
  readonly signs: Readonly<Record<'plus' | 'minus' | 'neg' | 'times' | 'over', string>>;
  /** The text of a term that is not spelt out: a number, or a cell's address. */
  atom(term: Figure): string | undefined;
  /** A figure that is written as a function, or in a way of its own. */
  call(figure: Figure, terms: (binding?: number) => string[]): string | undefined;
}

const [SUM, PRODUCT, ATOM] = [0, 1, 2];
const SHOWN_DIGITS = 14;

/** One level of a figure, or more where its terms are no atoms. */
export function formulaOf(figure: Figure, notation: Notation): string {
  const { plus, minus, neg, times, over } = notation.signs;
  const within = (term: Figure, binding: number): string => {
    const [text, own] = spelt(term, notation.atom(term));
    return own < binding ? `(${text})` : text;
  };
  const spelt = (each: Figure, atom?: string): [string, number] => {
    const { operation, terms } = each;
    const text =
      atom ?? notation.call(each, (binding = SUM) => terms.map((term) => within(term, binding)));
    const [first, second = first] = terms;
    if (text !== undefined || !first || !second) return [text ?? '', ATOM];
    switch (operation) {
      case 'sum': {
        const signed = terms.slice(1).map((term) => {
          const [taken] = term.operation === 'neg' && !notation.atom(term) ? term.terms : [];
          if (taken) return minus + within(taken, PRODUCT);
          const text = within(term, SUM);
          return text.startsWith(neg) ? minus + text.slice(1) : plus + text;
        });
        return [within(first, SUM) + signed.join(''), SUM];
      }
      case 'times':
        return [within(first, PRODUCT) + times + within(second, PRODUCT), PRODUCT];
      case 'over':
        return [within(first, PRODUCT) + over + within(second, ATOM), PRODUCT];
      case 'neg':
        return [neg + within(first, ATOM), PRODUCT];
      case 'percent':
        return [`${within(first, ATOM)}%`, ATOM];
      default:
        return spelt(first, notation.atom(first));
    }
  };
  return spelt(figure)[0];
}

/** A named figure is a step of an explanation, and so is a leaf that has a source. */
export function isStep({ about }: Figure): boolean {
  return about.name !== undefined || about.row !== undefined;
}

/** The terms that bear on the value: of a choice, the way that it went and then its test. */
export function termsTaken(figure: Figure): readonly Figure[] {
  const { operation, terms } = figure;
  if (operation !== 'choice') return terms;
  return [...(isAbove(figure) ? terms.slice(2, 3) : terms.slice(3)), ...terms.slice(0, 2)];
}

function isAbove({ terms: [tested, limit] }: Figure): boolean {
  return tested?.value.gt(limit?.value ?? 0) ?? false;
}

/** Left unrounded, it has digits enough for a calculator to reach the same cent from it. */
export function shown(figure: Figure): string {
  const { value, about } = figure;
  const { places = 0, trim } = about.format ?? {};
  const most = Math.max(places, SHOWN_DIGITS - 1 - Math.max(value.e, 0));
  return figure.fixed(Math.max(trim ? 0 : places, Math.min(value.decimalPlaces(), most)));
}

/** With numbers, down to the next steps. A negative one is bracketed, so signs do not run together. */
export function inNumbers(figure: Figure): string {
  const atom = (term: Figure) => {
    if (!isStep(term) && term.operation !== 'given') return undefined;
    const [text, unit] = [shown(term), term.about.format?.unit];
    const signed = text.startsWith('-') ? `(${text})` : text;
    return unit && unit !== '$' && unit !== '%' ? `${signed} ${unit}` : signed;
  };
  const call: Notation['call'] = (each, terms) => {
    switch (each.operation) {
      case 'round': {
        const places = each.about.format?.places ?? 2;
        return `round(${terms().join()}${places === 2 ? '' : `, ${places}`})`;
      }
      case 'named':
        return `(${terms().join()}) ${each.about.format?.unit ?? ''}`;
      case 'size':
        return `abs(${terms().join()})`;
      case 'least':
        return `min(${terms().join(', ')})`;
      case 'greatest':
        return `max(${terms().join(', ')})`;
      case 'share':
        return `share(${terms(ATOM).toSpliced(1, 0, '×').toSpliced(3, 0, '÷').join(' ')})`;
      case 'choice': {
        const [tested, limit, yes, no] = terms() as [string, string, string, string];
        return isAbove(each)
          ? `(${yes}, as ${tested} is above ${limit})`
          : `(${no}, as ${tested} is not above ${limit})`;
      }
      default:
        return undefined;
    }
  };
  const signs = { plus: ' + ', minus: ' − ', neg: '−', times: ' × ', over: ' ÷ ' };
  return formulaOf(figure, { signs, atom, call });
}
