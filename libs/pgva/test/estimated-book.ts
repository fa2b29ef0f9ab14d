import { DELIVERIES, RIDERS } from '../../../test/support/plain-book';
import { csv, file } from '../../../test/support/qram';

export const BENCHMARKS = 'month,index_price,nova_toll,fuel_cost';
export const BILLED = 'reference,month,type,amount,component,rate_class';

const BOUGHT =
  'reference,month,supplier,purpose,volume_m3,energy_gj,commodity_cost,transportation_cost,unutilized_demand,fx_rate,estimate,replaces';

export const estimateAt = (cost) => [
  BOUGHT,
  `E-1,2012-01,North,balancing,,400,${cost},500,100,1.5,yes,`,
];

/**
 * An illustrative plain book, closed through February. January's estimate is 10,000 m³ of balancing
 * gas at 3,000.02, with 600.00 of net tolls and 150.00 of unutilized demand. February's two invoices
 * come to 11,000 m³, 3,500.00, 650.00 and 160.00. The rider bills class 1 100.00 in January and ends,
 * and February bills 80.00 and class 6 5.00 more all the same.
 */
export async function estimatedBook(open) {
  const qram = await open({ fiscal_year_starts: '3' });
  await qram.correct(
    'effective,order,utility_price,transportation,load_balancing',
    '2012-01,EB-1,200,40,4',
  );
  await qram.ok('amend', file('book.yaml', 'heat_value: 42'), '--from', '2012-02');
  await qram.ok(
    'import',
    csv(
      'invoices.csv',
      BOUGHT,
      'I-1,2012-02,North,balancing,6000,,2000,810,160,,no,E-1',
      'I-2,2012-02,North,balancing,5000,,1500,,,,,E-1',
    ),
    csv('accruals.csv', ...estimateAt('2000.01')),
    csv('benchmarks.csv', BENCHMARKS, '2012-01,150,0,0', '2012-02,160,0,0'),
    csv('riders.csv', RIDERS, 'EB-1,2012-01,2012-01,1,1,0,0'),
    csv('deliveries.csv', DELIVERIES, '2012-01,1,sales,10000', '2012-02,1,sales,8000'),
    csv(
      'adjustments.csv',
      BILLED,
      'B-1,2012-01,rider-billed,-7,commodity,1',
      'B-2,2012-02,rider-billed,80,commodity,1',
      'B-3,2012-02,rider-billed,5,transportation,6',
    ),
  );
  await qram.ok('close', '2012-02', '--through');
  return qram;
}
