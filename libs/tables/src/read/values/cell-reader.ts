import { type RawCell, type Refusal, textOf } from '../../grid';
import { LIMITS } from '../../limits';
import { readChoice } from '../../names';
import type { Column } from '../../schema';
import { grouped } from '../../thousands';
import type { Conventions } from './conventions';
import { fitDay, readDate } from './dates';
import { FigureReader } from './figures';

export interface CellReader {
  /** The canonical value, which is '' for an empty cell. */
  read(cell: RawCell): string | Refusal;
}

type Reading = (text: string) => string | Refusal;

const PRINTABLE_ASCII = /^[ -<>-~][ -~]*$/;
const MOST_REMEMBERED = 5000;

export function cellReader(column: Column, conventions: Conventions, shift = 0): CellReader {
  if (column.type === 'decimal') return new FigureReader(column, conventions, shift);
  const dated = column.type === 'month' || column.type === 'date';
  const reading = textReading(column, conventions);
  return {
    read(cell) {
      if (typeof cell === 'object' && cell.refusal) return cell.refusal;
      const text = (dated && typeof cell === 'object' && cell.date) || textOf(cell);
      if (text.length <= LIMITS.cellCharacters) return text && reading(text);
      return {
        problem: `This is longer than ${grouped(LIMITS.cellCharacters)} characters.`,
        remedy: 'Shorten it.',
      };
    },
  };
}

export function missing(column: Column): Refusal {
  const choices = column.type === 'choice' ? ` with one of: ${column.choices.join(', ')}` : '';
  return { problem: 'A value is needed.', remedy: `Fill it in${choices}.` };
}

function textReading(column: Column, conventions: Conventions): Reading {
  if (column.type === 'text') return readText;
  if (column.type === 'boolean') return readBoolean;
  if (column.type === 'choice') return remembered((text) => readChoice(text, column));
  return remembered((text) => {
    const date = readDate(text);
    const day = 'same' in date ? conventions.day(date) : date;
    return 'problem' in day ? day : fitDay(day, column);
  });
}

function readText(text: string): string | Refusal {
  if (PRINTABLE_ASCII.test(text)) return detached(text);
  if (text.includes('\0') || !text.isWellFormed()) {
    return { problem: 'This holds a NUL or half of a character.', remedy: 'Type the text again.' };
  }
  // ="007" is how an export keeps Excel from dropping the zeros.
  const bare = text.replace(/^="([^"]*)"$/, '$1').replace(/[\u200b\ufeff]/g, '');
  return detached(bare.replace(/\r\n?/g, '\n').trim().normalize('NFC'));
}

function readBoolean(text: string): string | Refusal {
  if (/^(true|yes|y|on|1|oui|vrai)$/i.test(text)) return 'true';
  if (/^(false|no|n|off|0|non|faux)$/i.test(text)) return 'false';
  return { problem: 'This is neither true nor false.', remedy: 'Write true or false.' };
}

/** A million rows hold only a few months and choices. */
function remembered(reading: Reading): Reading {
  const known = new Map<string, string | Refusal>();
  return (text) => {
    let value = known.get(text);
    if (value === undefined) {
      if (known.size >= MOST_REMEMBERED) known.clear();
      known.set(detached(text), (value = reading(text)));
    }
    return value;
  };
}

/** V8 keeps a slice of 13 or more characters as a view, which holds its whole chunk alive. */
function detached(text: string): string {
  return text.length < 13 ? text : ` ${text}`.slice(1);
}
