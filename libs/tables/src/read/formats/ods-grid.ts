import { type Grid, type RawCell, columnLetters } from '../../grid';
import { LIMITS } from '../../limits';
import { SheetLines, heldGrid, tooManyCells, tooManySheets } from './sheet-lines';
import { errorCell, shownNumber, unsavedCell, yearlessCell } from './typed-cells';
import { type Attributes, type Visitor, visit } from './xml';

/** Read here, since the library for old formats loses hidden rows and currencies in this one. */
export async function odsGrids(xml: AsyncIterable<string>): Promise<Grid[]> {
  const visitor = new OdsVisitor();
  await visit(xml, visitor);
  return visitor.grids;
}

const times = (attributes: Attributes, what: string) =>
  Math.max(1, Math.trunc(Number(attributes[`table:number-${what}`])) || 1);

class OdsVisitor implements Visitor {
  readonly grids: Grid[] = [];
  /** The styles that strike text through, or hide a sheet. */
  private readonly marking = new Set<string | undefined>();
  private style?: string;
  private table: Attributes = {};
  private columnStyles: (string | undefined)[] = [];
  private sheet = new SheetLines();
  private row: Attributes = {};
  private cell?: Attributes;
  private cells: [column: number, cell: RawCell, struck: boolean][] = [];
  private paragraphs: string[] = [];
  private within = 0;
  private comment = false;
  private struck = false;
  private at = { row: 1, column: 0 };
  private count = 0;

  open(name: string, attributes: Attributes): void {
    const through = attributes['style:text-line-through-style'] ?? 'none';
    if (through !== 'none' || attributes['table:display'] === 'false') this.marking.add(this.style);
    if (name === 'style') this.style = attributes['style:name'] ?? '';
    else if (name === 'table') this.table = attributes;
    else if (name === 'table-column') {
      const count = Math.min(times(attributes, 'columns-repeated'), LIMITS.columns);
      for (let n = 0; n < count && this.columnStyles.length < LIMITS.columns; n++)
        this.columnStyles.push(attributes['table:default-cell-style-name']);
    } else if (name === 'table-row') this.row = attributes;
    else if (name.endsWith('table-cell')) {
      this.cell = attributes;
      this.paragraphs = [];
      this.struck = this.marks(attributes['table:style-name'] ?? this.columnStyles[this.at.column]);
    } else if (name === 'annotation') this.comment = true;
    else if (name === 'p' && !this.comment) this.within = this.paragraphs.push('');
    else if (name === 'span') this.struck ||= this.marks(attributes['text:style-name']);
    else if (name === 's' || name === 'tab') this.text(' ');
    else if (name === 'line-break') this.text('\n');
  }

  text(text: string): void {
    const held = this.paragraphs[this.within - 1];
    if (held !== undefined && held.length <= LIMITS.cellCharacters)
      this.paragraphs[this.within - 1] = held + text;
  }

  close(name: string): void {
    if (name === 'p') this.within = 0;
    else if (name === 'annotation') this.comment = false;
    else if (name.endsWith('table-cell') && this.cell) this.endCell(this.cell, name);
    else if (name === 'table-row') this.endRow();
    else if (name === 'table') {
      const hidden = this.marks(this.table['table:style-name']);
      const grid = heldGrid(this.sheet.take(), { sheet: this.table['table:name'] ?? '', hidden });
      if (this.grids.push(grid) > LIMITS.sheets) throw tooManySheets();
      [this.sheet, this.columnStyles, this.at] = [new SheetLines(), [], { row: 1, column: 0 }];
    }
  }

  private marks(style: string | undefined): boolean {
    return style !== undefined && this.marking.has(style);
  }

  private endCell(attributes: Attributes, name: string): void {
    const { row, column } = this.at;
    const cell = name === 'table-cell' ? this.content(attributes) : '';
    this.at.column += times(attributes, 'columns-repeated');
    if (!cell || column > LIMITS.columns) return;
    this.sheet.merge({ column, first: row, last: row + times(attributes, 'rows-spanned') - 1 });
    for (let each = column; each < this.at.column && each <= LIMITS.columns; each++)
      this.cells.push([each, cell, this.struck]);
  }

  private endRow(): void {
    const count = times(this.row, 'rows-repeated');
    const hidden = (this.row['table:visibility'] ?? 'visible') !== 'visible';
    if ((this.count += count * this.cells.length) > LIMITS.heldCells) throw tooManyCells();
    for (let n = 0; n < count && this.cells.length; n++) {
      for (const cell of this.cells) this.sheet.put(...cell);
      this.sheet.endRow(this.at.row + n, hidden);
    }
    [this.cells, this.at] = [[], { row: this.at.row + count, column: 0 }];
  }

  private content(attributes: Attributes): RawCell {
    const shown = this.paragraphs.join('\n');
    const {
      'office:value': value,
      'office:date-value': time,
      'table:formula': formula,
    } = attributes;
    const address = () => columnLetters(Math.min(this.at.column, 1e6)) + String(this.at.row);
    if (attributes['calcext:value-type'] === 'error' || (formula && /^(#\S+|Err:\d+)$/.test(shown)))
      return errorCell(address(), shown);
    if (formula && !this.paragraphs.length && !(value ?? time ?? attributes['office:value-type']))
      return unsavedCell(address(), formula.replace(/^\w*:?=/, ''));
    if (time) {
      const date = time.slice(0, 10);
      if (shown && !shown.includes(date.slice(2, 4))) return yearlessCell(address(), date);
      return { text: date, date };
    }
    if (!value || !Number.isFinite(Number(value))) return shown;
    return shownNumber(Number(value), shown || value);
  }
}
