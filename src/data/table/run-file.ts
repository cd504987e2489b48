import { InputError, quote } from '../../support/errors.js';
import { listsOf, rowsOf } from '../queries.js';
import type { Predictions } from './predictions.js';
import { cellText } from './table.js';

/** One field of a line, which a terminal shows and does not obey. */
const FIELD = /^[^\s\p{Cc}\u202a-\u202e\u2066-\u2069]+$/u;

/**
 * The scores of joined runs as one TREC run, a query at a time. Ties are in the order that trec_eval
 * gives them, so it finds the ranks that are written.
 */
export function predictionsToRun({ scores, ranked }: Predictions, tag = 'wowa'): Generator<string> {
  if (!ranked) throw new InputError('Only the scores of TREC runs can be written as a run.');
  const [queries, documents] = [ranked.query, ranked.document].map((column) =>
    Array.from(scores, (_, row) => field(cellText(column, row))),
  );
  return linesOf(scores, queries, documents, field(tag));
}

function* linesOf(
  scores: Float64Array,
  queries: string[],
  documents: string[],
  tag: string,
): Generator<string> {
  const numbers = new Map([...new Set(queries)].map((query, at) => [query, at]));
  const lists = listsOf(queries.map((query) => numbers.get(query) ?? NaN));
  for (let list = 0; list < lists.count; list++) {
    const rows = Array.from(rowsOf(lists, list))
      .filter((row) => !Number.isNaN(scores[row]))
      .sort((a, b) => scores[b] - scores[a] || (documents[a] < documents[b] ? 1 : -1));
    yield rows
      .map(
        (row, place) => `${queries[row]} Q0 ${documents[row]} ${place + 1} ${scores[row]} ${tag}\n`,
      )
      .join('');
  }
}

function field(text: string): string {
  if (FIELD.test(text)) return text;
  throw new InputError(
    `A run cannot hold ${quote(text)}: its ids and its tag are words without spaces or control codes.`,
  );
}
