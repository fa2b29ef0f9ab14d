import { type Decimal, decimal, fixed, round, sum } from '#accounting/decimal';
import type { Fact } from '#accounting/events';
import { cell } from '#accounting/fact-kind';
import { type Month, numberOf, yearOf } from '#accounting/month';
import { WHAT_IF } from '#accounting/what-if';
import type { Service } from '#pgva/rules/components';
import { grouped } from '#tables/presentation';
import {
  GAS_COST_RIDER,
  type Handbook,
  classesOf,
  isInForce,
  isPaidBy,
  linesOf,
  nameOfMonth,
  servicesOf,
  unitOf,
} from '../rules/handbook';
import { type Comparison, type Impact, componentName, percentOf, wholeBill } from '../rules/impact';
import { type RateChange, rateChanges } from '../rules/rate-changes';
import { scheduleFor } from '../rules/schedule';
import type { TypicalImpact } from './bill-impacts';

export interface Notice {
  readonly rateClass: string;
  readonly service: Service;
  /** Safe as a file's name, and unique in the filing. */
  readonly file: string;
  /** A whole page, which loads nothing. */
  readonly html: string;
}

const SERVICE_NAMES: Readonly<Record<Service, string>> = {
  sales: 'gas bought from us',
  'western-t': 'Western transportation service',
  'ontario-t': 'Ontario transportation service',
  'dawn-t': 'Dawn transportation service',
};

const STYLE = `body{font:10.5pt/1.35 system-ui,sans-serif;color:#111;max-width:44em;margin:2em auto;padding:0 1em}
h1{font-size:1.6em;margin:.1em 0}h2{font-size:1.1em;margin:.8em 0 .2em;break-after:avoid}p{margin:.4em 0}
table{border-collapse:collapse;width:100%;break-inside:avoid;font-variant-numeric:tabular-nums}
th,td{padding:.12em .5em;border-bottom:1px solid #ccc;text-align:right}td{white-space:nowrap}
th:first-child{text-align:left;padding-left:0}tbody th{font-weight:400}thead th{border-color:#111}
.sum tbody tr:last-child>*{font-weight:700}@page{margin:15mm}@media print{body{font-size:9pt;max-width:none;margin:0}}`;

const ON_EVERY_PAGE = `@page{@top-center{content:"${WHAT_IF}: not to be sent";font:bold 9pt sans-serif}}`;

/** One page for each class and service, with the class's first profile as its example. */
export function noticesOf(
  utility: string,
  comparison: Comparison,
  typical: readonly TypicalImpact[],
  whatIf?: string,
): Notice[] {
  const { after } = comparison;
  const changes = rateChanges(comparison).filter(({ line }) => !line.option);
  return classesOf(after).flatMap((rateClass) =>
    servicesWithNotice(after, rateClass).map((service) => {
      const title = `Rate ${rateClass}, ${SERVICE_NAMES[service]}${whatIf ? ' (what-if)' : ''}`;
      const schedule = (handbook: Handbook) =>
        scheduleFor(handbook, { rateClass, service }).filter((line) =>
          isInForce(line, handbook.effective),
        );
      const body = [
        tag('p', utility),
        tag('h1', `Your gas rates from ${monthName(after.effective)}`),
        whatIf
          ? tag('h2', `${WHAT_IF}: ${whatIf}. These rates are not proposed. Do not send this.`)
          : '',
        tag(
          'p',
          `${title}.${whatIf ? '' : ' Proposed: these rates apply once the regulator approves them.'}`,
        ),
        ...typical
          .filter(
            ({ customer }) => customer.rateClass === rateClass && customer.service === service,
          )
          .slice(0, 1)
          .map(typicalBill),
        ...reasons(schedule(comparison.before), schedule(after)),
        tag('h2', 'Your rates, before sales tax'),
        rateTable(
          changes.filter((each) => each.rateClass === rateClass && isPaidBy(each.line, service)),
        ),
        ...new Set(schedule(after).flatMap(({ caution }) => (caution ? tag('p', caution) : []))),
      ];
      const html = `<!doctype html>\n<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width">${tag('title', title)}<style>${STYLE}${whatIf ? ON_EVERY_PAGE : ''}</style></head>\n<body>\n${body.join('\n')}\n</body></html>\n`;
      const name = rateClass.replace(/[^a-z\d]/giu, (mark) => `_${mark.codePointAt(0) ?? ''}_`);
      return { rateClass, service, file: `rate-${name}-${service}.html`, html };
    }),
  );
}

/** A class with no gas supply charge has no sales customers to write to. */
function servicesWithNotice(handbook: Handbook, rateClass: string): Service[] {
  const sells = linesOf(handbook, rateClass).some(({ component }) => component === 'gas_supply');
  return servicesOf(handbook, rateClass).filter((service) => sells || service !== 'sales');
}

function typicalBill({ profile, customer, impacts }: TypicalImpact): string {
  const whole = wholeBill(impacts);
  const change = whole.after.minus(whole.before);
  const percent = percentOf(whole);
  const size = `$${grouped(fixed(change.abs()))}${percent ? ` (${grouped(fixed(percent.abs(), 1))}%)` : ''}`;
  const effect = change.isZero() ? 'the same' : `${size} ${change.gt(0) ? 'more' : 'less'}`;
  const caveat = profile.source?.includes('illustrative') ? ' This example is illustrative.' : '';
  const row = (name: string, { before, after }: Impact) => [
    name,
    ...[before, after, after.minus(before)].map((amount) => signed(amount, 2)),
  ];
  return [
    tag('h2', `A typical year: ${cell(profile, 'profile')}`),
    tag(
      'p',
      `A customer who uses ${grouped(fixed(sum(customer.volumesM3), 0))} m³ would pay ${effect} over a year at these rates. Your own bill depends on how much you use, and when.${caveat}`,
    ),
    table(
      ['Dollars a year', 'Now', 'New', 'Change'],
      [...impacts.map((each) => row(componentName(each.component), each)), row('Total', whole)],
      'sum',
    ),
  ].join('\n');
}

function reasons(before: readonly Fact[], after: readonly Fact[]): string[] {
  const rateOf = (lines: readonly Fact[]) => sum(lines.map(({ rate }) => decimal(rate)));
  const supply = (lines: readonly Fact[], letter?: string) =>
    lines.filter(({ component, rider }) => component === 'gas_supply' && rider === letter);
  const cents = (value: Decimal) => `${signed(value, 4)}¢/m³`;
  const [was, is] = [rateOf(supply(before)), rateOf(supply(after))];
  const move = is.eq(was) ? 'stays at' : `${is.gt(was) ? 'rises' : 'falls'} from ${cents(was)} to`;
  const rider = after.filter((line) => line.rider === GAS_COST_RIDER);
  const adjustment = rateOf(rider);
  const [end, supplyRider] = [rider[0]?.to, supply(after, GAS_COST_RIDER)];
  const sentences = [
    supply(after).length === 0 && 'You arrange your own gas, so its price is not in this notice.',
    supply(after).length === 1 &&
      `The gas supply charge ${move} ${cents(is)}. It follows a forecast of what the gas will cost us, with no mark-up.`,
    !adjustment.isZero() &&
      `The gas cost adjustment (Rider C) settles the gap between earlier forecasts and actual costs. In all it ${adjustment.gt(0) ? 'adds' : 'refunds'} ${cents(adjustment.abs())}${end ? ` to the end of ${monthName(end)}, unless it is reset sooner` : ''}.`,
    supply(after).length === 1 &&
      supplyRider.length > 0 &&
      `With its share of the adjustment, gas supply comes to ${cents(is.plus(rateOf(supplyRider)))}.`,
  ].filter((text) => text !== false);
  return [tag('h2', 'What is behind the rates'), tag('p', sentences.join(' '))];
}

function rateTable(changes: readonly RateChange[]): string {
  const rows = changes.map(({ name, line, before, after }) => {
    const shown = (side?: Fact) => {
      if (!side?.rate) return side ? 'not known' : 'none';
      const rate = decimal(side.rate);
      return signed(rate, unitOf(line).startsWith('$') && round(rate).eq(rate) ? 2 : 4);
    };
    const basis = {
      'mean-daily-volume': ', on mean daily volume',
      deficiency: ', on any shortfall',
    }[cell(line, 'per')];
    return [name + (basis ?? ''), shown(before), shown(after), unitOf(line)];
  });
  return table(['Charge', 'Now', 'New', 'Unit'], rows, 'rates');
}

function table(headings: string[], rows: string[][], style: string): string {
  const head = headings.map((text) => tag('th', text)).join('');
  const body = rows.map(
    ([name = '', ...cells]) =>
      `<tr>${tag('th', name)}${cells.map((text) => tag('td', text)).join('')}</tr>`,
  );
  return `<table class="${style}"><thead><tr>${head}</tr></thead><tbody>\n${body.join('\n')}\n</tbody></table>`;
}

/** All text reaches the page through here. */
function tag(name: string, text: string): string {
  return `<${name}>${text.replace(/[&<>"']/g, (mark) => `&#${mark.charCodeAt(0)};`)}</${name}>`;
}

function signed(value: Decimal, places: number): string {
  return grouped(fixed(value, places)).replace('-', '−');
}

function monthName(month: Month): string {
  return `${nameOfMonth(numberOf(month))} ${yearOf(month)}`;
}
