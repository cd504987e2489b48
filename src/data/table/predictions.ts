import { batchesOf, type Texts } from '../batches/batches.js';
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

/** Short pieces die young, which keeps the heap small. */
const PIECE_LENGTH = 1 << 16;
const CELLS_A_PIECE = 4096;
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

  const numbers = added.map(([, values]) => (typeof values === 'number' ? scores : values));
  const constants = added.map(([, value]) => (typeof value === 'number' ? String(value) : ''));
  const cells = carried.flatMap(({ values, texts }) => [values, texts]);
  for (const batch of batchesOf(...numbers, ...cells)) {
    const own = batch.slice(0, added.length) as Float64Array[];
    const others = carried.map((_, at) => ({
      values: batch[added.length + 2 * at] as Float64Array,
      texts: batch[added.length + 2 * at + 1] as Texts,
    }));
    for (let row = 0; row < own[0].length; row++) {
      for (const column of others) piece += `${csvCell(cellText(column, row))},`;
      const unscored = Number.isNaN(own[0][row]);
      for (let at = 0; at < own.length; at++) {
        piece += `${unscored ? 'NA' : constants[at] || own[at][row]}${at < own.length - 1 ? ',' : '\n'}`;
      }
      if (piece.length < PIECE_LENGTH) continue;
      yield piece;
      piece = '';
    }
  }
  yield piece;
}

/** Each column's title, and its numbers, or the one that all rows have. */
function addedColumns(predictions: Predictions): [string, Float64Array | number][] {
  const { scores, probabilities, flagged, reasons } = predictions;
  const all: [string, Float64Array | number | undefined][] = [
    ['score', scores],
    ['probability', probabilities],
    ['flagged', flagged],
    ['base', reasons?.base],
  ];
  for (const { column, values } of reasons?.parts ?? []) all.push([`part_${column}`, values]);
  return all.filter((column): column is [string, Float64Array | number] => column[1] !== undefined);
}

/** One JSON object with a list for each column, in pieces, as `wowa predict --json` prints it. */
export function predictionsToJson(predictions: Predictions): Generator<string> {
  const { scores, probabilities, flagged, reasons, carried } = predictions;
  const parts = reasons?.parts.map(({ column, values }) => [column, jsonList(values)] as const);
  const columns = carried.map(
    ({ name, values, texts }) => [name, jsonList(values, texts)] as const,
  );
  return jsonObject({
    scores: jsonList(scores),
    probabilities: probabilities && jsonList(probabilities),
    flagged: flagged && jsonList(flagged),
    base: reasons && [JSON.stringify(reasons.base)],
    parts: parts && jsonObject(Object.fromEntries(parts)),
    carried: jsonObject(Object.fromEntries(columns)),
  });
}

function* jsonObject(fields: Record<string, Iterable<string> | undefined>): Generator<string> {
  let separator = '';
  yield '{';
  for (const [key, pieces] of Object.entries(fields)) {
    if (!pieces) continue;
    yield `${separator}${JSON.stringify(key)}:`;
    yield* pieces;
    separator = ',';
  }
  yield '}';
}

function* jsonList(numbers: Float64Array, words: Texts = []): Generator<string> {
  yield '[';
  for (const [values, texts, start] of batchesOf(numbers, words)) {
    for (let first = 0; first < values.length; first += CELLS_A_PIECE) {
      const cells: (string | number)[] = [];
      const end = Math.min(first + CELLS_A_PIECE, values.length);
      for (let row = first; row < end; row++) cells.push(texts[row] ?? values[row]);
      yield (start + first > 0 ? ',' : '') + JSON.stringify(cells).slice(1, -1);
    }
  }
  yield ']';
}

function csvCell(text: string): string {
  if (/^\w[\w./ -]*$/.test(text) || SIGNED_NUMBER.test(text))
    return text.includes(',') ? `"${text}"` : text;
  const inert = text
    .replace(CONTROLS, (mark) => `\\u${mark.charCodeAt(0).toString(16).padStart(4, '0')}`)
    .replace(FORMULA_START, "'");
  return /[",;\t\n]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}
