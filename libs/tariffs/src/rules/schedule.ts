import { decimal } from '#accounting/decimal';
import type { Fact } from '#accounting/events';
import { cell } from '#accounting/fact-kind';
import type { Month } from '#accounting/month';
import { Refusal } from '#accounting/refusal';
import { SERVICES, type Service } from '#pgva/rules/components';
import { type Handbook, isInForce, isPaidBy, linesOf, servicesOf } from './handbook';

// Which lines of a handbook reach one customer's bill.

interface Terms {
  readonly rateClass: string;
  readonly service: Service;
  readonly options?: readonly string[];
  readonly noRiders?: boolean;
}

/** The lines of one charge, whose rates add up: a rider has one for each component. */
export type Charge = readonly [Fact, ...Fact[]];

export function serviceNamed(name: string): Service {
  const service = SERVICES.find((each) => each === name);
  if (!service) throw new Error(`There is no service ${name}.`);
  return service;
}

/** An option that was asked for is billed even when the riders are left out. */
export function scheduleFor(handbook: Handbook, terms: Terms): Fact[] {
  const { rateClass, service, options = [], noRiders } = terms;
  const services = servicesOf(handbook, rateClass);
  if (!services.includes(service)) {
    throw new Refusal(
      'not-found',
      `Class ${rateClass} of ${handbook.id} has no ${service} service. Use one of: ${services.join(', ')}.`,
    );
  }
  const lines = linesOf(handbook, rateClass).filter((line) => isPaidBy(line, service));
  const offered = [...new Set(lines.flatMap(({ option }) => option ?? []))];
  const unknown = options.filter((option) => !offered.includes(option));
  if (unknown.length) {
    throw new Refusal(
      'not-found',
      `Class ${rateClass} of ${handbook.id} has no option ${unknown.join(' or ')} for ${service} service. It has: ${offered.join(', ') || 'none'}.`,
    );
  }
  return lines.filter(({ option, rider }) =>
    option ? options.includes(option) : !(noRiders && rider),
  );
}

/** An optional line replaces the ordinary lines of the same charge. */
export function chargesIn(schedule: readonly Fact[], month: Month, where: string): Charge[] {
  const inForce = schedule.filter((line) => isInForce(line, month));
  const replaced = new Set(inForce.filter(({ option }) => option).map(({ charge }) => charge));
  const charges = new Map<string, Charge>();
  for (const line of inForce.filter(({ option, charge }) => option ?? !replaced.has(charge))) {
    const name = cell(line, 'charge');
    const earlier = charges.get(name);
    if (earlier?.some((other) => clash(line, other)))
      throw unsound(where, `"${name}" has two rates in ${month}`, 'Name them apart, or date them');
    charges.set(name, earlier ? [...earlier, line] : [line]);
  }
  checkBlocks(
    [...charges.values()].map(([line]) => line),
    `${where}, ${month}`,
  );
  return [...charges.values()];
}

function clash(line: Fact, other: Fact): boolean {
  return (
    line.component === other.component ||
    ['per', 'above_m3', 'up_to_m3', 'rider'].some((column) => line[column] !== other[column])
  );
}

/** A gap between blocks would give gas away, and an overlap would bill it twice. */
function checkBlocks(lines: readonly Fact[], where: string): void {
  const ladderOf = ({ component, per, rider, option }: Fact) =>
    [component, per, rider, option].join();
  const blocks = lines
    .filter(({ above_m3, up_to_m3 }) => up_to_m3 !== undefined || decimal(above_m3).gt(0))
    .sort((a, b) => decimal(a.above_m3).comparedTo(decimal(b.above_m3)));
  for (const ladder of new Set(blocks.map(ladderOf))) {
    const steps = blocks.filter((line) => ladderOf(line) === ladder);
    const broken = steps.find((line, index) => {
      const start = index ? steps[index - 1]?.up_to_m3 : '0';
      const isLast = index === steps.length - 1;
      return !start || !decimal(line.above_m3).eq(start) || (isLast && line.up_to_m3);
    });
    if (broken) {
      throw unsound(
        where,
        `the blocks leave a gap or overlap at "${cell(broken, 'charge')}"`,
        'Start the first at zero and each other where the last ended, and leave the top one open',
      );
    }
  }
}

function unsound(where: string, problem: string, remedy: string): Refusal {
  return new Refusal('bad-input', `${where}: ${problem}. ${remedy}.`);
}
