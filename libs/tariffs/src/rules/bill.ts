import { Decimal, ONE, ZERO, decimal, round, sum } from '#accounting/decimal';
import type { Fact } from '#accounting/events';
import { cell } from '#accounting/fact-kind';
import { type Month, addMonths } from '#accounting/month';
import { Refusal } from '#accounting/refusal';
import type { Service } from '#pgva/rules/components';
import { type Handbook, isCharge, isDispensable, isInForce, unitsPerDollar } from './handbook';
import { chargesIn, scheduleFor } from './schedule';

export type Warn = (text: string) => void;

export interface Customer {
  readonly rateClass: string;
  readonly service: Service;
  readonly from: Month;
  /** As metered, one for each month. */
  readonly volumesM3: readonly Decimal[];
  readonly contractDemandM3?: Decimal;
  readonly meanDailyVolumeM3?: Decimal;
  /** The contract's figure. Without it there is no minimum annual bill. */
  readonly minimumAnnualM3?: Decimal;
  readonly options?: readonly string[];
  readonly noRiders?: boolean;
}

export interface BillLine {
  readonly month: Month;
  /** The charge's first line in the handbook. */
  readonly line: Fact;
  readonly quantity: Decimal;
  readonly rate: Decimal;
  readonly amount: Decimal;
}

/** A contract quantity that was not given is not zero. */
export function optionalDecimal(text: string | undefined): Decimal | undefined {
  return text === undefined ? undefined : decimal(text);
}

const YEAR = 12;

/** One line a month and charge, each rounded to the cent†. A charge on nothing has no line. */
export function bill(handbook: Handbook, customer: Customer, warn: Warn): BillLine[] {
  const schedule = scheduleFor(handbook, customer);
  const where = `${handbook.id}, class ${customer.rateClass}`;
  const caution = (text: string) => {
    warn(`${where}: ${text}`);
  };
  const billedM3 = customer.volumesM3.map((volumeM3, index) =>
    round(volumeM3.times(elevationFactor(schedule, addMonths(customer.from, index))), 3),
  );
  const charges = schedule.filter(isCharge);
  return billedM3.flatMap((_, index) => {
    const month = addMonths(customer.from, index);
    return chargesIn(charges, month, where).flatMap(([line, ...parts]) => {
      const whole = quantityOf(line, customer, billedM3.slice(0, index + 1), caution);
      const quantity = inBlock(line, whole);
      if (quantity.isZero()) return [];
      const rate = rateOf([line, ...parts], where, caution);
      if (!rate) return [];
      const amount = round(quantity.times(rate).div(unitsPerDollar(line)));
      return { month, line, quantity, rate, amount };
    });
  });
}

function rateOf(parts: readonly Fact[], where: string, warn: Warn): Decimal | undefined {
  const lost = parts.find(({ rate }) => rate === undefined);
  if (!lost) {
    for (const { caution } of parts) if (caution) warn(caution);
    return sum(parts.map(({ rate }) => decimal(rate)));
  }
  const missing = `"${cell(lost, 'charge')}" has no rate. ${cell(lost, 'caution')}`;
  if (!isDispensable(lost)) {
    throw new Refusal(
      'not-found',
      `${where}: ${missing} To bill it, copy the handbook under an id of your own and fill the rate in.`,
    );
  }
  warn(`${missing} The bill is incomplete without it.`);
  return undefined;
}

function elevationFactor(schedule: readonly Fact[], month: Month): Decimal {
  const [factor, other] = schedule.filter(
    (line) => line.per === 'factor' && isInForce(line, month),
  );
  if (other) throw new Refusal('bad-usage', 'A meter has one elevation factor. Name one zone.');
  return factor ? decimal(factor.rate) : ONE;
}

function quantityOf(
  line: Fact,
  customer: Customer,
  soFarM3: readonly Decimal[],
  warn: Warn,
): Decimal {
  switch (line.per) {
    case 'month':
      return ONE;
    case 'contract-demand':
      return contractDemand(customer);
    case 'mean-daily-volume':
      if (!customer.meanDailyVolumeM3)
        warn(`"${cell(line, 'charge')}" is left out: it needs the mean daily volume.`);
      return customer.meanDailyVolumeM3 ?? ZERO;
    case 'deficiency':
      return annualDeficiency(line, customer, soFarM3, warn);
    default:
      return soFarM3.at(-1) ?? ZERO;
  }
}

function contractDemand({ contractDemandM3, rateClass }: Customer): Decimal {
  if (contractDemandM3) return contractDemandM3;
  throw new Refusal(
    'bad-usage',
    `Class ${rateClass} is billed on contract demand. Add --contract-demand, or a profile's contract_demand_m3.`,
  );
}

/**
 * Only the contract says what its minimum is and when its year starts, so a shortfall is billed
 * only on request†. Each twelve months from the first are then a year, settled in the last.
 */
function annualDeficiency(
  line: Fact,
  customer: Customer,
  soFarM3: readonly Decimal[],
  warn: Warn,
): Decimal {
  const { minimumAnnualM3, volumesM3 } = customer;
  if (soFarM3.length % YEAR !== 0) {
    if (minimumAnnualM3?.gt(0) && soFarM3.length === volumesM3.length)
      warn('The minimum annual bill is not worked out for less than twelve months.');
    return ZERO;
  }
  const takenM3 = sum(soFarM3.slice(-YEAR));
  if (minimumAnnualM3) return Decimal.max(minimumAnnualM3.minus(takenM3), ZERO);
  const leastM3 = Decimal.max(
    decimal(line.minimum_m3),
    decimal(line.minimum_days).times(customer.contractDemandM3 ?? ZERO),
  );
  if (takenM3.lt(leastM3)) {
    warn(
      `A year falls short of ${leastM3.toFixed()} m³, the least that a contract may set. To bill the shortfall, give the contract's --minimum-annual-volume.`,
    );
  }
  return ZERO;
}

function inBlock({ above_m3, up_to_m3 }: Fact, quantity: Decimal): Decimal {
  return Decimal.max(Decimal.min(quantity, up_to_m3 ?? quantity).minus(decimal(above_m3)), ZERO);
}
