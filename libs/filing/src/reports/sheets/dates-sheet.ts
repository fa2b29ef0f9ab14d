import type { Tab } from '#projections/live-workbook';
import { firstDayOf } from '../../rules/calendar';
import { type Proposal, isAdvisory } from '../../rules/proposal';
import { filed } from './schedule';

export function datesSheet(proposal: Proposal): Tab {
  const { request, dates } = proposal;
  // Nobody comments on an advisory letter.
  const advisory = isAdvisory(proposal);
  const steps = {
    'Strip ends': request.stripEnd,
    [advisory ? 'Advisory letter due' : 'Application due']: dates.application,
    ...(request.filedOn && { Filed: request.filedOn }),
    ...(!advisory && { 'Comments due': dates.comments, 'Reply due': dates.reply }),
    'Quarter starts': firstDayOf(request.quarter),
  };
  return filed(proposal, 'Dates', {
    columns: [{ name: 'step' }, { name: 'date' }],
    rows: Object.entries(steps).map(([step, date]) => ({ step, date })),
    notes: [
      `The filing's due date is counted back in Ontario business days.${advisory || request.filedOn ? '' : ' The later ones suppose that it is filed on that day.'}`,
    ],
  });
}
