// A model against the usual ways to fuse rankings, query by query.
import { type Dataset, selectRows } from '../../data/dataset.js';
import { numberedByAppearance } from '../../data/names.js';
import { listsOf, queriesOf, rankedRows } from '../../data/queries.js';
import { defaultMetric, measurerByQuery, type Metric, metricNamed } from '../../metrics/metric.js';
import { QUERY_BASELINES } from '../../metrics/needs.js';
import { indices, pick, sum } from '../../support/arrays.js';
import type { Overlap } from '../model/fingerprint.js';
import type { Model } from '../model/model.js';
import { type Criteria, criteriaFor } from './baselines.js';
import { equalSum, rankFusion, runsIn } from './fusions.js';
import { type Estimate, overQueries } from './interval.js';
import { placeOfBest } from './simple-fits.js';
import { type Difference, outcomeOf, titleOf, verdictOnSeen, verdictOnThese } from './verdict.js';

const RANKERS = ['model', ...QUERY_BASELINES] as const;

type Ranker = 'model' | 'rankFusion' | 'equalSum' | 'bestInput';

/** The metric of one query, for the model and for each baseline. */
export interface QueryFigures extends Record<Ranker, number> {
  /** Its name. */
  query: string;
}

/** How a model and the usual ways to fuse rankings do on the same queries. */
export interface QueryComparison {
  /** What the figures are. */
  metric: Metric;
  /** How many queries were measured. */
  queries: number;
  /** The mean over the queries, for the model and for each baseline. */
  means: Record<Ranker, number>;
  /** Their 95% intervals. Absent where there can be no verdict. */
  intervals?: Record<Ranker, Estimate>;
  /** The model against each baseline. Empty where there can be no verdict. */
  differences: Difference[];
  /** The inputs that were picked as the best single run, each time on other queries than it was measured on. */
  bestInputs: string[];
  /** In how many queries the model beats reciprocal rank fusion. */
  better: number;
  /** In how many it trails it. */
  worse: number;
  /** The few that gain most on it, the largest gain first. */
  gained: QueryFigures[];
  /** The few that lose most, the largest loss first. */
  lost: QueryFigures[];
}

/** Ranked rows, and the name of the query of each. */
export interface NamedLists {
  readonly dataset: Dataset;
  readonly nameOf: (row: number) => string;
}

/** What each way to fuse gave the rows. */
interface Fused {
  readonly scores: Record<Ranker, Float64Array>;
  readonly bestInputs: readonly string[];
  /** Those that were fitted on some of these queries in order to score the others. */
  readonly crossFitted: readonly Ranker[];
}

const MOST_LISTED = 5;
/** Two orders of equal worth can differ by this much, from the order of their sums. */
const ROUNDING = 1e-12;
const FOLDS = 5;

function forEachRanker<T>(make: (ranker: Ranker) => T): Record<Ranker, T> {
  return Object.fromEntries(RANKERS.map((it) => [it, make(it)])) as Record<Ranker, T>;
}

function measurerOf({ metric }: Criteria, dataset: Dataset): ReturnType<typeof measurerByQuery> {
  if (metric.needs !== 'queries') throw new Error('Rows with queries have a metric by query.');
  return measurerByQuery(metric, dataset);
}

/** Without `trusted`, as on the training rows, it gives no intervals. */
export function compareByQuery(
  { dataset, nameOf }: NamedLists,
  { scores, bestInputs, crossFitted }: Fused,
  criteria: Criteria,
  trusted: boolean,
): QueryComparison {
  const { rows, starts, count } = listsOf(queriesOf(dataset, 'A comparison'));
  const firsts = starts.subarray(0, -1).map((start) => rows[start]);
  const measure = measurerOf(criteria, dataset);
  const figures = forEachRanker((it) => measure(scores[it]));
  const means = forEachRanker((it) => sum(figures[it]) / count);
  const gapsTo = (other: Ranker): Float64Array =>
    figures.model.map((it, at) => it - figures[other][at]);

  const groups = numberedByAppearance(dataset.groups ? pick(dataset.groups, firsts) : firsts);
  const estimate = (values: Float64Array, ...of: Ranker[]): Estimate =>
    overQueries(
      values,
      groups.numbers,
      of.some((it) => crossFitted.includes(it)),
    );
  const differenceTo = (baseline: Exclude<Ranker, 'model'>): Difference => {
    const gap = estimate(gapsTo(baseline), 'model', baseline);
    const outcome = outcomeOf(gap, means.model, criteria.metric);
    return { baseline, title: titleOf(baseline, criteria), ...gap, outcome };
  };
  const isComparable = trusted && groups.distinct > 1;

  const gains = gapsTo('rankFusion');
  const [gained, lost] = [1, -1].map((sign) =>
    [...gains.keys()]
      .filter((at) => sign * gains[at] > ROUNDING)
      .sort((a, b) => sign * (gains[b] - gains[a])),
  );
  const listed = (some: number[]): QueryFigures[] =>
    some
      .slice(0, MOST_LISTED)
      .map((at) => ({ query: nameOf(firsts[at]), ...forEachRanker((it) => figures[it][at]) }));
  return {
    metric: criteria.metric.name,
    queries: count,
    means,
    ...(isComparable && { intervals: forEachRanker((it) => estimate(figures[it], it)) }),
    differences: isComparable ? QUERY_BASELINES.map(differenceTo) : [],
    bestInputs: [...new Set(bestInputs)],
    better: gained.length,
    worse: lost.length,
    gained: listed(gained),
    lost: listed(lost),
  };
}

/** For a finished model and its `scores`. It has not seen these queries, so none has a say in its own best run. */
export function fusedBeside(
  model: Model,
  dataset: Dataset,
  scores: Float64Array,
  criteria: Criteria,
): Fused {
  const runs = runsIn(dataset, model);
  const alone = runs.map((run) => rankFusion([run]));
  const figures = alone.map(measurerOf(criteria, dataset));
  const { listOf, count } = listsOf(queriesOf(dataset, 'A comparison'));
  const picked = Array.from({ length: Math.min(FOLDS, count) }, (_, fold) => {
    const totals = figures.map((own) => sum(own.filter((__, query) => query % FOLDS !== fold)));
    return placeOfBest(totals, criteria.metric);
  });
  return {
    scores: {
      model: scores,
      rankFusion: rankFusion(runs),
      equalSum: equalSum(runs),
      bestInput: scores.map((_, row) => alone[picked[listOf[row] % FOLDS]][row]),
    },
    bestInputs: picked.map((input) => model.columns[input]),
    crossFitted: ['bestInput'],
  };
}

/** A finished model's `scores` for rows with these `names` of queries. It has `seen` them if it was trained on them. */
export function judgeFusion(
  model: Model,
  rows: Dataset,
  {
    scores,
    names,
    metric,
    seen,
  }: { scores: Float64Array; names: readonly string[]; metric?: Metric; seen?: Overlap },
): { byQuery: QueryComparison; verdict: string } {
  const { dataset, kept = indices(rows.rows) } = rankedRows(
    rows,
    (row) => !Number.isNaN(scores[row]),
  );
  const criteria = criteriaFor(metric ? metricNamed(metric) : defaultMetric(dataset), dataset);
  const fused = fusedBeside(model, dataset, pick(scores, kept), criteria);
  const byQuery = compareByQuery(
    { dataset, nameOf: (row) => names[kept[row]] },
    fused,
    criteria,
    !seen,
  );
  return {
    byQuery,
    verdict: seen ? verdictOnSeen(seen) : verdictOnThese('queries', byQuery.differences),
  };
}

/** For the folds' `scores`, which have the row `placeOf` each of these, and NaN where none held it out. */
export function compareHeldOut(
  { dataset, nameOf }: NamedLists,
  {
    scores,
    bestInputs,
    placeOf,
  }: Omit<Fused, 'crossFitted'> & { placeOf: (row: number) => number },
  criteria: Criteria,
  trusted: boolean,
): QueryComparison {
  const held = indices(dataset.rows).filter((row) => !Number.isNaN(scores.model[placeOf(row)]));
  const own = forEachRanker((it) => pick(scores[it], held.map(placeOf)));
  return compareByQuery(
    { dataset: selectRows(dataset, held), nameOf: (row) => nameOf(held[row]) },
    { scores: own, bestInputs, crossFitted: ['model', 'bestInput'] },
    criteria,
    trusted,
  );
}
