import type { Finding } from '#accounting/events';
import type { Month } from '#accounting/month';
import { Refusal } from '#accounting/refusal';
import { type Reading, type Report, titled } from '#projections/report';
import { texts } from '#projections/schedule';
import type { Column, Listing } from '#tables/schema';
import { CHECKS } from '../rules/check-names';
import { describeSignOff } from '../rules/sign-off';
import { Reviewer, isOpen } from './reviewer';

export const MONTH: Column = {
  name: 'month',
  type: 'month',
  optional: true,
  note: 'The month; by default the first open one.',
};

export function monthOf({ book, options }: Reading): Month {
  const month = options.month ?? book.firstOpenMonth;
  if (month >= book.firstMonth) return month;
  throw new Refusal(
    'bad-usage',
    `The book starts in ${book.firstMonth}. Name that month or a later one.`,
  );
}

/** The title of one month's report, which has no restated form. */
export const monthTitle = (title: string, reading: Reading): string =>
  titled(`${title} ${monthOf(reading)}`, { ...reading, view: 'booked' });

export const review: Report = {
  name: 'review',
  job: 'month end',
  note: "A month's findings, and who accepted each. For a closed month, as they stood at its close.",
  example: '--month 2014-01',
  options: [
    MONTH,
    {
      name: 'check',
      type: 'choice',
      choices: Object.keys(CHECKS),
      optional: true,
      note: "Only this check's findings, with those of a group listed one by one.",
    },
  ],
  run: (reading) => reviewSheet(reading),
};

export async function reviewSheet(reading: Reading): Promise<Listing> {
  const { book, log, options } = reading;
  const [month, reviewer] = [monthOf(reading), new Reviewer(log)];
  const signOff = await reviewer.signOff(book, month);
  const close = signOff.event?.type === 'MonthClosed' ? signOff.event : undefined;
  const apart = options.check !== undefined;
  let findings: readonly Finding[];
  if (!close) findings = await reviewer.findings(book, month, apart);
  else if (close.findings && !apart) findings = close.findings;
  else {
    const then = new Reviewer(await log.through(close.position));
    findings = await then.findings(await reading.bookAt(close.position - 1), month, apart);
  }
  const shown = findings.filter(({ check }) => check === (options.check ?? check));
  const open = shown.filter(isOpen).length;
  return {
    title: monthTitle('Review of', reading),
    columns: texts(
      'id',
      'check',
      'subject',
      'message',
      'status',
      'note',
      'accepted_by',
      'accepted_at',
      'kind',
      'keys',
      'members',
    ),
    rows: shown.map(
      ({
        keys = [],
        note = '',
        accepted_by = '',
        accepted_at = '',
        kind = '',
        members = '',
        ...finding
      }) => ({
        ...finding,
        status: accepted_by ? 'accepted' : 'open',
        ...{
          note,
          accepted_by,
          accepted_at,
          kind,
          keys: keys.join('\n'),
          members: String(members),
        },
      }),
    ),
    outline: ({ id, status, check, subject, message = '', note, accepted_by = '' }) => ({
      depth: 0,
      heading: [id, status, check, subject].join('  '),
      details: note ? [message, `Accepted by ${accepted_by}: ${note}`] : [message],
    }),
    notes: [
      shown.length
        ? `Findings: ${open} open, ${shown.length - open} accepted.`
        : 'There are no findings.',
      ...(close && !close.findings && findings.length
        ? ['The close recorded none: these are worked out now, from the rows as they then stood.']
        : []),
      describeSignOff(month, signOff),
    ],
  };
}
