import { ZERO, fixed, sum } from '#accounting/decimal';
import { type Reading, type Report, cubicMetres, dollars, titled } from '#projections/report';
import type { Cells } from '#tables/schema';
import { allocate } from '../rules/proposal';
import { UNIT_RATE } from './billing';
import {
  CLEARING_OPTIONS,
  type ClearingRequest,
  allocatorNamed,
  basisOf,
  readRequest,
} from './clearing-request';

// The rows of these two reports are the tables clearing-balances and clearing-rates.

const example = '--accounts TSDA:transportation,OHCVA --order EB-2014-0195 --months 3';
const NOTHING = 'There is no balance to clear.';
const text = (...names: string[]) => names.map((name) => ({ name }));

export const proposedClearingBalances: Report = {
  name: 'proposed-clearing-balances',
  note: 'The balances of a proposed clearing, as rows to import once it is approved.',
  example,
  options: CLEARING_OPTIONS,
  async run(reading) {
    const { order, from, at, rebate_account, balances } = await readRequest(reading);
    return {
      title: titled(`Balances to clear, at the end of ${at}`, { ...reading, view: 'restated' }),
      columns: [
        ...text('order', 'month', 'account'),
        dollars('principal'),
        dollars('interest'),
        ...text('rebate_account'),
      ],
      rows: balances.map(({ account, principal, interest }) => ({
        order,
        month: from,
        account,
        principal: fixed(principal),
        interest: fixed(interest),
        rebate_account,
      })),
      notes: balances.length ? [] : [NOTHING],
    };
  },
};

export const proposedClearingRates: Report = {
  name: 'proposed-clearing-rates',
  note: 'The unit rates of a proposed clearing, as rows to import once it is approved.',
  example,
  options: CLEARING_OPTIONS,
  async run(reading) {
    const request = await readRequest(reading);
    const { rows, notes } = request.balances.length
      ? await unitRates(reading, request)
      : { rows: [], notes: [NOTHING] };
    return {
      title: titled('Proposed clearing rates', { ...reading, view: 'restated' }),
      columns: [
        ...text('rate_class', 'service'),
        dollars('allocated'),
        cubicMetres('basis_m3', 'Volume'),
        UNIT_RATE,
        ...text('order', 'from', 'to'),
        ...(reading.options.months ? [] : text('volumes_from', 'volumes_to')),
        ...text('rebate_account'),
      ],
      rows,
      notes,
    };
  },
};

async function unitRates(
  reading: Reading,
  request: ClearingRequest,
): Promise<{ rows: Cells[]; notes: string[] }> {
  const { order, from, to, at, rebate_account, balances } = request;
  const { payers, note, period } = await basisOf(reading, request);
  const shares: ReturnType<typeof allocate>[] = [];
  for (const { account, allocator, principal, interest } of balances) {
    const weights = await allocatorNamed(reading, allocator, at);
    shares.push(allocate(account, principal.plus(interest), weights, payers));
  }
  const rows = payers.flatMap((payer) => {
    const { rate_class, service, volumeM3 } = payer;
    const allocated = sum(shares.map((each) => each.get(payer) ?? ZERO));
    if (allocated.isZero()) return [];
    return {
      order,
      from,
      to,
      rate_class,
      service,
      allocated: fixed(allocated),
      basis_m3: fixed(volumeM3, 3),
      unit_rate: fixed(allocated.times(100).div(volumeM3), 4),
      ...period,
      rebate_account,
    };
  });
  const shared = balances.map(({ account, allocator }) => `${account} by ${allocator}`).join(', ');
  return { rows, notes: [note, `Shared: ${shared}.`] };
}
