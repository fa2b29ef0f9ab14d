import type { FactKind } from '#accounting/book';
import { RATE_CLASS } from '#accounting/fact-kind';
import { DOLLARS, RATIO } from '#accounting/figures/formats';
import { EXCHANGE_RATE } from '#pgva/kinds/purchases';
import { inEitherUnit, quantityColumn, serviceColumn } from '#pgva/kinds/quantities';
import { QUOTE_RATES } from '#pgva/rules/exchange-rates';
import { VOLUME } from '#pgva/rules/gas-formats';
import { GAS_UNITS } from '#pgva/rules/gas-units';
import { CUBIC_METRES, type Metering } from '#pgva/rules/metering';
import type { ChoiceColumn } from '#tables/schema';

export const FORECAST = {
  affectsCloses: 'none',
  replaceable: true,
  foresees: true,
  readByRules: true,
} as const;

export const PRICE_UNIT: ChoiceColumn = {
  name: 'unit',
  type: 'choice',
  choices: ['CAD/GJ', 'USD/MMBtu'],
  synonyms: { 'C$/GJ': 'CAD/GJ', 'US$/MMBtu': 'USD/MMBtu' },
  note: 'The currency and measure of the price.',
};

export const quotes: FactKind = {
  name: 'quotes',
  job: 'filing',
  note: 'Forward gas prices, one row for each trading day, index and delivery month.',
  key: ['trade_date', 'index', 'delivery_month'],
  dated: 'delivery_month',
  exchange: 'fx_rate',
  rates: QUOTE_RATES,
  ...FORECAST,
  units: GAS_UNITS,
  columns: [
    { name: 'trade_date', type: 'date', note: 'The day on which the price was quoted.' },
    {
      name: 'index',
      type: 'text',
      names: 'index',
      note: 'The pricing point, spelt as in the supply plan.',
    },
    { name: 'delivery_month', type: 'month', note: 'The month in which the gas would flow.' },
    {
      name: 'price',
      ...RATIO,
      unitIn: ({ unit }) => unit,
      note: 'The price, in the unit of the row.',
    },
    PRICE_UNIT,
    {
      name: 'fx_rate',
      aliases: EXCHANGE_RATE,
      ...RATIO,
      range: 'positive',
      optional: true,
      note: 'Canadian dollars for one US dollar on that day; by default from exchange-rates. Only USD/MMBtu rows use it.',
    },
  ],
  settle(row, reject) {
    if (row.unit === 'USD/MMBtu' && row.fx_rate === undefined) {
      reject(
        'fx_rate',
        'A price in US dollars needs the exchange rate of its day.',
        'Give the Canadian dollars for one US dollar.',
      );
    }
    return row;
  },
};

export const supplyPlan: FactKind = {
  name: 'supply-plan',
  job: 'filing',
  note: 'The gas that the utility plans to buy, by month and source.',
  key: ['month', 'source'],
  dated: 'month',
  ...FORECAST,
  units: GAS_UNITS,
  columns: [
    { name: 'month', type: 'month', note: 'The month in which the gas will flow.' },
    { name: 'source', type: 'text', names: 'source', note: 'A contract, a basin or a supplier.' },
    {
      name: 'purpose',
      type: 'choice',
      choices: ['base', 'balancing'],
      note: 'Base supply, or gas bought to balance load.',
    },
    { name: 'volume_m3', ...VOLUME, range: 'not-negative', note: 'The volume planned.' },
    { name: 'index', type: 'text', names: 'index', note: 'The index of the quotes that price it.' },
    { name: 'basis_per_gj', ...RATIO, unit: '$/GJ', note: 'Added to the strip; may be negative.' },
    { name: 'transportation_cost', ...DOLLARS, note: 'Tolls, without unutilized demand.' },
  ],
};

export const volumeForecastKind = (metering: Metering): FactKind =>
  inEitherUnit(metering, {
    name: 'volume-forecast',
    job: 'filing',
    alias: 'forecast',
    note: 'Expected deliveries. Only the name of its file or sheet tells it from deliveries.',
    key: ['month', 'rate_class', 'service'],
    dated: 'month',
    ...FORECAST,
    units: GAS_UNITS,
    columns: [
      { name: 'month', type: 'month', note: 'The month forecast.' },
      RATE_CLASS,
      serviceColumn(metering),
      { ...quantityColumn(metering), range: 'not-negative', note: 'The volume expected.' },
    ],
  });

export const volumeForecast = volumeForecastKind(CUBIC_METRES);
