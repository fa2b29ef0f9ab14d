import { warningsIn } from '#accounting/close';
import { inAnyInterface } from '#tables/sentence';
import { groupedIn } from '#tables/thousands';
import { amountFindings } from './amounts';
import { CHECKS } from './check-names';
import { purchaseFindings } from './purchases';
import type { Raised, Survey } from './survey';
import { volumeFindings } from './volumes';

export function runChecks(survey: Survey): Raised[] {
  const { book, month, events } = survey;
  const own = [...purchaseFindings(survey), ...volumeFindings(survey), ...amountFindings(survey)];
  // The close's warnings of a wrong unit are coarser forms of checks here.
  const warnings = warningsIn(book, month, true)
    .filter(({ check }) => !own.some((each) => each.check === check))
    .map(({ message, ...about }) => ({
      subject: month,
      ...about,
      message: groupedIn(inAnyInterface(message)),
    }));
  const files = events.flatMap((event) =>
    event.type === 'ImportWarned'
      ? {
          check: 'file',
          subject: event.file,
          message: event.warnings.join(' '),
          basis: event.sha256,
        }
      : [],
  );
  const order = Object.keys(CHECKS);
  return [...own, ...warnings, ...files].sort(
    (a, b) => order.indexOf(a.check) - order.indexOf(b.check),
  );
}
