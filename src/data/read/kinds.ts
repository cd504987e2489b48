import { batchesOf, findRow, type Texts } from '../batches/batches.js';
import { allDiffer } from '../batches/distinct.js';
import { mapBatches } from '../batches/pile.js';
import { countMissing } from '../preparation/statistics.js';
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
  texts: Texts,
): Column {
  let words = 0;
  let booleans = 0;
  let nearNumbers = 0;
  for (const [numbers, cells] of batchesOf(values, texts)) {
    cells.forEach((text, row) => {
      if (text === undefined || !Number.isNaN(numbers[row]) || isMissing(text)) return;
      words++;
      if (isBoolean(text)) booleans++;
      else if (isNearNumber(text)) nearNumbers++;
    });
  }
  const column = (kind: ColumnKind): Column => ({ name, kind, values, texts });
  if (words === 0) {
    if (values.every(Number.isNaN)) return column('empty');
    return column(isIdentifier(title, values) ? 'identifier' : 'number');
  }

  const numbers = values.length - countMissing(values);
  if (booleans > numbers)
    [values] = mapBatches([values, texts], (own, cells) => [withBooleans(own, cells)]);
  const readable = numbers + nearNumbers + booleans;
  if (2 * readable < numbers + words) return column('text');
  return column(title && ID.test(title) && isIdentifier(title, values) ? 'identifier' : 'number');
}

function withBooleans(written: Float64Array, texts: Texts): Float64Array {
  const values = written.slice();
  texts.forEach((text = '', row) => {
    if (isBoolean(text)) values[row] = Number(text.trim().toLowerCase() === 'true');
  });
  return values;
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
  return allDiffer(values);
}

export function countsUp(values: Float64Array): boolean {
  const first = values[0];
  const firstBreak = (batch: Float64Array, start: number): number => {
    for (let row = 0; row < batch.length; row++) if (batch[row] !== first + start + row) return row;
    return -1;
  };
  return Number.isInteger(first) && findRow([values], firstBreak) < 0;
}
