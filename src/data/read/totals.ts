// Rows at the end of a spreadsheet that sum the others up. A name suggests one, and its numbers decide.
import { quote } from '../../support/errors.js';
import { medianOf } from '../preparation/ranks.js';
import { deviationOf, meanOf, rangeOf } from '../preparation/statistics.js';
import type { Column } from '../table/table.js';
import { isMissing } from './cells.js';
import type { ReadSettings } from './settings.js';

type ColumnCells = Pick<Column, 'values' | 'texts'>;
type Statistic = (above: Float64Array) => number;

const total: Statistic = (above) => above.reduce((sum, value) => sum + value, 0);
const mean: Statistic = (above) => meanOf(above);
const count: Statistic = (above) => above.length;
const deviation: Statistic = (above) => deviationOf(above);
const sampleDeviation: Statistic = (above) =>
  deviationOf(above) * Math.sqrt(above.length / (above.length - 1));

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
  summary('median', [(above) => medianOf(above)]),
  summary('all|overall', [total, mean, count], true),
  summary('min(?:imum)?', [(above) => rangeOf(above).min], true),
  summary('max(?:imum)?', [(above) => rangeOf(above).max], true),
  summary('count|n', [count], true),
  summary(
    'sd|std(?:\\.? ?dev)?|st\\.? ?dev|standard deviation',
    [deviation, sampleDeviation],
    true,
  ),
  summary('var(?:iance)?', [(it) => deviation(it) ** 2, (it) => sampleDeviation(it) ** 2], true),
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
    const label = labelOf(columns, row);
    const found = SUMMARIES.find((each) => each.name.test(label));
    if (!found) break;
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
      `The numbers in ${unit} ${places.at(-1)} of ${name} are the sums of those above. ` +
        'It was read as data, so take it out if it is a total.',
    );
  }
  return rows;
}

/** The row's first filled cell, if it is a text that no row above has too. */
function labelOf(columns: readonly ColumnCells[], row: number): string {
  const first = firstFilled(columns, row);
  const text = first?.texts[row] ?? '';
  return first?.texts.indexOf(text) === row ? text : '';
}

function firstFilled(columns: readonly ColumnCells[], row: number): ColumnCells | undefined {
  return columns.find(
    ({ values, texts }) => !Number.isNaN(values[row]) || !isMissing(texts[row] ?? ''),
  );
}

/** A word in a column that has only numbers above it is no row's name. */
function standsUnderNumbers(columns: readonly ColumnCells[], row: number): boolean {
  const { values, texts } = firstFilled(columns, row) ?? columns[0];
  const above = values.subarray(0, row);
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
    const above = values.subarray(0, row).filter(Number.isFinite);
    if (Number.isNaN(value) || above.length === 0) return [];
    const errors = statistics.map((statistic) => Math.abs(statistic(above) - value));
    const within = (share: number): boolean =>
      errors.some((error) => error <= roundingOf(value) + share * Math.abs(value));
    const { min, max } = rangeOf(above);
    const foreign =
      Math.abs(value) > 2 * Math.max(max, -min) ||
      (!Number.isInteger(value) && above.every(Number.isInteger));
    return { exact: within(0.01), near: within(STALE), foreign };
  });
  return (
    cells.every(({ exact }) => exact) ||
    (cells.every(({ near }) => near) && cells.some(({ foreign }) => foreign))
  );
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
      for (let row = 0; row < last; row++) sum += values[row] || 0;
      return Math.abs(sum - values[last]) <= 1e-3 * Math.abs(sum);
    })
  );
}
