// The illustrative books of a release fixture, as the commands that make them. A table is given as
// `{ kind: 'header\nrow…' }`, and a book.yaml as `{ yaml }`.

const months = (year, first = 1, last = 12) =>
  Array.from(
    { length: last - first + 1 },
    (_, at) => `${year}-${String(first + at).padStart(2, '0')}`,
  );
const table = (header, rows) => [header, ...rows].join('\n');
const CORRECT = ['--correct', '--reason', 'Revised by the supplier'];

const RIDERS = 'order,from,to,rate_class,commodity,transportation,load_balancing';
const VOLUMES = 'month,rate_class,service,volume_m3';
const PURCHASES = 'reference,month,supplier,volume_m3,commodity_cost';
const BALANCES = 'order,month,account,principal,interest';
const RATES = 'order,from,to,rate_class,service,unit_rate';
const ACCOUNTS = 'account,name,number,interest_number,against,opening_principal';

const volumes = (list) =>
  table(
    VOLUMES,
    list.flatMap((month, at) => [
      `${month},1,sales,${600000 + 7001 * at}`,
      `${month},6,sales,${400000 - 3003 * at}.5`,
      `${month},6,western-t,150000`,
      `${month},6,ontario-t,300000`,
    ]),
  );

const actuals = (list) => ({
  purchases: table(
    `${PURCHASES},purpose,energy_gj,transportation_cost,unutilized_demand,fx_rate`,
    list.flatMap((month, at) => [
      `W-${month},${month},West,900000,${135000 + 1111 * at}.17,base,,42000,${500 * (at % 2)},`,
      `S-${month},${month},South,,17000.33,balancing,4000,1500,,1.3125`,
    ]),
  ),
  deliveries: volumes(list),
  benchmarks: table(
    'month,index_price,nova_toll,fuel_cost',
    list.map((month, at) => `${month},${140 + at}.125,6.5,1.25`),
  ),
});

const forecasts = (list) => ({
  quotes: table(
    'trade_date,index,delivery_month,price,unit,fx_rate',
    Array.from({ length: 21 }, (_, at) => at + 1).flatMap((day) =>
      list.map(
        (month, at) =>
          `2021-03-${String(day).padStart(2, '0')},AECO,${month},${3 + (at % 2)}.${day + 10},${at % 2 ? 'CAD/GJ,' : 'USD/MMBtu,1.31'}`,
      ),
    ),
  ),
  'supply-plan': table(
    'month,source,purpose,volume_m3,index,basis_per_gj,transportation_cost',
    list.flatMap((month) => [
      `${month},West,base,900000,AECO,0.05,42000`,
      `${month},South,balancing,110000,AECO,0.6,2000`,
    ]),
  ),
  'volume-forecast': volumes(list),
});

const terms = {
  prices: table('effective,order,utility_price,transportation,load_balancing', [
    '2020-01,EB-1,189.211,45.000,3.000',
    '2020-12,EB-2,182.930,46.000,4.000',
  ]),
  'interest-rates': 'effective,annual_percent\n2020-01,1.47',
  allocators: 'effective,rate_class,inventory,load_balancing\n2020-01,1,61,55\n2020-01,6,39,45',
};

const yaml = (more) => ({
  yaml: {
    first_month: '2020-10',
    heat_value: 37.69,
    rate_classes: [1, 6],
    benchmark_index: 'AECO',
    opening: {
      inventory_m3: 2000000,
      utility_price: 189.211,
      pgva: { commodity: { principal: -120000, interest: -300 } },
    },
    ...more,
  },
});

const AHEAD = [...months(2021, 3), ...months(2022, 1, 3)];

/** Every kind of table but the cost study, with corrections, a void and an amendment. */
const rolling = [
  ['open', yaml({ name: 'Rolling (illustrative)' })],
  [
    'import',
    {
      ...terms,
      ...actuals([...months(2020, 10), ...months(2021, 1, 2)]),
      ...forecasts(AHEAD),
      riders: table(RIDERS, [
        'EB-1,2020-10,2021-09,1,-1.0514,0.0793,0.1024',
        'EB-1,2020-10,2021-09,6,-1.0819,0.0793,0.0820',
      ]),
      adjustments: table('reference,month,type,amount,memo', [
        'J-1,2020-11,penalty-revenue,2500,Overrun',
        'J-2,2020-12,transactional-services,1800,',
        'J-3,2021-01,unforecast-udc,700,',
      ]),
      storage: 'month,closing_m3\n2020-12,1950000',
      'deferral-accounts': table(ACCOUNTS, [
        'TSDA,Transactional services,179.801,179.811,319.010,-9000',
        'UAFVA,Unaccounted for gas,179.851,179.861,623.010,',
        'OLD,Old costs,179.601,179.611,251.010,4000',
        'NEW,New costs,179.602,179.612,251.010,',
        'DRA,Deferred rebates,179.001,179.011,140.010,',
      ]),
      'deferral-entries': 'reference,month,account,amount,memo\nD-1,2020-11,OLD,1250.50,Survey',
      'deferral-rules': table('account,year,rule,share_percent,forecast_m3', [
        'TSDA,2020,sharing,75,',
        'UAFVA,2020,unaccounted-for-gas,,20000',
      ]),
      'deferral-results': table('month,account,year,actual_amount,actual_m3', [
        '2020-12,TSDA,2020,30000,',
        '2020-12,UAFVA,2020,,31000',
      ]),
      'deferral-rollovers': 'month,account,successor\n2020-12,OLD,NEW',
      'clearing-balances': `${BALANCES}\nEB-3,2021-01,TSDA,-20000,-20`,
      'clearing-rates': table(`${RATES},volumes_from,volumes_to`, [
        'EB-3,2021-01,2021-02,1,sales,-1.0000,,',
        'EB-3,2021-01,2021-01,6,sales,-0.6500,2020-10,2020-12',
      ]),
      'banked-gas-contracts': table('contract,service,first_year_end,mean_daily_m3', [
        'C-1,ontario-t,2020-12,100',
        'C-2,western-t,2020-12,100',
      ]),
      'banked-gas-volumes': table('month,contract,delivered_m3,taken_m3', [
        '2020-11,C-1,3000,9000',
        '2020-11,C-2,9000,3000',
      ]),
      'banked-gas-year-ends': table(
        'month,contract,elected_m3,gas_supply_charge,average_price,average_transportation',
        ['2020-12,C-1,1000,14.1,150,45', '2020-12,C-2,500,14.1,150,45'],
      ),
      handbooks: table(
        'handbook,effective,rate_class,charge,component,per,rate,above_m3,up_to_m3',
        [
          'own-2020-12,2020-12,,Utility price,,price,182.930,,',
          ...[1, 6].flatMap((each) => [
            `own-2020-12,2020-12,${each},Customer charge,customer,month,${20 * each},,`,
            `own-2020-12,2020-12,${each},First 100,delivery,m3,9.5,,100`,
            `own-2020-12,2020-12,${each},The rest,delivery,m3,8.25,100,`,
            `own-2020-12,2020-12,${each},Gas supply,gas_supply,m3,13.293,,`,
          ]),
        ],
      ),
    },
  ],
  ['close', '2021-01', '--through'],
  ['import', { purchases: `${PURCHASES}\nLATE-1,2020-11,North,5000,990.01` }, ...CORRECT],
  ['import', { deliveries: `${VOLUMES}\n2020-12,1,sales,620000` }, ...CORRECT],
  ['void', 'adjustments', 'J-1', '--reason', 'Waived'],
  ['amend', { yaml: { interest: 'daily', accounts: { storage: 1520 } } }, '--from', '2021-02'],
  ['close', '2021-02'],
];

/** A posted true-up with a correction after it, under four eyes. */
const yearEnd = [
  ['open', yaml({ name: 'Year-end (illustrative)', clearing: 'year-end', four_eyes: true })],
  [
    'import',
    {
      ...terms,
      ...actuals([...months(2020, 10), ...months(2021, 1, 2)]),
      ...forecasts(AHEAD),
      riders: table(RIDERS, ['EB-1,2020-10,2020-12,1,-2,0,0', 'EB-1,2020-10,2020-12,6,-2.1,0,0']),
    },
  ],
  ['close', '2020-12', '--through', '--actor', 'approver'],
  ['true-up', '2020', '--order', 'EB-4', '--actor', 'approver'],
  ['close', '2021-01', '--actor', 'controller'],
  ['import', { purchases: `${PURCHASES}\nLATE-1,2020-12,North,5000,990.01` }, ...CORRECT],
  ['close', '2021-02', '--actor', 'controller'],
];

/** One class takes 2,000,000 m³ a month at cost, with no interest, and owes $120,000. */
const plain = (more) =>
  yaml({
    first_month: '2020-12',
    rate_classes: [1],
    opening: { pgva: { commodity: { principal: 120000 } } },
    ...more,
  });
const plainMonths = ['2020-12', ...months(2021, 1, 2)];
const plainTables = {
  prices: 'effective,order,utility_price\n2020-01,EB-1,200',
  'interest-rates': 'effective,annual_percent\n2020-01,0',
  purchases: table(
    PURCHASES,
    plainMonths.map((month) => `${month},${month},West,2000000,400000`),
  ),
  deliveries: table(
    VOLUMES,
    plainMonths.map((month) => `${month},1,sales,2000000`),
  ),
};

// A later release may refuse some of the steps below. Each is tried, and left out if it is.

/** A rider and a true-up for one balance, a clearing under two dockets, and its rebate cleared. */
const twice = [
  ['open', plain({ name: 'Double billed (illustrative)' })],
  [
    'import',
    {
      ...plainTables,
      'deferral-accounts': table(ACCOUNTS, [
        'OHCVA,Hearing costs,179.221,179.231,251.010,48000',
        'DRA,Deferred rebates,179.001,179.011,140.010,',
      ]),
    },
  ],
  ['close', '2020-12'],
  ['import', { riders: `${RIDERS}\nEB-2,2021-01,2021-12,1,0.5,0,0` }],
  ['try', 'true-up', '2020', '--order', 'EB-3'],
  ...['EB-4', 'EB-5'].map((order) => [
    'try',
    'import',
    {
      'clearing-balances': `${BALANCES}\n${order},2021-01,OHCVA,48000,0`,
      'clearing-rates': `${RATES}\n${order},2021-01,2021-12,1,sales,0.2`,
    },
  ]),
  ['close', '2021-01'],
  [
    'import',
    {
      'clearing-balances': `${BALANCES}\nEB-6,2021-02,DRA,88000,0`,
      'clearing-rates': `${RATES}\nEB-6,2021-02,2021-05,1,sales,1.1`,
    },
  ],
  ['close', '2021-02'],
];

/** The other things that the first release let through. */
const lax = [
  ['open', plain({ name: 'Lax (illustrative)', rate_classes: [1, 6], clearing: 'year-end' })],
  ['try', 'amend', { yaml: { accounts: { pgva_interest: '179.701' } } }, '--from', '2020-12'],
  ['try', 'amend', { yaml: { comment_days: 900000000 } }, '--from', '2020-12'],
  [
    'import',
    { ...plainTables, allocators: 'effective,rate_class,inventory,load_balancing\n2020-01,6,1,1' },
  ],
  ['try', 'import', { prices: 'effective,order,utility_price\n2021-02,what-if,250' }],
  ['close', '2020-12'],
  ['try', 'true-up', '2020', '--order', 'EB-3'],
  ['close', '2021-02', '--through'],
];

module.exports = { rolling, 'year-end': yearEnd, twice, lax };
