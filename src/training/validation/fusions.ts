// The usual ways to fuse ranked lists, which need no training.
import type { Matrix, Targets } from '../../data/dataset.js';
import { type QueryStandings, standingsIn } from '../../data/preparation/in-query.js';
import { listsOf, queriesOf } from '../../data/queries.js';

/** How each input ranks the rows of each query. `falling` says for each whether lower is better. */
export function runsIn(
  rows: Matrix & Pick<Targets, 'queries'>,
  falling: readonly boolean[],
): QueryStandings[] {
  const lists = listsOf(queriesOf(rows, 'This model'));
  return falling.map((falls, input) => standingsIn(rows, lists, input, { falling: falls }));
}

/** The sum of the scores, each from 0 to 1 within its query, and 0 where it is absent. */
export function equalSum(runs: readonly QueryStandings[]): Float64Array {
  return summed(runs.map(({ spans }) => spans));
}

/** In order of size, so that rows with the same values in other runs tie. */
function summed(columns: readonly Float64Array[]): Float64Array {
  const cells = new Float64Array(columns.length);
  return columns[0].map((_, row) => {
    columns.forEach((column, at) => (cells[at] = column[row] || 0));
    return cells.sort().reduce((total, cell) => total + cell);
  });
}
