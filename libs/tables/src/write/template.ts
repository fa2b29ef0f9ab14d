import { buffer } from 'node:stream/consumers';
import { alternativesTo } from '../alternatives';
import { columnLetters } from '../grid';
import { LIMITS } from '../limits';
import { NOTE_HEADINGS } from '../names';
import { headingOf, noteOf } from '../presentation';
import type { Column, TableSchema } from '../schema';
import { rowXml, sheetClosing, sheetOpening } from './xlsx/worksheet-xml';
import { STYLE, type Worksheet, escapeXml, pack } from './xlsx/xlsx-package';

const NOTES = 'Notes';
/** Excel's limit for a prompt. */
const LONGEST_PROMPT = 255;
/** A list takes a column for each entry, and the workbook must stay narrow enough to import. */
const LONGEST_LIST = LIMITS.columns - NOTE_HEADINGS.length;

export interface TemplateTable extends TableSchema {
  /** By column, values to offer beside any choices of its own. */
  readonly lists?: Readonly<Record<string, readonly string[]>>;
}

export function csvTemplate(schema: TableSchema): string {
  return `${schema.columns.map(({ name }) => name).join(',')}\n`;
}

export function workbookTemplate(schemas: readonly TemplateTable[]): Promise<Uint8Array> {
  const notes = [NOTE_HEADINGS];
  const sheets = schemas.map((schema): Worksheet => {
    notes.push([], [schema.name, '', '', schema.note]);
    const validations = schema.columns.map((column, index) => {
      const listed = [
        ...(column.type === 'choice' ? column.choices : []),
        ...(schema.lists?.[column.name] ?? []),
      ];
      const choices = listed.length > LONGEST_LIST ? [] : listed;
      const row = notes.push([
        '',
        headingOf(column),
        need(column, schema),
        noteOf(column),
        ...choices,
      ]);
      return validation(
        column,
        index,
        choices.length ? choiceRange(row, choices.length) : undefined,
      );
    });
    return { name: schema.name.slice(0, 31), xml: entrySheet(schema, validations) };
  });
  const lines = notes.map((texts, index) =>
    rowXml(
      index + 1,
      texts.map((content) => ({ content, style: index ? STYLE.plain : STYLE.heading })),
    ),
  );
  const widths = [18, 30, 14, 100].map((width) => ({ width }));
  const notesSheet = { name: NOTES, xml: [sheetOpening(widths, 1), ...lines, sheetClosing()] };
  return buffer(pack([...sheets, notesSheet]));
}

function entrySheet({ columns }: TableSchema, validations: readonly string[]): string[] {
  const figure = ({ type }: Column) => type === 'decimal';
  return [
    // The text format keeps 007 and Mar-13 as they are typed.
    sheetOpening(
      columns.map((column) => ({
        width: Math.max(16, headingOf(column).length + 3),
        style: figure(column) ? STYLE.plain : STYLE.text,
      })),
      1,
    ),
    rowXml(
      1,
      columns.map((column) => ({
        content: headingOf(column),
        style: figure(column) ? STYLE.figureHeading : STYLE.heading,
      })),
    ),
    sheetClosing(
      `<dataValidations count="${String(validations.length)}">${validations.join('')}</dataValidations>`,
    ),
  ];
}

function need({ name, optional }: Column, schema: TableSchema): string {
  if (alternativesTo(schema, name)) return 'one of these';
  return optional ? 'optional' : 'always';
}

/** Choices stand beside their note, since a list inside the rule is limited to 255 characters. */
function choiceRange(row: number, count: number): string {
  const cell = (offset: number) =>
    `$${columnLetters(NOTE_HEADINGS.length + offset)}$${String(row)}`;
  return `${NOTES}!${cell(0)}:${cell(count - 1)}`;
}

function validation(column: Column, index: number, choices?: string): string {
  const letters = columnLetters(index);
  const list = choices ? 'type="list" errorStyle="warning" showErrorMessage="1" ' : '';
  return (
    `<dataValidation ${list}allowBlank="1" showInputMessage="1" ` +
    `prompt="${escapeXml(noteOf(column).slice(0, LONGEST_PROMPT))}" sqref="${letters}2:${letters}1048576">` +
    `${choices ? `<formula1>${choices}</formula1>` : ''}</dataValidation>`
  );
}
