import {
  type Cell,
  isBlank,
  isBoolean,
  isComment,
  isMissing,
  parseNumber,
  type RawRow,
} from './cells.js';
import { repeated, titlesOf } from './titles.js';

/** Where the table starts among a file's first rows. Whatever lies above it is a title. */
export interface TableStart {
  readonly start: number;
  /** The rows from there on that name the columns: none, one, or several with merged cells. */
  readonly header: readonly RawRow[];
  /** Whether each column holds mostly numbers. */
  readonly numeric: readonly boolean[];
}

const MOST_TITLE_ROWS = 20;

type CellContent = 'blank' | 'missing' | 'number' | 'text';

/** Errs towards calling a row data, since a bad cell is then reported and not skipped. */
export function findLayout(head: readonly RawRow[], named: boolean | undefined): TableStart {
  const last = head[head.length - 1];
  if (named !== false && isHeaderAlone(head)) {
    return { start: head.length - 1, header: [last], numeric: [] };
  }
  const plain = head.filter(({ cells }) => !isComment(cells[0]));
  const body = (plain.length > 0 ? plain : head)
    .slice(plain.length >> 1)
    .slice(-20)
    .map(({ cells }) => cells);
  const contents = body.map((cells) => cells.map(contentOf));
  const width = Math.max(...body.map(({ length }) => length));
  const columns = Array.from({ length: width }, (_, at) =>
    contents.map((row) => row[at] ?? 'blank'),
  );
  const numeric = columns.map(
    (column) => count(column, 'number') >= Math.max(1, count(column, 'text')),
  );
  // Remarks that a few rows have at their end are no columns of the table.
  const filled = columns.filter(
    (column, at) => column.length - count(column, 'blank') > (numeric[at] ? 0 : column.length / 2),
  ).length;

  if (!numeric.includes(true)) {
    const start = Math.max(
      0,
      head.findIndex((row) => usedWidth(row) > filled / 2),
    );
    const header = (named ?? !recurs(head.slice(start))) ? [head[start]] : [];
    return { start, header, numeric };
  }
  const found = head.findIndex(
    ({ cells }) =>
      (!isComment(cells[0]) || (!numeric[0] && cells.length === width)) &&
      isData(cells, numeric, filled) &&
      !isNumbering(cells, numeric, body),
  );
  const firstData = Math.max(found, 0);
  if (named === false) return { start: firstData, header: [], numeric };
  const above = head.slice(0, firstData).map((row) => uncommented(row, head[firstData]));
  const stack = stackedHeader(above, numeric);
  if (stack.length > 1) return { start: firstData - stack.length, header: stack, numeric };
  const start = findHeader(above, filled);
  if (start !== undefined) return { start, header: [above[start]], numeric };
  return { start: firstData, header: named ? [head[firstData]] : [], numeric };
}

/** How many cells the row has, up to its last that is filled. */
export function usedWidth({ cells }: RawRow): number {
  return cells.findLastIndex((cell) => !isBlank(cell)) + 1;
}

/** The file ends with a row of names, and nothing above that is as wide. */
function isHeaderAlone(head: readonly RawRow[]): boolean {
  const last = head[head.length - 1];
  return (
    head.length <= MOST_TITLE_ROWS &&
    usedWidth(last) > 0 &&
    !isComment(last.cells[0]) &&
    last.cells.every((cell) => isBlank(cell) || contentOf(cell) === 'text') &&
    head.every((row) => row === last || usedWidth(row) < usedWidth(last))
  );
}

/** A comment can be the header only if it has a name for each column, as NumPy writes it. */
function uncommented(row: RawRow, data: RawRow): RawRow {
  const { cells } = row;
  if (!isComment(cells[0])) return row;
  const markAlone = /^#+$/.test(String(cells[0]));
  if (markAlone && cells.length === data.cells.length + 1) return { ...row, cells: cells.slice(1) };
  return cells.length === data.cells.length ? row : { ...row, cells: [''] };
}

/** The rows just above the data, where the upper ones name groups of columns in merged cells. */
function stackedHeader(above: readonly RawRow[], numeric: readonly boolean[]): RawRow[] {
  const isNames = ({ cells }: RawRow): boolean =>
    cells.some(
      (cell, at) => numeric[at] && contentOf(cell) === 'text' && /\p{L}/u.test(String(cell)),
    ) && !cells.some((cell) => contentOf(cell) === 'number');
  const stack = above.slice(-1).filter(isNames);
  while (stack.length > 0 && stack.length < above.length) {
    const upper = above[above.length - stack.length - 1];
    if (upper.place + (upper.breaks ?? 0) + 1 < stack[0].place || !isNames(upper)) break;
    const groups = numeric.map((_, at) => String(upper.cells[at] ?? '').trim());
    const titles = titlesOf(stack);
    const spans = groups.some((group, at) => at > 0 && group !== '' && group === groups[at - 1]);
    const merged = groups.slice(1).includes('') && groups.filter(Boolean).length > 1;
    const completes = groups.some((group, at) => at > 0 && group !== '' && !titles[at]);
    if (!spans && !(merged && (completes || repeated(titles).size > 0))) break;
    stack.unshift(upper);
  }
  return stack;
}

function contentOf(cell: Cell): CellContent {
  if (isBlank(cell)) return 'blank';
  if (!Number.isNaN(parseNumber(cell, '.')) || isBoolean(String(cell))) return 'number';
  return isMissing(String(cell)) ? 'missing' : 'text';
}

function count(contents: readonly CellContent[], wanted: CellContent): number {
  return contents.filter((content) => content === wanted).length;
}

function isData(cells: readonly Cell[], numeric: readonly boolean[], filled: number): boolean {
  const contents = cells.map(contentOf);
  const underNumbers = contents.filter((_, at) => numeric[at]);
  const texts = count(underNumbers, 'text');
  const numbers = count(underNumbers, 'number') + count(underNumbers, 'missing');
  if (count(contents, 'blank') === cells.length) return true;
  const full = cells.length - count(contents, 'blank') >= filled;
  // A label and a value, such as "Rows, 120", is a note above the table.
  if (!full && numbers === 1 && contents[0] === 'text' && filled > 2) return false;
  return numbers > texts || (full && numbers === texts && cells.some(isFraction));
}

function isFraction(cell: Cell): boolean {
  return Math.abs(parseNumber(cell, '.') % 1) > 0;
}

/** Columns that are named 0, 1, 2, as pandas names those of an array. */
function isNumbering(
  cells: readonly Cell[],
  numeric: readonly boolean[],
  body: readonly (readonly Cell[])[],
): boolean {
  const numbers = cells.map((cell) => parseNumber(cell)).filter((value) => !Number.isNaN(value));
  if (numbers.length < 2 || !numbers.every((value, at) => value === at)) return false;
  if (cells.some((cell, at) => numeric[at] && contentOf(cell) === 'text')) return true;
  return (numbers.length > 2 || isBlank(cells[0])) && body.some((row) => row.some(isFraction));
}

/** Of the rows that name most columns, the fullest in the last block that has one. */
function findHeader(above: readonly RawRow[], filled: number): number | undefined {
  let best: number | undefined;
  let most = 0;
  for (let at = above.length - 1; at >= 0; at--) {
    const { cells, place } = above[at];
    if (best !== undefined && above[at + 1].place > place + 1) break;
    const names = cells.filter((cell) => !isBlank(cell)).length;
    // An index column has no name.
    const enough = names > filled / 2 || (names === filled - 1 && isBlank(cells[0]));
    if (enough && Math.min(names, filled) >= most) [best, most] = [at, Math.min(names, filled)];
  }
  return best;
}

/** In a file of labels alone, a first row that comes again is one of them. */
function recurs([first, ...others]: readonly RawRow[]): boolean {
  return first.cells.every((cell, at) => others.some(({ cells }) => cells[at] === cell));
}
