// The usual ways to fuse ranked lists, which need no training.
import type { Matrix, Targets } from '../../data/dataset.js';
import { type QueryStandings, standingsIn } from '../../data/preparation/in-query.js';
import type { PreparedColumns } from '../../data/preparation/terms.js';
import { listsOf, queriesOf, type QueryLists, rowsOf } from '../../data/queries.js';

/** The constant of Cormack, Clarke and Büttcher (2009), which search engines have as their default. */
const RANK_OFFSET = 60;

/** How each input ranks the rows of each query, the way round that `model` takes it. */
export function runsIn(
  rows: Matrix & Pick<Targets, 'queries'>,
  model: PreparedColumns,
): QueryStandings[] {
  const lists = listsOf(queriesOf(rows, 'This model'));
  return model.columns.map((_, input) =>
    withSharedPlaces(standingsIn(rows, lists, input, { falling: isTurned(model, input) }), lists),
  );
}

/** Tied rows get the mean of their ranks. Scores that are all the same in a query say nothing, and count as 0. */
function withSharedPlaces({ spans, ranks }: QueryStandings, lists: QueryLists): QueryStandings {
  for (let list = 0; list < lists.count; list++) {
    const members = rowsOf(lists, list).filter((row) => !Number.isNaN(ranks[row]));
    const sizes = new Uint32Array(members.length + 1);
    for (const row of members) sizes[ranks[row]]++;
    for (const row of members) {
      if (sizes[1] === members.length) spans[row] = 0;
      ranks[row] += (sizes[ranks[row]] - 1) / 2;
    }
  }
  return { spans, ranks };
}

export function isTurned({ preparation }: PreparedColumns, input: number): boolean {
  const { inQuery, mirror } = preparation?.inputs[input] ?? {};
  return inQuery?.falling ?? mirror !== undefined;
}

/** Reciprocal rank fusion. Of one run, it is that run's own order. */
export function rankFusion(runs: readonly QueryStandings[]): Float64Array {
  return summed(runs.map(({ ranks }) => ranks.map((rank) => 1 / (RANK_OFFSET + rank))));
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
