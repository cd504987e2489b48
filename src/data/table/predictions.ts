import { nameKey } from './names.js';
import { cellText, type Column } from './table.js';

/** A model's scores for a table. */
export interface Predictions {
  /** One a row. NaN for a row that `missing: 'drop'` left out. */
  scores: Float64Array;
  /** For a calibrated model: the probability that each row is positive. */
  probabilities?: Float64Array;
  /** For a model with a threshold: 1 for each row that it flags, and 0 for the others. */
  flagged?: Float64Array;
  /** With `explain`: the base, and by the name of each input its part in each score. */
  reasons?: { base: number; parts: { column: string; values: Float64Array }[] };
  /** The table's columns that are neither inputs nor the target, such as file names. */
  carried: Column[];
  /** For TREC runs: those of the carried columns that name each row. */
  ranked?: { query: Column; document: Column };
}

const ROWS_A_PIECE = 4096;
/** All control codes but the tab and the line feed, and the marks that reorder text. */
const CONTROLS = /[^\P{Cc}\t\n]|[\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;
/** A spreadsheet may be set to start a new cell after a semicolon or a tab, even within quotes. */
const FORMULA_START = /(?<=^|[;\t\n])(?=[ "]{0,64}[=+\-@＝＋－＠])/g;

/** A spreadsheet takes this for a number, and for no formula. */
const SIGNED_NUMBER = /^[-+]?[.,]?\d[\d.,]*(?:e[-+]?\d+)?(?: ?%)?$/i;

/**
 * The carried columns and the model's as CSV, in pieces for a stream or a Blob. Text cannot become a
 * formula in a spreadsheet, nor a control code in a terminal.
 */
export function* predictionsToCsv(predictions: Predictions): Generator<string> {
  const { scores, carried } = predictions;
  const added = addedColumns(predictions);
  const names = carried.map(({ name }) => name);
  const taken = new Set(names.map(nameKey));
  for (let [title] of added) {
    while (taken.has(nameKey(title))) title = `wowa_${title}`;
    names.push(title);
  }
  let piece = `${names.map(csvCell).join(',')}\n`;

  for (let row = 0; row < scores.length; row++) {
    for (const column of carried) piece += `${csvCell(cellText(column, row))},`;
    const unscored = Number.isNaN(scores[row]);
    for (let at = 0; at < added.length; at++) {
      piece += `${unscored ? 'NA' : added[at][1][row]}${at < added.length - 1 ? ',' : '\n'}`;
    }
    if (row % ROWS_A_PIECE < ROWS_A_PIECE - 1) continue;
    yield piece;
    piece = '';
  }
  yield piece;
}

function addedColumns(predictions: Predictions): [string, Float64Array][] {
  const { scores, probabilities, flagged, reasons } = predictions;
  const all: [string, Float64Array | undefined][] = [
    ['score', scores],
    ['probability', probabilities],
    ['flagged', flagged],
    ['base', reasons && new Float64Array(scores.length).fill(reasons.base)],
  ];
  for (const { column, values } of reasons?.parts ?? []) all.push([`part_${column}`, values]);
  return all.filter((column): column is [string, Float64Array] => column[1] !== undefined);
}

function csvCell(text: string): string {
  if (/^\w[\w./ -]*$/.test(text) || SIGNED_NUMBER.test(text))
    return text.includes(',') ? `"${text}"` : text;
  const inert = text
    .replace(CONTROLS, (mark) => `\\u${mark.charCodeAt(0).toString(16).padStart(4, '0')}`)
    .replace(FORMULA_START, "'");
  return /[",;\t\n]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}
