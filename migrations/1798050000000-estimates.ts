import type { MigrationInterface, QueryRunner } from 'typeorm';

const COSTS = ['commodity_cost', 'transportation_cost', 'unutilized_demand'];

export class Estimates1798050000000 implements MigrationInterface {
  readonly name = 'Estimates1798050000000';

  /** An estimate taken back is a negative row, so that a sum by month never counts gas twice. */
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      CREATE OR REPLACE VIEW reporting.purchases AS
      WITH kept AS (
        SELECT book, name AS month, pair ->> 0 AS key, pair -> 1 AS fact
        FROM latest_snapshots, jsonb_array_elements(body -> 'facts') AS kind,
          jsonb_array_elements(kind -> 1) AS pair
        WHERE kind ->> 0 = 'purchases')
      SELECT book, position, month, to_date(month, 'YYYY-MM') AS month_start, reference, supplier,
        purpose, sign * volume_m3 AS volume_m3,
        ${COSTS.map((name) => `round(sign * ${name} * coalesce(fx_rate, 1), 2) AS ${name}`).join(', ')},
        fx_rate, estimate IS NOT NULL AS estimate, CASE WHEN sign > 0 THEN replaces END AS replaces,
        sign < 0 AS taken_back
      FROM (
        SELECT book, position, month, fact, 1 AS sign FROM reporting.facts WHERE kind = 'purchases'
        UNION ALL
        SELECT book, NULL, invoiced.month, fact, -1
        FROM (SELECT DISTINCT book, month, fact ->> 'replaces' AS key FROM kept) AS invoiced
        JOIN kept USING (book, key)) AS bought,
        jsonb_to_record(fact) AS purchase (reference text, supplier text, purpose text,
          volume_m3 numeric, commodity_cost numeric, transportation_cost numeric,
          unutilized_demand numeric, fx_rate numeric, estimate text, replaces text)`);
  }

  /** The view gives the earlier release's rows as it did. */
  down(): Promise<void> {
    return Promise.resolve();
  }
}
