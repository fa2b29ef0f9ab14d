export interface Sql {
  /** Parameters are `$1`, `$2`… Values of type numeric, bigint and date come back as strings. */
  query<Row>(text: string, values?: unknown[]): Promise<Row[]>;
}

export interface Transaction extends Sql {
  /** Runs a `COPY … FROM STDIN` statement on rows in PostgreSQL's text format. */
  copy(statement: string, text: string): Promise<void>;
}
