import type { MigrationInterface, QueryRunner } from 'typeorm';

export class VoidedTrueUps1797900000000 implements MigrationInterface {
  readonly name = 'VoidedTrueUps1797900000000';

  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      CREATE OR REPLACE VIEW reporting.journal AS
      SELECT book, position, month, to_date(month, 'YYYY-MM') AS month_start, entry.type AS entry,
        coalesce(key, "order") AS reference, account, role, component, rate_class, deferral, amount,
        concat_ws(': ', substring(events.type COLLATE "default" FROM 'Reversed$|Voided$'),
          coalesce(fact ->> 'memo', fact ->> 'supplier'), reason) AS memo,
        actor, recorded
      FROM events,
        json_to_record(body::json) AS event (recorded timestamptz, actor text, key text, "order" text,
          reason text, fact json, entries json),
        json_to_recordset(entries) AS entry (type text, lines json),
        json_to_recordset(lines) AS line (account text, role text, component text, rate_class text,
          deferral text, amount numeric)`);
  }

  /** The view gives the earlier release's events as it did. */
  down(): Promise<void> {
    return Promise.resolve();
  }
}
