import type { MigrationInterface, QueryRunner } from 'typeorm';

// These stay outside the reporting schema, so the stored form of a snapshot is not public interface.
const SOURCES = `
  CREATE VIEW latest_snapshots AS
  SELECT book, name, body::jsonb AS body
  FROM (SELECT book, name, max(position) AS position FROM snapshots GROUP BY book, name) AS latest
  JOIN snapshots USING (book, name, position);

  -- A month in one view is the sum of two rows: its own figures, and what corrections add.
  CREATE VIEW month_figures AS
  SELECT book, view, name AS month, body ? 'closed' AS closed, figures
  FROM latest_snapshots,
    (VALUES ('booked', 'priorPeriod'), ('restated', 'differences')) AS views (view, corrections),
    LATERAL (VALUES (coalesce(body -> 'closed', body -> 'inputs')), (body -> corrections)) AS parts (figures)
  WHERE name <> 'book';

  CREATE VIEW opening_lines AS
  SELECT book, line.*
  FROM latest_snapshots, jsonb_to_recordset(body #> '{opening,lines}')
    AS line (account text, role text, component text, amount numeric)
  WHERE name = 'book';`;

const MONTH = `month, to_date(month, 'YYYY-MM') AS month_start`;

const money = (sum: string) => `round(coalesce(${sum}, 0), 2)`;
const amountWhere = (condition: string) => money(`sum(amount) FILTER (WHERE ${condition})`);
const quantity = (name: string, places: number) =>
  `round(coalesce(sum((figures #>> '{quantities,${name}}')::numeric), 0), ${places})`;

const BOOKS = `
  CREATE VIEW reporting.books AS
  SELECT book,
    coalesce(amended.name, body #>> '{firstSettings,name}') AS name,
    body #>> '{charter,first_month}' AS first_month,
    body ->> 'closedThrough' AS closed_through,
    (body #>> '{charter,fiscal_year_starts}')::int AS fiscal_year_starts,
    position, position || ':' || hash AS seal, recorded::timestamptz AS recorded
  FROM books JOIN latest_snapshots AS root ON book = id AND root.name = 'book'
  LEFT JOIN LATERAL (
    SELECT settings ->> 'name' AS name
    FROM jsonb_to_recordset(body -> 'amendments') AS amendment ("from" text, settings jsonb)
    WHERE "from" <= coalesce(
      to_char(to_date(body ->> 'closedThrough', 'YYYY-MM') + interval '1 month', 'YYYY-MM'),
      body #>> '{charter,first_month}')
    ORDER BY "from" DESC LIMIT 1) AS amended ON true;`;

const MOVEMENTS = `
  CREATE VIEW reporting.movements AS
  SELECT book, view, ${MONTH}, closed, entry, account, role, component, rate_class, deferral,
    sum(amount) AS amount
  FROM month_figures, jsonb_to_recordset(figures -> 'lines') AS line (entry text, account text,
    role text, component text, rate_class text, deferral text, amount numeric)
  GROUP BY book, view, month, closed, entry, account, role, component, rate_class, deferral
  HAVING sum(amount) <> 0;`;

const OWN_COLUMN = ['variance', 'revaluation', 'rider', 'true-up', 'prior-period', 'interest'];

const CONTINUITY = `
  CREATE VIEW reporting.continuity AS
  SELECT book, view, ${MONTH}, component,
    closing_principal + closing_interest - moved AS opening,
    variance, revaluation, adjustments, rider, true_up, prior_period, interest,
    closing_principal + closing_interest AS closing, closing_principal, closing_interest
  FROM (
    SELECT months.*,
      ${money('opening_principal')} + sum(to_principal) OVER running AS closing_principal,
      ${money('opening_interest')} + sum(moved - to_principal) OVER running AS closing_interest
    FROM (
      SELECT book, view, month, components.component,
        ${OWN_COLUMN.map((entry) => `${amountWhere(`entry = '${entry}'`)} AS ${entry.replace('-', '_')}`).join(', ')},
        ${amountWhere(`entry <> ALL ('{${OWN_COLUMN.join()}}')`)} AS adjustments,
        ${amountWhere(`role = 'pgva_principal'`)} AS to_principal,
        ${money('sum(amount)')} AS moved
      FROM month_figures
      CROSS JOIN (VALUES ('commodity'), ('transportation'), ('load_balancing')) AS components (component)
      LEFT JOIN LATERAL jsonb_to_recordset(figures -> 'lines')
        AS line (entry text, role text, component text, amount numeric)
        ON line.component = components.component AND role IN ('pgva_principal', 'pgva_interest')
      WHERE closed GROUP BY book, view, month, components.component) AS months
    LEFT JOIN (
      SELECT book, component,
        sum(amount) FILTER (WHERE role = 'pgva_principal') AS opening_principal,
        sum(amount) FILTER (WHERE role = 'pgva_interest') AS opening_interest
      FROM opening_lines GROUP BY book, component) AS opening USING (book, component)
    WINDOW running AS (PARTITION BY book, view, component ORDER BY month)) AS balances;`;

const VOLUMES = ['opening_m3', 'purchased_m3', 'sold_m3', 'other_m3', 'closing_m3'];

const INVENTORY = `
  CREATE VIEW reporting.inventory AS
  SELECT book, view, ${MONTH},
    ${VOLUMES.map((name) => `${quantity(name, 3)} AS ${name}`).join(', ')},
    ${quantity('utility_price', 3)} AS utility_price,
    ${money('sum(revalued)')} AS revaluation,
    ${quantity('closing_value', 2)} AS closing_value
  FROM month_figures, LATERAL (
    SELECT sum(amount) AS revalued
    FROM jsonb_to_recordset(figures -> 'lines') AS line (entry text, role text, amount numeric)
    WHERE entry = 'revaluation' AND role = 'pgva_principal') AS revaluations
  WHERE closed GROUP BY book, view, month;`;

const TRIAL_BALANCE = `
  CREATE VIEW reporting.trial_balance AS
  SELECT book, view, ${MONTH}, account, role, balance - movement AS opening, movement, balance
  FROM (
    SELECT book, view, month, account, role, ${money('moved')} AS movement,
      ${money('opened')} + sum(${money('moved')})
        OVER (PARTITION BY book, view, account ORDER BY month) AS balance
    FROM (SELECT DISTINCT book, view, month FROM month_figures WHERE closed) AS months
    JOIN (
      SELECT book, account, min(role) AS role, sum(opened) AS opened FROM (
        SELECT book, account, role, amount AS opened FROM opening_lines
        UNION ALL SELECT book, account, role, 0 FROM reporting.movements) AS lines
      GROUP BY book, account) AS accounts USING (book)
    LEFT JOIN (
      SELECT book, view, month, account, sum(amount) AS moved FROM reporting.movements
      GROUP BY book, view, month, account) AS totals USING (book, view, month, account)) AS balances
  WHERE balance <> 0 OR movement <> 0;`;

const TRUE_UPS = `
  CREATE VIEW reporting.true_ups AS
  SELECT book, year, "order" AS docket, ${MONTH}, rate_class, component, responsibility, recovered,
    true_up, nullif(cents_per_m3, '')::numeric AS cents_per_m3
  FROM latest_snapshots,
    jsonb_to_recordset(body -> 'trueUps') AS posted (year int, "order" text, month text, shares jsonb),
    jsonb_to_recordset(shares) AS share (rate_class text, component text, responsibility numeric,
      recovered numeric, true_up numeric, cents_per_m3 text)
  WHERE name = 'book';`;

const COSTS = ['commodity_cost', 'transportation_cost', 'unutilized_demand'];

const EVENTS = `
  CREATE VIEW reporting.events AS
  SELECT book, position, recorded, actor, command, type, ${MONTH}, kind, key, reason,
    source ->> 'file' AS file, (source ->> 'row')::int AS file_row, hash
  FROM events, json_to_record(body::json) AS event (recorded timestamptz, actor text, command text,
    kind text, key text, reason text, source json);

  CREATE VIEW reporting.journal AS
  SELECT book, position, ${MONTH}, entry.type AS entry, coalesce(key, "order") AS reference,
    account, role, component, rate_class, deferral, amount,
    concat_ws(': ',
      CASE events.type WHEN 'FactReversed' THEN 'Reversed' WHEN 'FactVoided' THEN 'Voided' END,
      coalesce(fact ->> 'memo', fact ->> 'supplier'), reason) AS memo,
    actor, recorded
  FROM events,
    json_to_record(body::json) AS event (recorded timestamptz, actor text, key text, "order" text,
      reason text, fact json, entries json),
    json_to_recordset(entries) AS entry (type text, lines json),
    json_to_recordset(lines) AS line (account text, role text, component text, rate_class text,
      deferral text, amount numeric);

  CREATE VIEW reporting.facts AS
  SELECT book, position, ${MONTH}, kind, key, fact
  FROM events AS posted, json_to_record(body::json) AS event (kind text, key text, fact jsonb)
  WHERE type = 'FactPosted' AND NOT EXISTS (
    SELECT FROM events WHERE subject = posted.subject AND position > posted.position);

  CREATE VIEW reporting.purchases AS
  SELECT book, position, month, month_start, reference, supplier, purpose, volume_m3,
    ${COSTS.map((name) => `round(${name} * coalesce(fx_rate, 1), 2) AS ${name}`).join(', ')}, fx_rate
  FROM reporting.facts, jsonb_to_record(fact) AS purchase (reference text, supplier text,
    purpose text, volume_m3 numeric, commodity_cost numeric, transportation_cost numeric,
    unutilized_demand numeric, fx_rate numeric)
  WHERE kind = 'purchases';

  CREATE VIEW reporting.deliveries AS
  SELECT book, position, month, month_start, delivery.*
  FROM reporting.facts, jsonb_to_record(fact) AS delivery (rate_class text, service text,
    reference text, volume_m3 numeric)
  WHERE kind = 'deliveries';`;

// Roles belong to the server, so another database may have made this one, or be making it now.
const ROLE = `
  DO $$ BEGIN
    BEGIN
      CREATE ROLE qram_reporting NOLOGIN;
    EXCEPTION WHEN duplicate_object OR unique_violation OR insufficient_privilege THEN NULL;
    END;
    IF EXISTS (SELECT FROM pg_roles WHERE rolname = 'qram_reporting') THEN
      GRANT USAGE ON SCHEMA reporting TO qram_reporting;
      GRANT SELECT ON ALL TABLES IN SCHEMA reporting TO qram_reporting;
    END IF;
  END $$;`;

export class Reporting1797800200000 implements MigrationInterface {
  readonly name = 'Reporting1797800200000';

  async up(runner: QueryRunner): Promise<void> {
    const views = [BOOKS, MOVEMENTS, CONTINUITY, INVENTORY, TRIAL_BALANCE, TRUE_UPS, EVENTS];
    await runner.query(['CREATE SCHEMA reporting;', SOURCES, ...views, ROLE].join('\n'));
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('DROP SCHEMA reporting CASCADE; DROP VIEW latest_snapshots CASCADE');
  }
}
