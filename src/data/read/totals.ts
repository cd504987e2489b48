// Rows at the end of a spreadsheet that sum the others up. A name suggests one, and its numbers decide.
import { quote } from '../../support/errors.js';
import { batchesOf, rowsBefore } from '../batches/batches.js';
import type { Column } from '../table/table.js';
import { isMissing } from './cells.js';
import type { ReadSettings } from './settings.js';

type ColumnCells = Pick<Column, 'values' | 'texts'>;

/** The numbers above a cell, summed up. */
interface Above {
  readonly values: Float64Array;
  count: number;
  total: number;
  mean: number;
  /** The sum of the squared distances from the mean. */
  squares: number;
  min: number;
  max: number;
  whole: boolean;
}

/** Whether some figure of the numbers above lies within `tolerance` of `value`. */
type Statistic = (above: Above, value: number, tolerance: number) => boolean;

function figure(of: (above: Above) => number): Statistic {
  return (above, value, tolerance) => Math.abs(of(above) - value) <= tolerance;
}

const total = figure((above) => above.total);
const mean = figure((above) => above.mean);
const count = figure((above) => above.count);
const variances = [0, 1].map((less) => (above: Above) => above.squares / (above.count - less));

/** By counting, since a long column cannot be sorted. */
const median: Statistic = ({ values, count: all }, value, tolerance) => {
  let below = 0;
  let upTo = 0;
  values.forEach((each) => {
    if (each - value < -tolerance) below++;
    if (each - value <= tolerance) upTo++;
  });
  return 2 * below < all && 2 * upTo >= all;
};

interface Summary {
  readonly name: RegExp;
  /** What its cells may hold. */
  readonly statistics: readonly Statistic[];
  /** Such a name may well be a row's, so it counts only beside another summary. */
  readonly common: boolean;
}

function summary(words: string, statistics: Statistic[], common = false): Summary {
  return { name: new RegExp(`^(?:${words})(?: ?\\(.*\\))?[.:]?$`, 'i'), statistics, common };
}

const SUMMARIES = [
  summary(
    '(?:grand |sub-?|overall )?totals?|totale|totaal|gesamt(?:ergebnis)?|итого|всего|合计|总计|合計',
    [total, mean, count],
  ),
  summary('sums?|summe|somme|suma', [total]),
  summary('averages?|avg|means?|mittelwert|durchschnitt|moyenne|promedio|среднее|平均', [mean]),
  summary('median', [median]),
  summary('all|overall', [total, mean, count], true),
  summary('min(?:imum)?', [figure(({ min }) => min)], true),
  summary('max(?:imum)?', [figure(({ max }) => max)], true),
  summary('count|n', [count], true),
  summary(
    'sd|std(?:\\.? ?dev)?|st\\.? ?dev|standard deviation',
    variances.map((variance) => figure((above) => Math.sqrt(variance(above)))),
    true,
  ),
  summary('var(?:iance)?', variances.map(figure), true),
];
const MOST_SUMMARIES = 12;
/** Fewer rows than this can add up by chance. */
const ADDING_ROWS = 5;
/** How far a summary may be off, if it was worked out before the last edits. */
const STALE = 0.25;

/** How many rows come before those in which a spreadsheet sums the others up. */
export function rowsBeforeTotals(
  columns: readonly ColumnCells[],
  places: Uint32Array,
  { name, notices, unit }: ReadSettings & { unit: string },
): number {
  const named: { row: number; label: string; summary: Summary }[] = [];
  for (let row = places.length - 1; row > 0 && named.length < MOST_SUMMARIES; row--) {
    const texts = firstFilled(columns, row)?.texts ?? [];
    const label = texts[row] ?? '';
    const found = SUMMARIES.find((each) => each.name.test(label));
    // A text that a row above has too is a class, and no label.
    if (!found || texts.indexOf(label) < row) break;
    named.unshift({ row, label, summary: found });
  }
  // Where every row has such a name, the rows are ways to merge scores, and no summaries.
  const possible = named.length > 1 ? named[0].row > 1 : !named[0]?.summary.common;
  const first = named.find(
    (it) =>
      possible &&
      (standsUnderNumbers(columns, it.row) || summarises(columns, it.row, it.summary.statistics)),
  );
  const rows = first?.row ?? places.length;
  for (const { row, label, summary: found } of named) {
    const where = `${unit} ${places[row]} of ${name}`;
    if (row >= rows) notices.push(`Skipped ${where}, which starts with ${quote(label)}.`);
    else if (possible && !found.common) {
      notices.push(
        `Read ${where} as data: it starts with ${quote(label)}, but its numbers do not sum up ` +
          'those above. Take it out if it is a summary.',
      );
    }
  }
  if (named.length === 0 && addsUp(columns, places.length - 1)) {
    notices.push(
      `The numbers in ${unit} ${places[places.length - 1]} of ${name} are the sums of those above. ` +
        'It was read as data, so take it out if it is a total.',
    );
  }
  return rows;
}

function firstFilled(columns: readonly ColumnCells[], row: number): ColumnCells | undefined {
  return columns.find(
    ({ values, texts }) => !Number.isNaN(values[row]) || !isMissing(texts[row] ?? ''),
  );
}

/** A word in a column that has only numbers above it is no row's name. */
function standsUnderNumbers(columns: readonly ColumnCells[], row: number): boolean {
  const { values, texts } = firstFilled(columns, row) ?? columns[0];
  const above = rowsBefore(values, row);
  return (
    above.some(Number.isFinite) &&
    above.every((value, at) => !Number.isNaN(value) || isMissing(texts[at] ?? ''))
  );
}

/** Each number is a statistic of those above it. Or each is near one, and some could be in no row of data. */
function summarises(
  columns: readonly ColumnCells[],
  row: number,
  statistics: readonly Statistic[],
): boolean {
  const cells = columns.flatMap(({ values }) => {
    const value = values[row];
    if (Number.isNaN(value)) return [];
    const above = summedUp(rowsBefore(values, row));
    if (above.count === 0) return [];
    const within = (share: number): boolean =>
      statistics.some((fits) => fits(above, value, roundingOf(value) + share * Math.abs(value)));
    const foreign =
      Math.abs(value) > 2 * Math.max(above.max, -above.min) ||
      (!Number.isInteger(value) && above.whole);
    return { exact: within(0.01), near: within(STALE), foreign };
  });
  return (
    cells.every(({ exact }) => exact) ||
    (cells.every(({ near }) => near) && cells.some(({ foreign }) => foreign))
  );
}

function summedUp(values: Float64Array): Above {
  const sums = { count: 0, total: 0, mean: 0, squares: 0 };
  const above = { values, ...sums, min: Infinity, max: -Infinity, whole: true };
  values.forEach((value) => {
    if (!Number.isFinite(value)) return;
    // Welford's update, which needs one pass and does not cancel.
    const distance = value - above.mean;
    above.total += value;
    above.mean += distance / ++above.count;
    above.squares += distance * (value - above.mean);
    above.min = Math.min(above.min, value);
    above.max = Math.max(above.max, value);
    above.whole &&= Number.isInteger(value);
  });
  return above;
}

/** Half a unit of the last digit. A bare 0 or 1 is far more often a label than a rounded mean. */
function roundingOf(value: number): number {
  const [digits, exponent] = Math.abs(value).toExponential().split('e');
  const last = Number(exponent) - Math.max(digits.length - 2, 0);
  return 0.5 * 10 ** Math.min(last, Math.abs(value) > 1 ? 0 : -1);
}

function addsUp(columns: readonly ColumnCells[], last: number): boolean {
  const filled = columns.filter(({ values }) => Math.abs(values[last]) > 0);
  return (
    last >= ADDING_ROWS &&
    filled.length > 1 &&
    filled.every(({ values }) => {
      let sum = 0;
      for (const [batch] of batchesOf(rowsBefore(values, last))) {
        for (let row = 0; row < batch.length; row++) sum += batch[row] || 0;
      }
      return Math.abs(sum - values[last]) <= 1e-3 * Math.abs(sum);
    })
  );
}
