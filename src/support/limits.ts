/** The largest jobs that are accepted. Anything past them is refused before any work. */
export const LIMITS = {
  inputs: 256,
  rows: 16_000_000,
  population: 16_000_000,
  islands: 10_000,
  /** Genes in one population, which has to fit a typed array twice over. */
  genes: 1_000_000_000,
  /** Columns in a file, whether they are inputs or not. */
  columns: 16_384,
  /** Rows times columns in a file. */
  cells: 400_000_000,
  /** Characters in one row of a CSV file. */
  rowLength: 4_000_000,
  /** The memory that the cells of text in a file take. */
  textBytes: 1_800_000_000,
  /** The size of a JSON, PHP or Parquet file, or of an unpacked workbook. These are not streamed. */
  wholeFileBytes: 400_000_000,
  /** Rows times columns that a sheet reaches. One stray cell far away makes columns of all before it. */
  sheetCells: 50_000_000,
  /** Lists and objects within each other, in a JSON or PHP file. */
  nesting: 64,
} as const;
