import { Parser } from 'htmlparser2';
import { type Grid, unguarded } from '../../grid';
import { LIMITS } from '../../limits';
import { readNumeral } from '../values/numbers';
import { SheetLines, heldGrid, tooManyCells } from './sheet-lines';
import { damaged } from './source';
import { shownNumber } from './typed-cells';
import type { Attributes } from './xml';

const UNSEEN = /^(head|style|script|xml)$/;
const BLOCK = /^(p|div|h\d|br|li|caption|table|tr|body)$/;

/** What an element has from those around it. */
interface Setting {
  readonly unseen?: boolean;
  readonly hidden?: boolean;
  readonly struck?: boolean;
}

/** A page as one sheet. Text outside its tables stands in rows of its own, as titles and notes do. */
export async function htmlGrid(pieces: AsyncIterable<string>): Promise<Grid> {
  let page = '';
  for await (const piece of pieces) page += piece;
  const reader = new PageReader();
  new Parser(reader).end(page.trimStart().startsWith('<') ? page : unarchived(page));
  return heldGrid(reader.sheet.take());
}

/** The pages of a web archive, in which SAP and Excel quote what is not ASCII. */
function unarchived(archive: string): string {
  return archive
    .split(/^--.*$/m)
    .map((part) => {
      const end = part.indexOf('\n\n');
      const [head, body] = [part.slice(0, Math.max(end, 0)), part.slice(end + 2)];
      if (!/content-type:\s*text\/html/i.test(head)) return '';
      if (!/quoted-printable|base64/i.test(head)) return body;
      const unquoted = () =>
        body.replace(/=(\n|[\dA-F]{2})/g, (_, hex: string) =>
          hex === '\n' ? '' : String.fromCharCode(parseInt(hex, 16)),
        );
      const bytes = /base64/i.test(head)
        ? Buffer.from(body, 'base64')
        : Buffer.from(unquoted(), 'latin1');
      return new TextDecoder(/1252|8859/.test(head) ? 'windows-1252' : 'utf-8').decode(bytes);
    })
    .join('');
}

class PageReader {
  readonly sheet = new SheetLines();
  private readonly settings: Setting[] = [];
  /** For each column, the last row of a cell that spans rows. */
  private readonly spanned: number[] = [];
  private row = 1;
  private column = 0;
  private cell?: Attributes;
  private text = '';
  private struck = false;
  private hidden = false;
  private count = 0;

  onopentag(name: string, attributes: Attributes): void {
    const { style = '' } = attributes;
    const around = this.settings.at(-1) ?? {};
    const setting = {
      unseen: around.unseen || UNSEEN.test(name),
      hidden: around.hidden || (name === 'tr' && /display:\s*none/i.test(style)),
      struck: around.struck || /^(s|strike|del)$/.test(name) || style.includes('line-through'),
    };
    if (this.settings.push(setting) > LIMITS.nesting) throw damaged();
    if (name === 'td' || name === 'th') {
      this.endCell();
      this.cell = attributes;
    } else this.divide(name);
  }

  ontext(text: string): void {
    const { unseen, hidden = false, struck = false } = this.settings.at(-1) ?? {};
    if (unseen || this.text.length > LIMITS.cellCharacters) return;
    this.text += text;
    if (!text.trim()) return;
    this.struck ||= struck;
    this.hidden ||= hidden;
  }

  onclosetag(name: string): void {
    this.settings.pop();
    if (name === 'td' || name === 'th') this.endCell();
    else this.divide(name);
  }

  onend(): void {
    this.divide('table');
  }

  private divide(name: string): void {
    if (!BLOCK.test(name)) return;
    if (this.cell && name !== 'tr' && name !== 'table') {
      this.text += ' ';
      return;
    }
    this.endCell();
    if (!this.column) return;
    this.sheet.endRow(this.row++, this.hidden);
    [this.column, this.hidden] = [0, false];
  }

  private endCell(): void {
    const { cell, row, struck } = this;
    const shown = unguarded(this.text.replace(/\s+/g, ' ').trim());
    [this.cell, this.text, this.struck] = [undefined, '', false];
    if (!cell && !shown) return;
    if (shown && ++this.count > LIMITS.heldCells) throw tooManyCells();
    while ((this.spanned[this.column] ?? 0) >= row) this.column += 1;
    const span = (name: string) => Math.max(1, parseInt(cell?.[name] ?? '') || 1);
    const { column } = this;
    const last = row + span('rowspan') - 1;
    this.column += span('colspan');
    for (let each = column; each < this.column && each < LIMITS.columns && last > row; each++)
      this.spanned[each] = last;
    this.sheet.merge({ column, first: row, last });
    // Spreadsheet programs keep the unrounded number beside what is shown.
    const exact = parseFloat(cell?.['x:num'] ?? cell?.sdval ?? '');
    const isNumber = Number.isFinite(exact) && 'readings' in readNumeral(shown);
    this.sheet.put(column, isNumber ? shownNumber(exact, shown) : shown, struck);
  }
}
