import { nameKey } from './names.js';
import { isPlainNumber } from '../read/cells.js';
import { cellText, type Column } from './table.js';

/** A model's scores for a table. */
export interface Predictions {
  /** One a row. NaN for a row that `missing: 'drop'` left out. */
  scores: Float64Array;
  /** The table's columns that are neither inputs nor the target, such as file names. */
  carried: Column[];
}

const ROWS_A_PIECE = 4096;
/** All control codes but the tab and the line feed, and the marks that reorder text. */
const CONTROLS = /[^\P{Cc}\t\n]|[\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;
/** A spreadsheet may be set to start a new cell after a semicolon or a tab, even within quotes. */
const FORMULA_START = /(?<=^|[;\t\n])(?=[ "]{0,64}[=+\-@＝＋－＠])/g;

/**
 * The carried columns and the score as CSV, in pieces for a stream or a Blob. Text cannot become a
 * formula in a spreadsheet, nor a control code in a terminal.
 */
export function* predictionsToCsv({ scores, carried }: Predictions): Generator<string> {
  let title = 'score';
  while (carried.some(({ name }) => nameKey(name) === nameKey(title))) title = `wowa_${title}`;
  let piece = `${[...carried.map(({ name }) => csvCell(name)), title].join(',')}\n`;

  for (let row = 0; row < scores.length; row++) {
    for (const column of carried) piece += `${csvCell(cellText(column, row))},`;
    piece += `${Number.isNaN(scores[row]) ? 'NA' : scores[row]}\n`;
    if (row % ROWS_A_PIECE < ROWS_A_PIECE - 1) continue;
    yield piece;
    piece = '';
  }
  yield piece;
}

function csvCell(text: string): string {
  if (/^\w[\w./ -]*$/.test(text) || isPlainNumber(text)) return text;
  const inert = text
    .replace(CONTROLS, (mark) => `\\u${mark.charCodeAt(0).toString(16).padStart(4, '0')}`)
    .replace(FORMULA_START, "'");
  return /[",;\t\n]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}
