import { fixed } from '#accounting/decimal';
import { COMPONENTS, PAID_BY, SERVICES, type Service } from '#pgva/rules/components';
import type { Cells } from '#tables/schema';
import { firstDayOf, lastDayOf } from '../../rules/calendar';
import type { Layer } from '../../rules/layers';
import type { Proposal } from '../../rules/proposal';
import { type RatesByClass, byComponent, serviceRate } from '../../rules/rates';
import { yearEndTest } from './balance-sheets';
import { type Schedule, cents, schedule } from './schedule';

type Body = Omit<Schedule, 'name' | 'title'>;

export const SIGNS = 'A positive rate collects from customers; a negative one refunds.';

const SERVICE_LABELS = {
  sales: 'Sales',
  'western-t': 'Western T',
  'ontario-t': 'Ontario T',
  'dawn-t': 'Dawn T',
} as const;
const columnOf = (service: Service) => service.replace('-', '_');
const SERVICE_COLUMNS = SERVICES.map((each) => cents(columnOf(each), SERVICE_LABELS[each]));

const RATE_COLUMNS = [{ name: 'rate_class' }, ...COMPONENTS.map((name) => cents(name))];
const RIDER_COLUMNS = [{ name: 'order' }, { name: 'from' }, { name: 'to' }, ...RATE_COLUMNS];

/** Rows of the `riders` table and nothing more, so that they import as they are. */
export function riderSheet(proposal: Proposal): Schedule {
  const { request, rider } = proposal;
  return schedule(proposal, 'Rider C', {
    columns: RIDER_COLUMNS,
    rows: riderRows({ ...rider, order: request.order, from: request.quarter }),
    notes: [
      rider.method === 'rolling'
        ? 'Each rate is the sum of the live layers and the new one.'
        : yearEndTest(rider, request),
      SIGNS,
    ],
  });
}

export function riderComponentsSheet(proposal: Proposal): Schedule {
  return schedule(proposal, 'Rider C by component', {
    columns: RATE_COLUMNS,
    rows: rateRows(proposal.rider.rates),
  });
}

export function riderServicesSheet(proposal: Proposal): Schedule {
  const { request, rider } = proposal;
  return schedule(proposal, 'Rider C by service', {
    ...byService(rider.rates),
    notes: [`It applies from ${firstDayOf(request.quarter)} to ${lastDayOf(rider.to)}. ${SIGNS}`],
  });
}

export function layersSheet(proposal: Proposal): Schedule {
  const { rider } = proposal;
  const layers = rider.method === 'rolling' ? [...rider.liveLayers, rider.newLayer] : [];
  return schedule(proposal, 'Layers', {
    sections: 'rate_class',
    columns: [
      { name: 'rate_class' },
      { name: 'layer' },
      { name: 'first_month', label: 'First' },
      { name: 'last_month', label: 'Last' },
      ...COMPONENTS.map((name) => ({ ...cents(name), total: 'sum' as const })),
    ],
    rows: [...rider.rates.keys()].flatMap((rateClass) =>
      layers.flatMap(({ order, from, to, rates }) =>
        rateRows(rates)
          .filter((row) => row.rate_class === rateClass)
          .map((row) => ({ ...row, layer: order, first_month: from, last_month: to })),
      ),
    ),
    notes: [
      layers.length
        ? "The layers of a class add up to its proposed rider. The last is this quarter's."
        : 'Year-end clearing has no layers: each rider replaces the one before.',
    ],
  });
}

/** The first page of a handbook's Rider C. */
export function byService(rates: RatesByClass): Body {
  return {
    columns: [{ name: 'rate_class' }, ...SERVICE_COLUMNS],
    rows: [...rates].map(([rate_class, each]) => ({
      rate_class,
      ...Object.fromEntries(
        SERVICES.map((service) => [columnOf(service), fixed(serviceRate(each, service), 4)]),
      ),
    })),
  };
}

/** Its later pages, on which each component stands under the services that pay it. */
export function byServiceAndComponent(rates: RatesByClass): Body {
  return {
    sections: 'rate_class',
    columns: [
      { name: 'rate_class' },
      { name: 'component' },
      ...SERVICE_COLUMNS.map((column) => ({ ...column, total: 'sum' as const })),
    ],
    rows: [...rates].flatMap(([rate_class, each]) =>
      COMPONENTS.map((component) => ({
        rate_class,
        component,
        ...Object.fromEntries(
          PAID_BY[component].map((service) => [columnOf(service), fixed(each[component], 4)]),
        ),
      })),
    ),
  };
}

function riderRows({ order, from, to, rates }: Layer): Cells[] {
  return rateRows(rates).map((row) => ({
    order,
    from: firstDayOf(from),
    to: lastDayOf(to),
    ...row,
  }));
}

function rateRows(rates: RatesByClass): Cells[] {
  return [...rates].map(([rate_class, each]) => ({
    rate_class,
    ...byComponent((component) => fixed(each[component], 4)),
  }));
}
