import { addMonths } from '#accounting/month';
import { WHAT_IF } from '#accounting/what-if';
import type { Tab } from '#projections/live-workbook';
import { withFlags } from '#tables/sentence';
import { type Day, firstDayOf, lastDayOf } from '../../rules/calendar';
import { type Proposal, isAdvisory } from '../../rules/proposal';
import { runningRider } from '../../rules/year-end';
import { balanceSheet, clearingTest } from '../sheets/balance-sheets';
import { datesSheet } from '../sheets/dates-sheet';
import {
  forecastPrice,
  gasCostsSheet,
  priceChangeSheet,
  thresholdTest,
} from '../sheets/price-sheets';
import { riderComponentsSheet, riderServicesSheet } from '../sheets/rider-sheets';
import { whatIfOf } from '../sheets/schedule';
import { type Html, markup, page, table } from './html';

/** Which book a filing was made from, and at which point in its history. */
export type Origin = Readonly<Record<'book' | 'seal', string>>;

/** The executive summary of an application or, with nothing to approve, the advisory letter. */
export function summaryPage(proposal: Proposal, origin: Origin): string {
  const { book, request } = proposal;
  const advisory = isAdvisory(proposal);
  const title = advisory ? 'Advisory letter' : 'Summary of the application';
  const { name } = book.settingsAt(request.quarter);
  const whatIf = whatIfOf(request);
  const rider = advisory ? [] : [riderServicesSheet, riderComponentsSheet];
  const schedules = [priceChangeSheet, balanceSheet, datesSheet, ...rider, gasCostsSheet];
  const basis = book.closedThrough
    ? `closed through ${book.closedThrough}`
    : 'with no month closed';
  return page(
    `${title}: ${name}, ${request.quarter}${whatIf && ' (what-if)'}`,
    markup`<header>
<p>${name}</p>
<h1>${title}</h1>
<p>Quarterly rate adjustment for the quarter from ${inWords(firstDayOf(request.quarter))}</p>
<p>Docket: ${request.order}${request.filedOn && ` · Filed ${inWords(request.filedOn)}`}</p>
</header>
${whatIf && markup`<p class="notice">What-if: ${whatIf}.</p>`}
${advisory ? advice(proposal) : approvalsSought(proposal)}
${schedules.map((sheet, at) => section(sheet(proposal), at + 1))}
<footer>
<p>Decreases, and credits to customers, are in parentheses. These figures come from book ${origin.book}, ${basis}, and can be made again from its seal:</p>
<p><code>${origin.seal}</code></p>
</footer>`,
    request.order === WHAT_IF,
  );
}

function approvalsSought(proposal: Proposal): Html {
  const { request, price, rider } = proposal;
  const start = inWords(firstDayOf(request.quarter));
  const [old, proposed] = [price.old.total.fixed(3), price.proposed.total.fixed(3)];
  return markup`<h2>Approvals sought</h2>
<ol>
<li>${price.stays ? `No change to the utility price of ${old} $/10³m³.` : `A utility price of ${proposed} $/10³m³ from ${start}, in place of ${old}.`}</li>
<li>${rider.clears ? `Rider C at the rates of Schedule 4, from ${start} to ${inWords(lastDayOf(rider.to))}, to clear the Purchased Gas Variance Account (PGVA).` : `No clearing of the Purchased Gas Variance Account (PGVA). ${riderEnding(proposal)}`}</li>
</ol>`;
}

function advice(proposal: Proposal): Html {
  return markup`<p>The utility advises the regulator and interested parties that it seeks no new utility price for this quarter, and no clearing of the Purchased Gas Variance Account (PGVA). Its rates for sales and distribution service stay as they are. ${riderEnding(proposal)}</p>
<h2>Reasons</h2>
<ol>
${[forecastPrice, thresholdTest, clearingTest].map((reason) => markup`<li>${reason(proposal)}</li>\n`)}</ol>`;
}

function riderEnding({ book, request: { quarter }, rider }: Proposal): string {
  const old = runningRider(book, quarter);
  if (!old) return '';
  const runsOn = rider.method === 'year-end' && rider.runsOn;
  const end = runsOn ? 'runs on to' : 'ends on';
  return `The Rider C approved under ${old.order} ${end} ${inWords(lastDayOf(runsOn ? old.to : addMonths(quarter, -1)))}.`;
}

function section(sheet: Tab, number: number): Html {
  return markup`<section>
<h2>Schedule ${String(number)}. ${sheet.name}</h2>
${table(sheet)}
${sheet.notes?.map((note) => markup`<p class="note">${withFlags(note)}</p>`)}
</section>\n`;
}

function inWords(day: Day): string {
  return new Date(day).toLocaleDateString('en-US', { dateStyle: 'long', timeZone: 'UTC' });
}
