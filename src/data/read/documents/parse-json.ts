import { InputError, messageOf } from '../../../support/errors.js';
import { LIMITS } from '../../../support/limits.js';

/** Strings and brackets. */
const TOKENS = /"[^"\\]*(?:\\.[^"\\]*)*"?|[[\]{}]/g;

/** `JSON.parse` with a limit on nesting, and a message that names the line. */
export function parseJson(text: string, name: string): unknown {
  let depth = 0;
  for (const [token] of text.matchAll(TOKENS)) {
    if (token === '[' || token === '{') depth++;
    else if (token === ']' || token === '}') depth--;
    if (depth <= LIMITS.nesting) continue;
    throw new InputError(`${name} is nested more than ${LIMITS.nesting} levels deep, the limit.`);
  }
  try {
    return JSON.parse(text);
  } catch (error) {
    const message = messageOf(error);
    const position = positionIn(text, message);
    const place =
      position < 0 ? name : `${name}, line ${text.slice(0, position).split('\n').length}`;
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
