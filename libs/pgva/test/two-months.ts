import { PURCHASES, plainBookInMemory } from '../../../test/support/plain-book';

/** January and February are closed, with 100.00 of variance in January and 1.00 of interest on it. */
export async function twoMonths(settings?, open = plainBookInMemory) {
  const qram = await open(settings);
  await qram.post(PURCHASES, 'P-1,2012-01,North,1000,300');
  await qram.idle('2012-01', '2012-02', '2012-03');
  await qram.ok('close', '2012-02', '--through');
  return qram;
}
