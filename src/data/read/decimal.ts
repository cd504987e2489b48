import { quote } from '../../support/errors.js';
import { option, phrase } from '../../support/phrases.js';
import {
  type Cell,
  type DecimalMark,
  doubtfulMark,
  isMissing,
  type RawRow,
  shownMark,
} from './cells.js';
import type { ReadSettings } from './settings.js';
import type { Heading } from './store.js';

/**
 * The decimal mark of each column: the one that its own numbers show, or else that of the other
 * columns of numbers. Text has no say, whatever commas it holds.
 */
export function findDecimalMarks(
  rows: readonly RawRow[],
  numeric: readonly boolean[],
  { name, notices, decimal, delimiter }: ReadSettings,
): Pick<Heading, 'decimal' | 'pointsOnly'>[] {
  if (decimal === ',') return [];
  const columns = numeric.map((isNumeric, at) =>
    isNumeric ? rows.map(({ cells }) => cells[at] ?? '') : [],
  );
  const shown = columns.map((cells) => cells.map(shownMark));
  const marks = shown.flat();
  let common = clearMark(marks);
  if (!decimal && !marks.some(Boolean) && delimiter === ';') {
    const doubtful = (mark: DecimalMark): Cell | undefined =>
      columns.flat().find((cell) => doubtfulMark(cell) === mark);
    // Spreadsheets write semicolons just where the comma is taken.
    if (doubtful(',') !== undefined) common = ',';
    const grouped = common && doubtful('.');
    if (grouped) {
      notices.push(
        phrase`Read the point in ${quote(String(grouped))} of ${name} as a mark of thousands, and the
            comma as the decimal mark. If it is the other way round, set ${option('decimal')} to point.`,
      );
    }
  }
  return shown.map((own, at) => {
    const [points, commas] = [countOf(own, '.'), countOf(own, ',')];
    // Among whole numbers, a few commas are too little against the points of the other columns.
    const filled = columns[at].filter((cell) => !isMissing(String(cell))).length;
    const pointsOnly =
      commas > points ? common === '.' && 2 * commas < filled : points > 0 || common === '.';
    return {
      decimal: decimal ?? (commas > points && pointsOnly ? '.' : (clearMark(own) ?? common)),
      pointsOnly,
    };
  });
}

function countOf(marks: readonly (DecimalMark | undefined)[], wanted: DecimalMark): number {
  return marks.filter((mark) => mark === wanted).length;
}

function clearMark(marks: readonly (DecimalMark | undefined)[]): DecimalMark | undefined {
  const [points, commas] = [countOf(marks, '.'), countOf(marks, ',')];
  if (points > 4 * commas) return '.';
  return commas > 4 * points ? ',' : undefined;
}
