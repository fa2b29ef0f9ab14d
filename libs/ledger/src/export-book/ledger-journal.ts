import type { Reading } from '#projections/report';
import { journalEntries, memoOf, referenceOf } from '#projections/reports/journal';
import { daysIn } from '#accounting/month';

/** The journal as ledger-cli and hledger read it. Each entry is dated on the last day of its month. */
export async function* ledgerJournal(reading: Reading, seal: string): AsyncGenerator<string> {
  let text = `; Book ${reading.log.head.id}, seal ${seal}\n`;
  for await (const { event, month, type, lines } of journalEntries(reading)) {
    const description = plain([type, referenceOf(event), memoOf(event)].join(' '));
    text += `\n${month}-${daysIn(month)} (${event.position}) ${description}\n`;
    for (const { account, amount } of lines) text += `    ${account}  ${amount}\n`;
    if (text.length > 1 << 16) {
      yield text;
      text = '';
    }
  }
  yield text;
}

/** A line break would start a directive, and a semicolon a comment, whose tags both tools act on. */
function plain(text: string): string {
  return text
    .replace(/[\s\p{Cc}]+/gu, ' ')
    .replaceAll(';', ',')
    .slice(0, 200)
    .toWellFormed()
    .trim();
}
