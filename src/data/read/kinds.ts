import { nameKey } from '../table/names.js';
import type { Column, ColumnKind } from '../table/table.js';
import { isBoolean, isMissing, isNearNumber } from './cells.js';

/** `id`, `user_id`, and `userId`, but not `valid` or `id_score`. */
const ID = /(?:^|[\s_.-])[iI][dD]$|[a-z]I[dD]$/;
/** Names that mean a row's number only if no value repeats. */
const ROW_NUMBER =
  /^(?:#|index|idx|key|no\.?|nr\.?|num|number|timestamp|level0|(?:row|line|record|sample|case)(?:id|no\.?|nr\.?|num|number|index|name)?)$/;
/** What pandas and readr call a column that had no name. */
const UNNAMED = /^(?:|unnamed:\d+|\.\.\.\d+)$/;
/** Fewer rows than this can count up by chance. */
const COUNTING_ROWS = 8;

/** The column with its kind. `title` is its cell in the header, if there is a header. */
export function classify(
  name: string,
  title: string | undefined,
  values: Float64Array,
  texts: (string | undefined)[],
): Column {
  let words = 0;
  let booleans = 0;
  let nearNumbers = 0;
  texts.forEach((text, row) => {
    if (text === undefined || !Number.isNaN(values[row]) || isMissing(text)) return;
    words++;
    if (isBoolean(text)) booleans++;
    else if (isNearNumber(text)) nearNumbers++;
  });
  const column = (kind: ColumnKind): Column => ({ name, kind, values, texts });
  if (words === 0) {
    if (values.every(Number.isNaN)) return column('empty');
    return column(isIdentifier(title, values) ? 'identifier' : 'number');
  }

  const numbers = values.reduce((total, value) => total + Number(!Number.isNaN(value)), 0);
  if (booleans > numbers) {
    texts.forEach((text = '', row) => {
      if (isBoolean(text)) values[row] = Number(text.trim().toLowerCase() === 'true');
    });
  }
  const readable = numbers + nearNumbers + booleans;
  if (2 * readable < numbers + words) return column('text');
  return column(title && ID.test(title) && isIdentifier(title, values) ? 'identifier' : 'number');
}

export function isIdName(title: string): boolean {
  return ID.test(title);
}

/** Whole numbers that name rows and measure nothing. A fraction anywhere rules that out. */
function isIdentifier(title: string | undefined, values: Float64Array): boolean {
  if (values.length >= COUNTING_ROWS && countsUp(values)) return true;
  if (title === undefined) return false;
  const key = nameKey(title);
  const certain = ID.test(title) || UNNAMED.test(key);
  if (!certain && !ROW_NUMBER.test(key)) return false;
  if (values.some((value) => value < 0 || value % 1 > 0)) return false;
  if (certain && values.some((value) => value > 1)) return true;
  return values.toSorted().every((value, at, sorted) => value !== sorted[at - 1]);
}

export function countsUp(values: ArrayLike<number>): boolean {
  for (let row = 1; row < values.length; row++) {
    if (values[row] !== values[0] + row) return false;
  }
  return Number.isInteger(values[0]);
}
