import type { MigrationInterface, QueryRunner } from 'typeorm';

export class EventStore1797800000000 implements MigrationInterface {
  readonly name = 'EventStore1797800000000';

  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      -- A writer locks its book's row, which holds the end of the chain.
      CREATE TABLE books (
        id text COLLATE "C" PRIMARY KEY,
        position integer NOT NULL,
        hash text NOT NULL,
        recorded text NOT NULL
      );

      -- body is the hashed bytes. The columns after it repeat parts of it for the indexes.
      CREATE TABLE events (
        book text COLLATE "C" NOT NULL,
        position integer NOT NULL CHECK (position > 0),
        hash text NOT NULL,
        body text NOT NULL,
        type text COLLATE "C" NOT NULL,
        month text COLLATE "C" NOT NULL,
        subject text COLLATE "C",
        has_reason boolean NOT NULL,
        command_ended text COLLATE "C",
        PRIMARY KEY (book, position)
      );
      CREATE INDEX events_by_subject ON events (subject, position) WHERE subject IS NOT NULL;
      CREATE INDEX events_by_month ON events (book, month, type);
      CREATE INDEX events_with_reason ON events (book, position) WHERE has_reason;
      CREATE INDEX events_ending_commands ON events (book, position) WHERE command_ended IS NOT NULL;

      CREATE FUNCTION refuse_rewriting() RETURNS trigger LANGUAGE plpgsql AS $$
      BEGIN
        RAISE EXCEPTION 'Events are append-only: % is refused. Post a correction instead.', TG_OP;
      END $$;
      CREATE TRIGGER events_are_append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON events
        FOR EACH STATEMENT EXECUTE FUNCTION refuse_rewriting();

      -- The projection: the book and each of its months, after every command that changed them.
      CREATE TABLE snapshots (
        book text COLLATE "C" NOT NULL,
        name text COLLATE "C" NOT NULL,
        position integer NOT NULL CHECK (position > 0),
        body text NOT NULL,
        PRIMARY KEY (book, name, position)
      );

      CREATE TABLE receipts (
        book text COLLATE "C" NOT NULL,
        key text COLLATE "C" NOT NULL,
        fingerprint text NOT NULL,
        answer text NOT NULL,
        PRIMARY KEY (book, key)
      );
    `);
  }

  down(): Promise<void> {
    return Promise.reject(
      new Error('Reverting would destroy the books. Restore a backup instead.'),
    );
  }
}
