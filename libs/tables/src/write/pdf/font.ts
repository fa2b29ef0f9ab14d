import { type Font, openSync } from 'fontkit';

const pathOf = (face: string) => require.resolve(`pdfmake/fonts/Roboto/Roboto-${face}.ttf`);

/** Roboto comes with pdfmake, and its digits are all one width. */
export const FACES = { normal: pathOf('Regular'), bold: pathOf('Medium') };

const regular = openSync(FACES.normal) as Font;
const medium = openSync(FACES.bold) as Font;
const widths = new Map<string, number>();

export const LACKING = /\[U\+[\dA-F]{4,6}\]/;

/** A character that the font lacks, or that would not show, is written as its code: [U+4E2D]. */
export function printable(text: string): string {
  return text
    .normalize()
    .replace(/[\t-\r\u2028\u2029]+/g, ' ')
    .replaceAll('→', '->')
    .replace(/[^ -~]/gu, (character) => {
      const code = character.codePointAt(0) ?? 0;
      const shows = !/\p{C}/u.test(character) && regular.hasGlyphForCodePoint(code);
      return shows ? character : `[U+${code.toString(16).toUpperCase().padStart(4, '0')}]`;
    });
}

/** At a size of one point, in whichever face is wider. */
export function widthOf(text: string): number {
  let sum = 0;
  for (const character of text) {
    const width = widths.get(character) ?? measure(character);
    widths.set(character, width);
    sum += width;
  }
  return sum;
}

function measure(character: string): number {
  const code = character.codePointAt(0) ?? 0;
  const inFace = (face: Font) => face.glyphForCodePoint(code).advanceWidth / face.unitsPerEm;
  return Math.max(inFace(regular), inFace(medium));
}
