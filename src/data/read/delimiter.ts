import { isComment, isMissing, parseNumber } from './cells.js';

/** Among equals the earlier wins, so that a decimal comma is not taken for a separator. */
const DELIMITERS = ['\t', ';', '|', ',', ' '];
const SAMPLE_LINES = 30;
const TREC_RUN = /^\S+\s+Q0\s+\S+\s+\d+\s+[-+.\de]+\s+\S+$/i;
const TREC_JUDGMENT = /^\S+\s+Q?0\s+\S+\s+-?\d+$/;

/** The delimiter that leaves the most of the first lines as numbers. */
export function findDelimiter(start: string): string {
  const masked = start.replace(/"[^"]*"/g, (cell) => (isValue(cell.slice(1, -1)) ? '0' : 'x'));
  const lines = masked
    .split('\n')
    .filter((line) => line.trim() !== '' && !isComment(line))
    .slice(0, SAMPLE_LINES);
  // Where no line has a number, the last may still be a header.
  let best = [',', '\t', ';'].find((delimiter) => lines.at(-1)?.includes(delimiter)) ?? ',';
  let most = 0;
  for (const delimiter of DELIMITERS) {
    const split = lines.filter((line) => line.trim().includes(delimiter));
    const score = split
      .flatMap((line) => line.split(delimiter))
      .reduce((total, cell) => total + (isValue(cell) ? cell.length + 1 : 0), 0);
    // A space also stands in text and in 1 000, so it has to be on most lines.
    const plausible = delimiter !== ' ' || (split.length > lines.length / 2 && most === 0);
    if (score > most && plausible) [best, most] = [delimiter, score];
  }
  if (most === 0 && holdsIdsAndLabels(lines)) return ' ';
  // A quote only opens a cell straight after the delimiter, so a space there has to be part of it.
  const spaced =
    start.includes(`${best} "`) &&
    masked
      .trim()
      .split(best)
      .slice(1)
      .every((rest) => /^\s/.test(rest));
  return spaced && best !== ' ' ? `${best} ` : best;
}

/** A TREC run or its judgments, whose fields may stand between any mix of spaces and tabs. */
export function holdsTrecLines(start: string): boolean {
  const lines = start
    .split('\n', SAMPLE_LINES)
    .slice(0, -1)
    .map((line) => line.trim());
  const mixed =
    lines.some((line) => line.includes(' ')) && lines.some((line) => line.includes('\t'));
  const all = (pattern: RegExp): boolean => lines.every((line) => pattern.test(line));
  if (!mixed) return lines[0]?.includes(' ') === true && all(TREC_RUN);
  return all(TREC_RUN) || all(TREC_JUDGMENT);
}

/** Such as `clip_7 target`: as many words on each line, which differ but for the last. A label may have spaces too. */
function holdsIdsAndLabels(lines: readonly string[]): boolean {
  const rows = lines.slice(0, -1).map((line) => line.trim().split(/ +/));
  if (rows.length < 3 || lines.some((line) => /[,;|\t]/.test(line))) return false;
  if (rows.some(({ length }) => length < 2 || length !== rows[0].length)) return false;
  const ids = new Set(rows.map((words) => words.slice(0, -1).join(' ')));
  return ids.size === rows.length && new Set(rows.map((words) => words.at(-1))).size < rows.length;
}

function isValue(cell: string): boolean {
  return !Number.isNaN(parseNumber(cell, '.')) || (cell.trim() !== '' && isMissing(cell));
}
