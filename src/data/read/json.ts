import { InputError, messageOf } from '../../support/errors.js';
import { LIMITS } from '../../support/limits.js';
import type { Table } from '../table/table.js';
import type { ReadSettings } from './builder.js';
import { tableOfRecords, tableOfValue } from './records.js';

/** Strings, brackets, what Python writes for numbers that JSON lacks, and over-long integers. */
const TOKENS =
  /"[^"\\]*(?:\\.[^"\\]*)*"?|[[\]{}]|NaN|-?Infinity|(?<![\d.eE+-])-?\d{16,}(?![\d.eE])/g;

/** JSON, or JSON Lines if the first line is a whole value and more follows. */
export function readJson(text: string, settings: ReadSettings): Table {
  const { name } = settings;
  const [first] = /\S.*/.exec(text) ?? [''];
  if (first.length >= text.trim().length || !isJson(first)) {
    return tableOfValue(parseJson(text, name, asText), settings);
  }
  const records: unknown[] = [];
  const places: number[] = [];
  text.split('\n').forEach((line, at) => {
    if (line.trim() === '') return;
    records.push(parseJson(line, name, asText, at + 1));
    places.push(at + 1);
  });
  return tableOfRecords(records, settings, places);
}

/** As text, a long identifier keeps its digits, and NaN becomes a missing cell. */
function asText(number: string): string {
  return `"${number}"`;
}

function isJson(text: string): boolean {
  try {
    parseJson(text, '', asText);
    return true;
  } catch {
    return false;
  }
}

/** `JSON.parse` with a limit on nesting, and a message that names the line. `spell` may rewrite odd numbers. */
export function parseJson(
  text: string,
  name: string,
  spell = (number: string) => number,
  line?: number,
): unknown {
  let depth = 0;
  const quoted = text.replace(TOKENS, (token) => {
    if (token === '[' || token === '{') depth++;
    else if (token === ']' || token === '}') depth--;
    else if (!token.startsWith('"')) return spell(token);
    if (depth <= LIMITS.nesting) return token;
    throw new InputError(`${name} is nested more than ${LIMITS.nesting} levels deep, the limit.`);
  });
  try {
    return JSON.parse(quoted);
  } catch (error) {
    const message = messageOf(error);
    const position = positionIn(quoted, message);
    if (position >= 0) line ??= quoted.slice(0, position).split('\n').length;
    const place = line === undefined ? name : `${name}, line ${line}`;
    const [cause] = message.split(/(?: in JSON)? at position |, (?:\.\.\.)?"/);
    throw new InputError(`${place} is damaged or is not JSON: ${cause}.`);
  }
}

/** V8 gives either the position of a fault or the text around it. -1 if the message has neither. */
function positionIn(text: string, message: string): number {
  const position = / at position (\d+)/.exec(message);
  if (position) return Number(position[1]);
  const around = /, (\.\.\.)?"(.*)"(?:\.\.\.)? is not valid JSON$/s.exec(message);
  if (!around) return -1;
  return around[1] ? text.indexOf(around[2]) + 10 : 0;
}
