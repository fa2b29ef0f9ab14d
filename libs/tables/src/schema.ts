import type { Sentence } from './sentence';

/** One row of text cells. Decimals are plain strings, months `2013-04` and dates `2013-04-30`. */
export type Cells = Readonly<Record<string, string>>;

/** As a heading shows it: money, a percentage, one of its table's `units`, or one over another. */
export type Unit = string;

/** A unit that is no power of ten from the first of its dimension. */
export interface Base {
  /** In that first unit. */
  readonly size: string;
  /** The book's setting that may give another size. */
  readonly setting?: string;
}

/** The units in which a table's goods may be counted, such as by weight or by the piece. */
export interface UnitSystem {
  /**
   * Each is a power of ten times its base, or else times the first unit of its dimension. Its
   * spellings are a pattern, in lower case and without spaces, accents or punctuation.
   */
  readonly known: readonly (readonly [
    dimension: string,
    power: number,
    spellings: string,
    base?: Base,
  ])[];
  /** What a person may choose from, when mapping a column. */
  readonly offered?: readonly Unit[];
  /** A foreign currency for each of these is a market's price, and says nothing of a row's amounts. */
  readonly quotedPer?: readonly string[];
}

interface ColumnBase {
  readonly name: string;
  /** What people see in place of its name. A file may be headed with either. */
  readonly label?: string;
  /** One sentence for templates, help and OpenAPI. */
  readonly note: string;
  /** Headings that probably mean this column. They are refused, since to ignore one would lose it. */
  readonly lookalikes?: readonly string[];
  /** Other systems' headings for it, the likeliest first. One is taken if the column is absent. */
  readonly aliases?: readonly string[];
  /** The column may be absent and its cells empty. */
  readonly optional?: true;
  /**
   * An earlier release ignored such a heading. So the column helps to recognise no table or row, and
   * its faults go with the row, which may be posted already.
   */
  readonly added?: true;
}

export interface DecimalColumn extends ColumnBase {
  readonly type: 'decimal';
  readonly places: number;
  /** Drop trailing zeros, for ratios whose places are only an upper bound. */
  readonly trim?: true;
  readonly unit?: Unit;
  /** For a figure whose unit depends on its row. None means that any scale will do. */
  readonly unitIn?: (row: Cells) => string | undefined;
  /** The same as data, for pages: by column, the unit that each value means. The first found holds. */
  readonly unitsBy?: Readonly<Record<string, Cells>>;
  readonly range?: 'positive' | 'not-negative';
  /** The least and the most. Without them a figure may have 15 digits before its decimal mark. */
  readonly limits?: readonly [number, number];
}

export interface MonthColumn extends ColumnBase {
  readonly type: 'month';
  /** The column names a whole month, so a date inside the month is a fault. */
  readonly whole?: 'start' | 'end';
}

export interface ChoiceColumn extends ColumnBase {
  readonly type: 'choice';
  readonly choices: readonly string[];
  /** Other names for a choice, such as `buy/sell` for `sales`. */
  readonly synonyms?: Cells;
  /** A book may declare more, as these `names`. So any other text is passed on, for the book to judge. */
  readonly alsoNames?: string;
}

export interface TextColumn extends ColumnBase {
  readonly type: 'text';
  /** It numbers a document, so each row has its own. */
  readonly reference?: true;
  /** It holds the names of these things, each of which keeps one spelling in all tables. */
  readonly names?: string;
  /** It lists some of these choices, with spaces between. */
  readonly among?: readonly string[];
  /** A file may have a column for each value, headed as this pattern with the value in its group. */
  readonly across?: string;
  /** Names are compared only among rows for which this is the same. */
  readonly within?: (row: Cells) => string;
}

/** An input column. Flags and settings are described by the same type, so they read alike. */
export type Column =
  | DecimalColumn
  | MonthColumn
  | ChoiceColumn
  | TextColumn
  | (ColumnBase & { readonly type: 'date' | 'boolean' });

export type Side = 'debit' | 'credit';

export interface TableSchema {
  readonly name: string;
  readonly note: string;
  /** A word that, in a file's or sheet's name, means this kind as its own name does. */
  readonly alias?: string;
  /** Another kind's file may have all its headings and be meant as that. Only its name then tells. */
  readonly yields?: true;
  /** A table is of this kind only if its name, or the user, says so. */
  readonly byName?: true;
  /** It is known only so that it can be refused, so no message offers it. */
  readonly foreign?: true;
  readonly columns: readonly Column[];
  /** Its units besides money and percentages, which every table knows. */
  readonly units?: UnitSystem;
  /** The code of the book's currency, if that is not the usual one. */
  readonly home?: string;
  /** Optional columns of which each row must fill exactly one. */
  readonly oneOf?: readonly string[];
  /** The same, for a second figure. */
  readonly alsoOneOf?: readonly string[];
  /** The first of each is worked out from the other, by the book's settings, and both are stored. */
  readonly derives?: true;
  /** Its rows are about the future, so one that is marked as a forecast still counts. */
  readonly foresees?: true;
  /** The column that may be given as debits and credits. */
  readonly amount?: string;
  /** The side of a positive amount. Without it the rows are invoices, which may be on either. */
  readonly sideOf?: (row: Cells) => Side;
  /** The column of the exchange rate, without which a row must be in the book's currency. */
  readonly exchange?: string;
  /** The column that keeps a row's currency. The book may then know a rate that the row lacks. */
  readonly currency?: string;
  /** Files that were named like it before it existed are still of the kind that fits them better. */
  readonly added?: true;
  /** The product writes its rows, so it is in no template and no file is taken for it. */
  readonly unlisted?: true;
}

export interface ReadOptions {
  readonly kind?: string;
  readonly decimal?: '.' | ',';
  readonly dateOrder?: 'dmy' | 'mdy';
  /** The text of a saved mapping, with the name to blame for faults in it. */
  readonly map?: { readonly file: string; readonly text: string; readonly bytes?: Uint8Array };
  /** Headings, `column-g`, `row-2` or `sheet-name`, whose meaning is to be passed over. */
  readonly ignore?: readonly string[];
  /** For rows that are hidden, struck through or void. */
  readonly markedRows?: 'take' | 'leave';
  /** The side on which a list has its invoices. */
  readonly invoices?: Side;
  /** Rows of one key are to be posted as their sum. */
  readonly addUp?: boolean;
  /** An exchange rate of 1 for a foreign currency is meant. */
  readonly allowPar?: boolean;
  /** Why a sheet of this name is not to be read, if it is not. */
  readonly passOver?: (sheet: string) => string | undefined;
  /** What only a book can say. */
  readonly settings?: {
    readonly fiscalYearStarts: number;
    /** What is in doubt is refused, where otherwise it draws a warning. */
    readonly strict?: boolean;
    /** By name, for a unit whose size is a setting. */
    readonly values?: object;
  };
}

export interface Place {
  readonly file?: string;
  readonly sheet?: string;
  readonly row?: number;
  readonly column?: string;
}

export interface Fault extends Place {
  readonly value?: string;
  readonly problem: Sentence;
  readonly remedy: Sentence;
  /** The currency whose rate, under a mapping's `exchange_rates`, would mend it. */
  readonly currency?: string;
  /** For a question about a column that is not read: its total, or its values. */
  readonly holds?: string;
}

export interface Row {
  /** The row's number as a spreadsheet shows it. */
  readonly number: number;
  /** Canonical values by column name. Empty cells are absent. */
  readonly cells: Cells;
  /** Faults that the book may excuse, by the column that they leave empty. */
  readonly unread?: Readonly<Record<string, Fault>>;
  /** Its quantity was given a credit note's sign, which an earlier release did not do. */
  readonly signedGoods?: boolean;
}

/** The file named as the origin of rows that came as JSON. */
export const JSON_ROWS = 'request';

export interface FileContent {
  readonly size: number;
  chunks(): AsyncIterable<Uint8Array> | Iterable<Uint8Array>;
}

export interface Table {
  readonly kind: string;
  /** Another kind that the header fits as well, when no name or flag chose between them. */
  readonly twin?: string;
  readonly origin: { readonly file: string; readonly sha256: string; readonly sheet?: string };
  /** The whole file, if it came from one. */
  readonly content?: FileContent;
  /** By row, how a mapping has changed what the file says. */
  readonly mends?: ReadonlyMap<number, string>;
  /** The sound rows, in batches. A faulty row goes to the faults instead. */
  rows(): AsyncIterable<readonly Row[]>;
}

export interface SheetColumn {
  readonly name: string;
  /** The heading for people; by default the name in sentence case. */
  readonly label?: string;
  /** Set on figures, which are plain decimal strings with this many places. */
  readonly places?: number;
  readonly unit?: Unit;
  /** The cells are JSON objects of plain values. JSON nests them, and people read them as a list. */
  readonly nested?: true;
  /** What a total row shows. `first` and `last` suit opening and closing balances. */
  readonly total?: 'sum' | 'first' | 'last';
  /** Each row carries it for a spreadsheet's sake, but it describes their total. */
  readonly ofTotal?: true;
  /** It holds the unit of that column's figures. */
  readonly unitOf?: string;
}

export interface OutlineItem {
  readonly depth: number;
  readonly heading: string;
  readonly details: readonly string[];
  /** Never wrapped, so that it can be copied. */
  readonly command?: string;
}

/** Rows on their way out, from which every format is made. */
export interface Sheet {
  readonly title: string;
  readonly columns: readonly SheetColumn[];
  /** People see one section, with its own total, for each value of this column. */
  readonly sections?: string;
  /** And for each value of this one within it. */
  readonly subsections?: string;
  /** The sections are parts of one whole, so their dollars are added up. */
  readonly inAll?: boolean;
  /** What narrowed the rows, for people, under the title. */
  readonly filters?: string;
  /** People see the rows as a tree instead: each at its depth, as a heading with details under it. */
  readonly outline?: (row: Cells) => OutlineItem;
  readonly rows: Iterable<Cells> | AsyncIterable<Cells>;
  /** A row as a workbook or a PDF shows it, where that takes more than its columns' names. */
  readonly inWords?: (row: Cells) => Cells;
  /** What text shows instead, where all the rows would be too many for people. */
  readonly briefRows?: Sheet['rows'];
  /** The columns that name a row, if its figures can be explained. */
  readonly key?: readonly string[];
  /** Another program loads its CSV or its workbook, which has the rows and nothing else. */
  readonly bare?: {
    /** For its file. */
    readonly name: string;
    /** Whether the CSV starts with them. */
    readonly headings: boolean;
    /** The count of rows in each file. */
    readonly parts: readonly number[];
  };
  /** Sentences for people, shown under the rows. */
  readonly notes?: readonly Sentence[];
}

/** A sheet whose rows are all at hand. */
export type Listing = Sheet & { readonly rows: readonly Cells[] };
