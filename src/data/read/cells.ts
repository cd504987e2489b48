/** Text from a file, or a number from a format that has them. An empty cell is ''. */
export type Cell = string | number;

/** A row as the file has it. */
export interface RawRow {
  readonly cells: readonly Cell[];
  readonly place: number;
  /** The line ends within its quoted cells. */
  readonly breaks?: number;
  /** Whether its first cell stands in quotes. */
  readonly quoted?: boolean;
  /** What a JSON or PHP file keeps it under. */
  readonly key?: Cell;
}

export type DecimalMark = '.' | ',';

/** A finite number as JSON writes it, which no rounding of a long identifier can hide in. */
const PLAIN = /^-?(?:0|[1-9]\d{0,14})(?:\.\d+)?(?:[eE][-+]?\d\d?)?$/;
const NUMBER = /^([-+]?)([\d.,][\d.,'’\s]{0,400}?)(?:e([-+]?\d{1,4}))?\s?(%?)$/i;
const GROUPED = /^[1-9]\d{0,2}([.,'’\s])\d{3}(?:\1\d{3})*$/;
/** Digits whose one mark could be a decimal mark or could group thousands. */
const AMBIGUOUS = /^[1-9]\d{0,2}([.,])\d{3}$/;
/**
 * SAS and Stata write a point, and databases \N. A spreadsheet's error values are among them, so
 * that its CSV reads as its workbook does. The first is the empty cell.
 */
export const MISSING_WORDS: readonly string[] = (
  ' . \\n na n/a <na> nan -nan null ' +
  '#n/a #name? #div/0! #null! #num! #ref! #value! #spill! #calc!'
).split(' ');
const MISSING = new RegExp(`^(?:${MISSING_WORDS.join('|').replace(/[.?\\]/g, '\\$&')})$`, 'i');
const BOOLEAN = /^(?:true|false)$/i;
/** A number that we decline to read: with a unit or a currency, in brackets, or ambiguous. */
const NEAR_NUMBER = /^[($€£]?[-+]?\d+(?:[.,]\d+)?(?: [a-z]{1,4}| ?[$€£)-])?$/i;

export function isBlank(cell: Cell): boolean {
  return typeof cell === 'string' && cell.trim() === '';
}

export function isMissing(text: string): boolean {
  return MISSING.test(text.trim());
}

/** Whether a line that starts with this cell may be a comment. #7 and #N/A are cells. */
export function isComment(cell: Cell | undefined): boolean {
  return typeof cell === 'string' && /^#+(?:\s|$)/.test(cell);
}

export function isBoolean(text: string): boolean {
  return BOOLEAN.test(text.trim());
}

export function isNearNumber(text: string): boolean {
  return NEAR_NUMBER.test(text.trim());
}

export function isPlainNumber(text: string): boolean {
  return PLAIN.test(text);
}

/**
 * The cell's finite number, or NaN. `decimal` settles cells such as 1,234 and 1.234. Without it a
 * point is a decimal point, and a comma there makes the cell no number.
 */
export function parseNumber(cell: Cell, decimal?: DecimalMark): number {
  if (typeof cell === 'number') return cell;
  if (startsWithLetter(cell)) return NaN;
  if (decimal !== ',' && PLAIN.test(cell)) return Number(cell);
  const parts = NUMBER.exec(toAscii(cell.trim()));
  if (!parts) return NaN;
  const [, sign, written, exponent = '0', percent] = parts;
  const digits = withDecimalPoint(written, parts[3] ? 'either' : decimal);
  // Moving the exponent, where a division would round twice.
  const value = Number(`${sign}${digits}e${Number(exponent) - (percent ? 2 : 0)}`);
  return Number.isFinite(value) ? value : NaN;
}

/** Most texts are told from numbers so, far sooner than by a pattern. */
function startsWithLetter(text: string): boolean {
  const lowered = text.charCodeAt(0) | 32;
  return lowered >= 97 && lowered <= 122;
}

/** The digits without their grouping, or a text that is no number. */
function withDecimalPoint(written: string, decimal: DecimalMark | 'either' | undefined): string {
  const ambiguous = AMBIGUOUS.exec(written)?.[1];
  if (ambiguous && decimal !== 'either') {
    if (ambiguous === (decimal ?? '.')) return written.replace(',', '.');
    return decimal ? written.replace(ambiguous, '') : 'ambiguous';
  }
  const mark = ambiguous ?? markOf(written);
  const [whole, fraction = '', extra] = mark ? written.split(mark) : [written];
  const valid =
    extra === undefined && /^\d*$/.test(fraction) && (/^\d*$/.test(whole) || GROUPED.test(whole));
  return valid ? `${whole.replace(/\D/g, '')}.${fraction}` : 'invalid';
}

/** The decimal mark that the digits themselves show: the last mark, or the other if it repeats. */
function markOf(written: string): DecimalMark | undefined {
  if (AMBIGUOUS.test(written)) return undefined;
  const point = written.lastIndexOf('.');
  const comma = written.lastIndexOf(',');
  if (point === comma) return undefined;
  const [last, other]: DecimalMark[] = point > comma ? ['.', ','] : [',', '.'];
  return written.indexOf(last) === Math.max(point, comma) ? last : other;
}

/** The mark in a number such as 1,234 or 1.234, which could be a decimal mark or could group. */
export function doubtfulMark(cell: Cell): string | undefined {
  return AMBIGUOUS.exec(digitsOf(cell))?.[1];
}

/** The decimal mark that a number's own digits show. */
export function shownMark(cell: Cell): DecimalMark | undefined {
  return Number.isNaN(parseNumber(cell)) ? undefined : markOf(digitsOf(cell));
}

function digitsOf(cell: Cell): string {
  return typeof cell === 'number' ? '' : (NUMBER.exec(toAscii(cell.trim()))?.[2] ?? '');
}

/** Reads the typographer's minus, and the full-width forms that East Asian keyboards type. */
function toAscii(text: string): string {
  return text.replace(/[\u2212\uff01-\uff5e]/g, (mark) =>
    mark === '\u2212' ? '-' : String.fromCharCode(mark.charCodeAt(0) - 0xfee0),
  );
}
