/** What one section of a spreadsheet's number format does to a value. */
export interface Section {
  /** For a date or time. `day` is a day and month with no year. */
  readonly shows?: 'date' | 'day' | 'time';
  readonly percent: boolean;
  readonly scaled: boolean;
  /** Its literal text around a `#`, if it has any. */
  readonly dressing?: string;
  /** The number as a code: 007 is often the number 7 in the format 000. No digit is lost. */
  code(number: string): string;
}

/** The formats that a workbook names only by number. The others change no meaning. */
const BUILT_IN: readonly (readonly [ids: readonly number[], code: string])[] = [
  [[2], '0.00'],
  [[5, 6, 7, 8, 42, 44], '$#,##0'],
  [[9, 10], '0%'],
  [[14, 15, 17, 22, 27, 28, 29, 30, 31, 36, 50, 51, 54, 57, 58], 'y'],
  [[16, 56], 'd-mmm'],
  [[18, 19, 20, 21, 32, 33, 45, 46, 47], 'h:mm'],
];

const TOKEN = /"[^"]*"?|[\\_*].?|\[[^\]]*\]?|general|am\/pm|e[+-]|./gis;
const CONDITION = /^\[([<>=]+)(-?[\d.]+)\]$/;
/** Excel's own limit. */
const LONGEST = 255;

export class NumberFormat {
  private readonly sections: readonly Section[];
  private readonly conditions: readonly (RegExpExecArray | undefined)[];
  private readonly negative: Section;

  constructor(code = 'General') {
    const parts: string[][] = [[]];
    for (const token of code.slice(0, LONGEST).match(TOKEN) ?? []) {
      if (token === ';') parts.push([]);
      else parts.at(-1)?.push(token);
    }
    const [first = [], second] = parts;
    this.sections = parts.map(sectionOf);
    this.conditions = parts.map(
      (tokens) => tokens.map((token) => CONDITION.exec(token)).find(Boolean) ?? undefined,
    );
    this.negative = sectionOf(second && !second.includes('@') ? second : ['-', ...first]);
  }

  static builtIn(id: number): NumberFormat {
    return new NumberFormat(BUILT_IN.find(([ids]) => ids.includes(id))?.[1]);
  }

  sectionFor(value: number): Section {
    if (!this.conditions[0]) return (value < 0 ? undefined : this.sections[0]) ?? this.negative;
    const holds = (condition?: RegExpExecArray) => {
      const [, signs = '<=>', limit] = condition ?? [];
      return signs.includes(value < Number(limit) ? '<' : value > Number(limit) ? '>' : '=');
    };
    return this.sections[this.conditions.findIndex(holds)] ?? this.negative;
  }
}

/** The text that a token shows as it stands. */
function literalOf(token: string): string {
  if (token.startsWith('"')) return token.replaceAll('"', '');
  if (token.startsWith('\\')) return token.slice(1);
  // [$USD-409] is a currency and its locale. Other brackets hold colours and conditions.
  if (token.startsWith('[')) return /^\[\$([^\]-]*)/.exec(token)?.[1] ?? '';
  return /^([_*].?|[0#?.,%@/]|general|e[+-])$/is.test(token) ? '' : token;
}

function sectionOf(tokens: readonly string[]): Section {
  const codes = tokens
    .filter((token) => !/^["\\_*]|^\[(?![hms]+\])|^general$/i.test(token))
    .join('');
  const isDigit = (token: string) => /^([0#?@]|general)$/i.test(token);
  const [start, end] = [tokens.findIndex(isDigit), tokens.findLastIndex(isDigit) + 1];
  const [before, after] = [tokens.slice(0, Math.max(start, 0)), tokens.slice(end)].map((part) =>
    part.map(literalOf).join(''),
  ) as [string, string];
  const [percent, scaled] = [codes.includes('%'), /[0#],+(?![,0#?])/.test(codes)];
  // In `#,##0,"K"` the K only says that the commas have scaled what is shown.
  const unit = scaled ? after.replace(/\b(k|mm?|bn?|000s?|thousands?|millions?)\b/i, '') : after;
  const dressing = `${before}#${unit}`.trim();
  const isCode = codes.includes('0') && !/[,%/]|e[+-]/i.test(codes);
  return {
    shows: dateShown(codes),
    percent,
    scaled,
    dressing: dressing === '#' ? undefined : dressing,
    code: (number) =>
      isCode && /^[\d.]+$/.test(number)
        ? (before + padded(number, tokens.slice(start, end)) + after).trim()
        : number,
  };
}

function dateShown(codes: string): Section['shows'] {
  if (/[0#?]/.test(codes.replace(/s\.0+/i, 's')) || !/[dymhs]/i.test(codes)) return undefined;
  if (/y/i.test(codes)) return 'date';
  if (/d/i.test(codes)) return 'day';
  return /mmm/i.test(codes) ? 'date' : 'time';
}

/** Fills a pattern such as `000-000` or `0.000` from the decimal point outwards. */
function padded(number: string, pattern: readonly string[]): string {
  const [whole = '', fraction = ''] = number.split('.');
  const point = pattern.includes('.') ? pattern.indexOf('.') : pattern.length;
  let [left, text] = [whole.length, ''];
  for (const token of pattern.slice(0, point).reverse()) {
    if (!/^[0#?]$/.test(token)) text = literalOf(token) + text;
    else if (left > 0) text = whole.charAt(--left) + text;
    else if (token === '0') text = `0${text}`;
  }
  const places = fraction.padEnd(pattern.slice(point).lastIndexOf('0'), '0');
  return whole.slice(0, left) + text + (places && `.${places}`);
}
