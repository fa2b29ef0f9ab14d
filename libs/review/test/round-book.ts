import { bookInMemory } from '../../../test/support/memory-book';

// An illustrative book in round numbers: gas costs the utility price, and what is bought is sold.

export const purchase = (reference, month, more = {}) => ({
  reference,
  month,
  supplier: 'North',
  volume_m3: '1000000',
  commodity_cost: '200000',
  ...more,
});

export const delivery = (month, rate_class, volume_m3, service = 'sales') => ({
  month,
  rate_class,
  service,
  volume_m3,
});

export async function roundBook(settings = {}) {
  const book = await bookInMemory({
    first_month: '2020-01',
    heat_value: '38',
    rate_classes: ['1', '6'],
    opening: { inventory_m3: '50000000', utility_price: '200' },
    ...settings,
  });
  await book.post('prices', [{ effective: '2020-01', order: 'EB-1', utility_price: '200' }]);
  await book.post('interest-rates', [{ effective: '2020-01', annual_percent: '0' }]);
  const findings = (month?) => book.report('review', month && { month });
  return {
    ...book,
    findings,
    /** Each finding as its check and subject. */
    raised: async (month?) =>
      (await findings(month)).map(({ check, subject }) => `${check} ${subject}`),
    async usual(...months) {
      await book.post(
        'purchases',
        months.map((month) => purchase(`N-${month}`, month)),
      );
      await book.post(
        'deliveries',
        months.flatMap((month) => [delivery(month, '1', '600000'), delivery(month, '6', '400000')]),
      );
    },
  };
}
