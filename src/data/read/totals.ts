import { quote } from '../../support/errors.js';
import type { Column } from '../table/table.js';
import { isMissing } from './cells.js';
import type { ReadSettings } from './settings.js';

type ColumnCells = Pick<Column, 'values' | 'texts'>;

const TOTALS =
  '(?:grand |sub-?|overall )?totals?|sums?|averages?|avg|means?|median|' +
  'totale|totaal|summe|gesamt(?:ergebnis)?|mittelwert|durchschnitt|moyenne|somme|promedio|suma|' +
  'итого|всего|среднее|合计|总计|合計|平均';
/** Any of these could also be the name of a row, so one alone is not taken for a summary. */
const STATISTICS =
  'min(?:imum)?|max(?:imum)?|count|n|sd|std(?:\\.? ?dev)?|st\\.? ?dev|standard deviation|var(?:iance)?|all|overall';

const labelled = (words: string): RegExp => new RegExp(`^(?:${words})(?: ?\\(.*\\))?[.:]?$`, 'i');
const TOTAL = labelled(TOTALS);
const SUMMARY = labelled(`${TOTALS}|${STATISTICS}`);
const MOST_SUMMARIES = 12;
/** Fewer rows than this can add up by chance. */
const ADDING_ROWS = 5;

/** How many rows come before those in which a spreadsheet sums the others up. */
export function rowsBeforeTotals(
  columns: readonly ColumnCells[],
  places: Uint32Array,
  { name, notices, unit }: ReadSettings & { unit: string },
): number {
  const labels: string[] = [];
  let rows = places.length;
  while (rows > 1 && labels.length < MOST_SUMMARIES) {
    const label = summaryLabel(columns, rows - 1);
    if (label === undefined) break;
    labels.unshift(label);
    rows--;
  }
  // Where every row has such a name, the rows are ways to merge scores, and no summaries.
  const isSummary = labels.length > 1 ? rows > 1 : TOTAL.test(labels[0] ?? '');
  if (isSummary) {
    labels.forEach((label, at) =>
      notices.push(
        `Skipped ${unit} ${places[rows + at]} of ${name}, which starts with ${quote(label)}.`,
      ),
    );
    return rows;
  }
  if (addsUp(columns, places.length - 1)) {
    notices.push(
      `The numbers in ${unit} ${places.at(-1)} of ${name} are the sums of those above. ` +
        'It was read as data, so take it out if it is a total.',
    );
  }
  return places.length;
}

/** The row's first filled cell, if it names a summary and no row above has it too. */
function summaryLabel(columns: readonly ColumnCells[], row: number): string | undefined {
  const first = columns.find(
    ({ values, texts }) => !Number.isNaN(values[row]) || !isMissing(texts[row] ?? ''),
  );
  const text = first?.texts[row] ?? '';
  return SUMMARY.test(text) && first?.texts.indexOf(text) === row ? text : undefined;
}

function addsUp(columns: readonly ColumnCells[], last: number): boolean {
  const filled = columns.filter(({ values }) => Math.abs(values[last]) > 0);
  return (
    last >= ADDING_ROWS &&
    filled.length > 1 &&
    filled.every(({ values }) => {
      let total = 0;
      for (let row = 0; row < last; row++) total += values[row] || 0;
      return Math.abs(total - values[last]) <= 1e-3 * Math.abs(total);
    })
  );
}
