// The columns of a file that may name its rows, and how surely each does.
import { isIdName } from '../read/kinds.js';
import { cellText, type Column, type Table } from '../table/table.js';
import { Ids } from './ids.js';

const SAMPLE_ROWS = 1000;
const MOST_CANDIDATES = 8;
const UNNAMED = /^(?:column \d+|unnamed: ?\d+|\.\.\.\d+)$/i;
/** Any two columns of ranks match. */
const RANK = /^rank(?:ing)?$/i;
const SENTENCE_OR_DATE = / .* |^\d{4}-\d\d-\d\d/;

/** With this share of different values, a repeat is a fault of the file, and not its nature. */
export const NEARLY_UNIQUE = 0.9;

export interface Candidate {
  readonly ids: Ids;
  /**
   * Only an `id` surely measures nothing. A `counter` goes 1, 2, 3 down the file or down each list in
   * it, so that it matches any other. So does an `index`, which a program has added unasked.
   */
  readonly sort: 'id' | 'number' | 'counter' | 'index';
}

/** The likeliest first. `spared` are known to be inputs or targets. */
export function candidatesOf(table: Table, spared: readonly Column[] = []): Candidate[] {
  const numbers = table.columns.filter(({ kind }) => kind === 'number');
  const onlyScore = numbers.length === 1 && table.columns.at(-1) === numbers[0];
  return table.columns
    .filter(
      (column) => !spared.includes(column) && column.kind !== 'empty' && !RANK.test(column.name),
    )
    .filter((column) => column.kind !== 'number' || (!onlyScore && isWhole(column)))
    .map((column) => ({ column, variety: new Set(sampleOf(column)).size }))
    .filter(({ variety }) => variety > 1 || table.rows === 1)
    .sort(
      (a, b) => Number(isNumber(a.column)) - Number(isNumber(b.column)) || b.variety - a.variety,
    )
    .slice(0, MOST_CANDIDATES)
    .map(({ column }) => ({ ids: new Ids(column), sort: sortOf(column) }));
}

/** Whether the column alone gives each row a name, whatever any other file holds. */
export function namesEachRow({ ids: { column }, sort }: Candidate): boolean {
  if (sort !== 'id') return false;
  const cells = sampleOf(column);
  const prose = cells.filter((cell) => SENTENCE_OR_DATE.test(cell)).length > cells.length / 2;
  return !prose && new Set(cells).size >= NEARLY_UNIQUE * cells.length;
}

function sortOf(column: Column): Candidate['sort'] {
  const { name, values, isKey } = column;
  if (isKey || column.kind === 'text' || isIdName(name)) return 'id';
  const [first] = values;
  const counts =
    (first === 0 || first === 1) &&
    values.every((value, row) => value === first || value === values[row - 1] + 1);
  if (counts) return first === 0 || UNNAMED.test(name) ? 'index' : 'counter';
  return isNumber(column) ? 'number' : 'id';
}

function isNumber({ kind }: Column): boolean {
  return kind === 'number';
}

export function isWhole({ values }: Column): boolean {
  return !values.some((value) => Math.abs(value % 1) > 0);
}

/** Rows from all over the file, at a step that no grid of trials is likely to share. */
function sampleOf(column: Column): string[] {
  const rows = column.values.length;
  const length = Math.min(rows, SAMPLE_ROWS);
  const step = rows / length;
  return Array.from({ length }, (_, at) =>
    cellText(column, Math.floor(at * step) + Math.floor(((at * 0.618) % 1) * Math.floor(step))),
  );
}
