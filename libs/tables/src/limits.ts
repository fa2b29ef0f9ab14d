const MIB = 1024 * 1024;

/** Set well above real use. Listed for users in docs/spreadsheets.md. */
export const LIMITS = {
  fileBytes: 1024 * MIB,
  /** A pipe can be read only once, so it is held in memory. */
  pipeBytes: 256 * MIB,
  workbookBytes: 50 * MIB,
  unpackedBytes: 128 * MIB,
  rows: 5_000_000,
  columns: 500,
  rowCharacters: MIB,
  cellCharacters: 10_000,
  wholeDigits: 15,
  /** How many filled rows are searched for the header. */
  titleRows: 50,
} as const;

export const inMib = (bytes: number): string => `${String(bytes / MIB)} MiB`;
