import { decimal, sum } from '#accounting/decimal';
import type { Cells, Sheet } from '#tables/schema';
import {
  type Formula,
  type WorkbookSheet,
  cellAddress,
  sheetAddress,
} from '#tables/write/xlsx/workbook';
import type { Term } from './term';

type Page = Omit<Sheet, 'rows'> & { readonly rows: readonly Cells[] };

/** One sheet of the workpapers. It starts as the ledger's figures, and formulas are laid over them. */
export class Schedule {
  /** Where a formula does not come to the figure that was booked. */
  readonly disagreements: string[] = [];
  private readonly formulas: Record<string, Formula>[];
  private readonly address: Pick<WorkbookSheet, 'name' | 'title' | 'columns'>;

  constructor(
    readonly name: string,
    readonly purpose: string,
    private readonly page: Page,
  ) {
    this.formulas = page.rows.map(() => ({}));
    this.address = { name, title: page.title, columns: page.columns };
  }

  get sheet(): WorkbookSheet {
    const rows = this.page.rows.map((row, index) => ({ ...row, ...this.formulas[index] }));
    return { ...this.page, name: this.name, rows, marksInputs: true };
  }

  /** The cell in the first row that matches. */
  cell(column: string, match: Cells): Term & { readonly given: boolean } {
    const [index] = this.matching(match);
    if (index === undefined) throw new Error(`${this.name} has no row ${JSON.stringify(match)}.`);
    return this.at(column, index, sheetAddress);
  }

  /** The sum over the rows that match, by address: SUMIF would take 2013-03 for a date. */
  sum(column: string, match: Cells): Term {
    const indexes = this.matching(match);
    const firsts = indexes.filter((index, at) => indexes[at - 1] !== index - 1);
    const lasts = indexes.filter((index, at) => indexes[at + 1] !== index + 1);
    const ranges = firsts.map((first, at) =>
      sheetAddress(this.address, column, first, lasts[at] === first ? undefined : lasts[at]),
    );
    return {
      text: indexes.length > 1 ? `SUM(${ranges.join(',')})` : (ranges[0] ?? '0'),
      exact: sum(indexes.map((index) => decimal(this.page.rows[index]?.[column]))),
    };
  }

  /** Gives each row its formulas, by column. `own` is a cell of the same row. */
  derive(
    formulasOf: (
      own: (column: string) => Term,
      row: Cells,
    ) => Readonly<Record<string, Term | undefined>>,
  ): void {
    const prefix = `'${this.name}'!`;
    this.page.rows.forEach((row, index) => {
      const terms = formulasOf((column) => this.at(column, index, cellAddress), row);
      for (const [column, term] of Object.entries(terms)) {
        if (!term) continue;
        const { text, exact } = this.at(column, index, sheetAddress);
        if (!term.exact.eq(exact)) this.disagreements.push(text);
        const formula = term.text.replaceAll(prefix, '');
        (this.formulas[index] ??= {})[column] = { formula, value: row[column] ?? '0' };
      }
    });
  }

  private at(column: string, index: number, addressOf: typeof cellAddress) {
    const value = this.page.rows[index]?.[column];
    const text = addressOf(this.address, column, index);
    return { text, exact: decimal(value), given: value !== undefined };
  }

  private matching(match: Cells): number[] {
    const wanted = Object.entries(match);
    return this.page.rows.flatMap((row, index) =>
      wanted.every(([column, value]) => row[column] === value) ? index : [],
    );
  }
}
