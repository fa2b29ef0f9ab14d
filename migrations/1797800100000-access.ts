import type { MigrationInterface, QueryRunner } from 'typeorm';

export class Access1797800100000 implements MigrationInterface {
  readonly name = 'Access1797800100000';

  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      -- Secrets are stored only as their SHA-256. Null books means every book.
      CREATE TABLE tokens (
        id text COLLATE "C" PRIMARY KEY,
        hash text COLLATE "C" NOT NULL UNIQUE,
        actor text NOT NULL,
        role text NOT NULL,
        books text[],
        created timestamptz NOT NULL DEFAULT now(),
        expires timestamptz NOT NULL,
        revoked timestamptz
      );

      -- A link is exchanged, once, for a session. A session made from a token ends with it.
      CREATE TABLE sign_ins (
        hash text COLLATE "C" PRIMARY KEY,
        kind text NOT NULL CHECK (kind IN ('link', 'session')),
        actor text NOT NULL,
        role text NOT NULL,
        books text[],
        token text COLLATE "C" REFERENCES tokens ON DELETE CASCADE,
        expires timestamptz NOT NULL
      );
    `);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('DROP TABLE sign_ins, tokens');
  }
}
