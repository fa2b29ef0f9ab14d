import { posix } from 'node:path';
import { detached } from '../../../grid';
import { LIMITS } from '../../../limits';
import { NumberFormat } from '../number-format';
import { tooManySheets } from '../sheet-lines';
import { damaged, tooLarge } from '../source';
import { type Attributes, type Visitor, isOn, visit } from '../xml';
import type { Zip } from '../zip';

export interface Style {
  readonly format: NumberFormat;
  readonly struck: boolean;
}

/** What the sheets of a workbook share. */
export interface Parts {
  readonly sheets: readonly { name: string; path: string; hidden: boolean }[];
  readonly from1904: boolean;
  readonly styles: readonly Style[];
  readonly strings: readonly string[];
  readonly struckStrings: ReadonlySet<number>;
}

/** Excel's own limit is 65,490. */
const MOST_STYLES = 200_000;

const isStrike = (name: string, { val }: Attributes) => name === 'strike' && isOn(val ?? '1');

/** Reads a cell's text, which is any mix of plain and formatted runs. */
export class RichText implements Visitor {
  struck = false;
  private held = '';
  private within = false;
  private phonetic = false;

  open(name: string, attributes: Attributes): void {
    if (name === 't') this.within = !this.phonetic;
    else if (name === 'rPh') this.phonetic = true;
    else if (isStrike(name, attributes)) this.struck = true;
  }

  text(text: string): void {
    if (this.within && this.held.length <= LIMITS.cellCharacters) this.held += text;
  }

  close(name: string): void {
    this.within = false;
    if (name === 'rPh') this.phonetic = false;
  }

  take(): string {
    const { held } = this;
    this.held = '';
    this.struck = false;
    return unescaped(held);
  }
}

export const unescaped = (text: string): string =>
  text.includes('_x')
    ? text.replace(/_x([\da-f]{4})_/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)))
    : text;

export async function readParts(zip: Zip): Promise<Parts> {
  const held = (path: string | undefined, visitor: Visitor) => {
    if (path === undefined || !zip.has(path)) return undefined;
    if (zip.size(path) > LIMITS.heldBytes) throw tooLarge('text of the workbook', LIMITS.heldBytes);
    return visit(zip.text(path), visitor);
  };
  /** A part's links to others, by their id and by their type. */
  const linksOf = async (path: string) => {
    const { dir, base } = posix.parse(path);
    const links = new Map<string | undefined, string>();
    await held(posix.join(dir, '_rels', `${base}.rels`), {
      open(_, { Id, Type = '', Target = '' }) {
        const target = Target.startsWith('/') ? Target.slice(1) : posix.join(dir, Target);
        if (Id) links.set(Id, target).set(posix.basename(Type), target);
      },
    });
    return links;
  };

  const workbook = (await linksOf('')).get('officeDocument') ?? 'xl/workbook.xml';
  const links = await linksOf(workbook);
  const sheets: Parts['sheets'][number][] = [];
  let from1904 = false;
  await held(workbook, {
    open(name, attributes) {
      if (name === 'workbookPr') from1904 ||= isOn(attributes.date1904);
      if (name !== 'sheet') return;
      const path = links.get(Object.entries(attributes).find(([key]) => key.endsWith(':id'))?.[1]);
      if (!path || sheets.some((sheet) => sheet.path === path)) throw damaged();
      const hidden = /hidden/i.test(attributes.state ?? '');
      if (sheets.push({ name: unescaped(attributes.name ?? ''), path, hidden }) > LIMITS.sheets)
        throw tooManySheets();
    },
  });
  if (!sheets.length) throw damaged();

  const [styles, strings, struckStrings] = [[] as Style[], [] as string[], new Set<number>()];
  await held(links.get('styles') ?? 'xl/styles.xml', stylesInto(styles));
  const rich = new RichText();
  await held(links.get('sharedStrings') ?? 'xl/sharedStrings.xml', {
    open: rich.open.bind(rich),
    text: rich.text.bind(rich),
    close(name) {
      rich.close(name);
      if (name !== 'si') return;
      if (rich.struck) struckStrings.add(strings.length);
      strings.push(detached(rich.take()));
    },
  });
  return { sheets, from1904, styles, strings, struckStrings };
}

function stylesInto(styles: Style[]): Visitor {
  const formats = new Map<string | undefined, NumberFormat>();
  const struck: boolean[] = [];
  let list = '';
  return {
    open(name, attributes) {
      const { numFmtId, formatCode, fontId } = attributes;
      if (/^(numFmts|fonts|cellXfs|cellStyleXfs|dxfs)$/.test(name)) list = name;
      else if (list === 'numFmts') formats.set(numFmtId, new NumberFormat(formatCode));
      else if (list === 'fonts' && name === 'font') struck.push(false);
      else if (list === 'fonts' && isStrike(name, attributes)) struck[struck.length - 1] = true;
      else if (list === 'cellXfs' && name === 'xf') {
        const format = formats.get(numFmtId) ?? NumberFormat.builtIn(Number(numFmtId));
        formats.set(numFmtId, format);
        styles.push({ format, struck: struck[Number(fontId)] ?? false });
      }
      if (formats.size + styles.length > MOST_STYLES) throw damaged();
    },
    close(name) {
      if (name === list) list = '';
    },
  };
}
