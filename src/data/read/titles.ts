import { nameKey } from '../table/names.js';
import { isBlank, parseNumber, type RawRow } from './cells.js';
import { countsUp } from './kinds.js';

/** The mark of a comment, which NumPy puts before the names. "# of hits" is a name. */
const COMMENT_MARK = /^#+\s*(?=[^\s#])(?!of\s)/i;
/** Fewer whole numbers than this can differ from each other by chance. */
const DISTINCT_ROWS = 5;

/**
 * The columns' names, from a header of one row or several. A column takes its lowest name, and
 * names that repeat get that of their group before them, as in `knn.score`.
 */
export function titlesOf(header: readonly RawRow[]): string[] {
  const width = Math.max(...header.map(({ cells }) => cells.length));
  const levels = header.map(({ cells }) =>
    Array.from({ length: width }, (_, at) => String(cells[at] ?? '').trim()),
  );
  if (width > 0) levels[0][0] = levels[0][0].replace(COMMENT_MARK, '');
  return levels.reduceRight((titles, groups) => {
    const repeats = repeated(titles);
    let group = '';
    return titles.map((title, at) => {
      group = groups[at] || group;
      if (title === '') return groups[at];
      return repeats.has(title) && group !== '' ? `${group}.${title}` : title;
    });
  });
}

/** The names that stand more than once. */
export function repeated(titles: readonly string[]): Set<string> {
  const seen = new Set<string>(['']);
  return new Set(titles.filter((title) => title !== '' && seen.size === seen.add(title).size));
}

/** R's write.table starts each row with its name, and gives that column no cell in the header. */
export function startWithRowNames(titles: readonly string[], rows: readonly RawRow[]): boolean {
  if (rows.length === 0 || rows.some(({ cells }) => cells.length !== titles.length + 1)) {
    return false;
  }
  const names = rows.map(({ cells }) => cells[0]);
  if (names.some(isBlank) || new Set(names).size < names.length) return false;
  // A separator at the end of each line makes one more cell too.
  if (rows.every(({ cells }) => isBlank(cells[titles.length]))) return false;
  const numbers = names.map((name) => parseNumber(name, '.'));
  if (rows.length > 1 && countsUp(Float64Array.of(0, ...numbers))) return true;
  // Such a title belongs to the names, so the cell too many is another one.
  if (/(?:name|id|file|key|index)$/.test(nameKey(titles[0])) && titles[0].length < 10) return false;
  if (rows.every(({ quoted }) => quoted) || numbers.every(Number.isNaN)) return true;
  return rows.length >= DISTINCT_ROWS && numbers.every(Number.isInteger);
}
