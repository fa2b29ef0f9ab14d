import type { MigrationInterface, QueryRunner } from 'typeorm';

export class Files1798100000000 implements MigrationInterface {
  readonly name = 'Files1798100000000';

  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      -- Each file that a book's events say was kept. One that a restore did not carry has no parts.
      CREATE TABLE files (
        book text COLLATE "C" NOT NULL,
        sha256 text COLLATE "C" NOT NULL,
        name text NOT NULL,
        size integer NOT NULL,
        carried boolean NOT NULL,
        PRIMARY KEY (book, sha256)
      );

      -- In parts, so that no statement holds a whole file, and uncompressed, so that no import waits.
      CREATE TABLE file_parts (
        book text COLLATE "C" NOT NULL,
        sha256 text COLLATE "C" NOT NULL,
        part integer NOT NULL CHECK (part > 0),
        bytes bytea NOT NULL,
        PRIMARY KEY (book, sha256, part)
      );
      ALTER TABLE file_parts ALTER bytes SET STORAGE EXTERNAL;

      CREATE FUNCTION refuse_changing_files() RETURNS trigger LANGUAGE plpgsql AS $$
      BEGIN
        RAISE EXCEPTION 'Kept files are evidence: % is refused.', TG_OP;
      END $$;
      CREATE TRIGGER files_are_append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON file_parts
        FOR EACH STATEMENT EXECUTE FUNCTION refuse_changing_files();
    `);
  }

  down(): Promise<void> {
    return Promise.reject(
      new Error('Reverting would destroy the kept files. Restore a backup instead.'),
    );
  }
}
