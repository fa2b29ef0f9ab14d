// Pinned: 0.3.15 brings ESM-only dependencies, which Jest cannot load.
import pdfmake from 'pdfmake';
import type { Content } from 'pdfmake/interfaces';
import { type Envelope, provenance } from '../../presentation';
import type { Letter, PdfDocument } from './document';
import { fit, fitsEasily, measure } from './fit';
import { FACES, LACKING, printable } from './font';
import { QUIET, SPACING, sectionContent } from './section';
import { worded } from './wording';

/** In points. */
const LETTER = { portrait: 612, landscape: 792 };
const MARGIN = 36;

pdfmake.setFonts({ Roboto: FACES });
pdfmake.setUrlAccessPolicy(() => false);
pdfmake.setLocalAccessPolicy((path) => Object.values(FACES).includes(path));

/** Letter pages, all turned on their side if any table is wide. The same input gives the same bytes. */
export async function writePdf(
  document: PdfDocument,
  envelope: Envelope = {},
): Promise<Uint8Array> {
  const letters = [document, ...(document.enclosures ?? [])];
  const sections = (await worded(letters.flatMap((each) => each.sections))).map((section) => ({
    section,
    columns: measure(section),
  }));
  const isNarrow = sections.every(({ columns }) =>
    fitsEasily(columns, LETTER.portrait - 2 * MARGIN),
  );
  const pageOrientation = isNarrow ? 'portrait' : 'landscape';
  const room = LETTER[pageOrientation] - 2 * MARGIN;
  const { title, seal, stamp, enclosures } = document;
  const marks = seal ? [title, ...provenance({ ...envelope, seal })] : provenance(envelope);
  const source = printable(marks.join(' · '));
  // Enclosures go to people who have no use for a seal, so only their cover bears it.
  const onCover: Content = { text: source, color: QUIET, fontSize: 7, margin: [0, 8, 0, 0] };
  const content = [
    ...letters.flatMap((letter) => [
      ...opening(letter, room, letter !== document),
      ...sections
        .splice(0, letter.sections.length)
        .flatMap(({ section, columns }) =>
          sectionContent(
            section,
            fit(columns, room),
            room,
            SPACING[letter === document ? 'report' : 'letter'],
          ),
        ),
      ...(enclosures && letter === document ? [onCover] : []),
    ]),
    ...signatures(document),
  ];
  if (LACKING.test(JSON.stringify(content))) {
    const text =
      'A character that cannot be printed is shown as its Unicode number, in square brackets.';
    content.push({ text, color: QUIET, fontSize: 8, margin: [0, 12, 0, 0] });
  }
  return pdfmake
    .createPdf({
      // The seal dates it. The clock would make each copy differ.
      info: { title: printable(title), creator: 'qram-ledger', creationDate: new Date(0) },
      language: 'en-CA',
      pageSize: 'LETTER',
      pageOrientation,
      pageMargins: [MARGIN, MARGIN, MARGIN, MARGIN + 12],
      defaultStyle: { font: 'Roboto', fontSize: 8.5 },
      content,
      header: stamp
        ? () => ({ text: printable(stamp), bold: true, alignment: 'center', margin: [0, 16, 0, 0] })
        : undefined,
      footer: (page, pages) => ({
        columns: [
          { text: enclosures ? '' : source, width: room - 70 },
          { text: `Page ${page} of ${pages}`, width: 70, alignment: 'right' },
        ],
        margin: [MARGIN, 12, MARGIN, 0],
        fontSize: 7,
        color: QUIET,
      }),
    })
    .getBuffer();
}

function opening(
  { title, subtitle = '', facts = [] }: Letter,
  room: number,
  turns: boolean,
): Content[] {
  return [
    { text: printable(title), bold: true, fontSize: 16, pageBreak: turns ? 'before' : undefined },
    { text: printable(subtitle), fontSize: 10, color: QUIET, margin: [0, 2, 0, facts.length && 8] },
    ...facts.map(([label, value]): Content => ({
      columns: [
        { text: printable(label), width: 110, color: QUIET },
        { text: printable(value), width: room - 120 },
      ],
      columnGap: 10,
      margin: [0, 2, 0, 0],
    })),
  ];
}

function signatures({ title, subtitle, signatures: labels = [] }: PdfDocument): Content[] {
  const blank = (text: string, width: number) => ({
    width,
    stack: [
      { canvas: [{ type: 'line', x1: 0, y1: 0, x2: width, y2: 0, lineWidth: 0.6 }] },
      { text, color: QUIET, fontSize: 8, margin: [0, 3, 0, 0] },
    ] satisfies Content[],
  });
  const stack = labels.map((label): Content => ({
    columns: [blank(printable(label), 280), blank('Date', 120)],
    columnGap: 24,
    margin: [0, 36, 0, 0],
  }));
  // The lines may fall on a page of their own, so they say what is being signed.
  const heading: Content[] = [
    { text: 'Signatures', bold: true, fontSize: 11, margin: [0, 14, 0, 2] },
    { text: printable([title, subtitle].filter(Boolean).join(' · ')), color: QUIET },
  ];
  return labels.length ? [{ stack: [...heading, ...stack], unbreakable: true }] : [];
}
