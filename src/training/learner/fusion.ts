// Learns how to fuse ranked lists. A few dozen queries cannot tell the best weighting from many others,
// and the one that wins on them is mostly lucky. So this takes the mean of all that do nearly as well.
import type { ScoringProblem } from '../../backends/backend.js';
import type { Dataset } from '../../data/dataset.js';
import type { Monotonicity } from '../../data/preparation/curve.js';
import {
  type InQuery,
  inQueryValue,
  type QueryStandings,
  standingsIn,
} from '../../data/preparation/in-query.js';
import { listsOf, queriesOf } from '../../data/queries.js';
import type { WowaWeights } from '../../models/family.js';
import { clamp, indices, normalised, sum } from '../../support/arrays.js';
import { dot } from '../../support/linear.js';
import { type Random, randomStream } from '../../support/random.js';

export interface Fusion {
  /** For each input, its scaling and the worth of not being retrieved. */
  readonly inputs: { readonly inQuery: InQuery; readonly blank: number }[];
  readonly weights: WowaWeights;
}

/** The metric of each query, from a score for each row. */
type Measure = (scores: Float64Array) => Float64Array;

/** One way to fuse: a form for all inputs, and a weight for each. */
interface Weighting {
  readonly form: number;
  readonly shares: number[];
}

/** By score, by rank, or by both, and then with "not retrieved" below or above the last retrieved row. */
const FORMS = [
  { rankShare: 0, blank: 0 },
  { rankShare: 1, blank: 0 },
  { rankShare: 0.5, blank: 0 },
  { rankShare: 0.5, blank: -0.2 },
  { rankShare: 0.5, blank: 0.1 },
];
const MOST_ROWS = 60_000;
/** Rows times inputs times weightings. */
const MOST_WORK = 5e7;
const [FEWEST_WEIGHTINGS, MOST_WEIGHTINGS] = [300, 1500];
/** A row that every input ranks below this many times the metric's depth is as good as never on top. */
const CONTENDING = 3;
/** A weighting that trails the best by one standard error counts e to this power times less. */
const SHARPNESS = 2;
/** Numbers keep this many steps, so that a file can be read. */
const STEPS = 1e4;

/** `measurerOf` gives the metric by query for a sample of the problem's rows. */
export function fitFusion(
  { dataset, metric }: ScoringProblem,
  monotone: readonly Monotonicity[],
  measurerOf: (rows: Dataset) => Measure,
): Fusion {
  const random = randomStream(0, 'fusion');
  const rows = metric.sample(dataset, MOST_ROWS, random);
  const measure = measurerOf(rows);
  const runs = runsOf(rows, monotone, measure);
  const contenders = indices(rows.rows).filter((row) =>
    runs.some(({ ranks }) => ranks[row] <= CONTENDING * metric.depth),
  );
  const tables = FORMS.map(({ rankShare, blank }) => {
    const table = new Float64Array(contenders.length * runs.length);
    runs.forEach(({ spans, ranks, depth }, input) =>
      contenders.forEach((row, at) => {
        const value = inQueryValue({ rankShare, depth }, spans[row], ranks[row]);
        table[at * runs.length + input] = Number.isNaN(value) ? blank : value;
      }),
    );
    return table;
  });
  const count = clamp(MOST_WORK / tables[0].length, FEWEST_WEIGHTINGS, MOST_WEIGHTINGS);
  const weightings = drawWeightings(runs.length, count, random);
  const scores = new Float64Array(rows.rows).fill(NaN);
  const figures = weightings.map(({ form, shares }) => {
    const table = tables[form];
    for (let at = 0; at < contenders.length; at++) {
      scores[contenders[at]] = dot(shares, table, at * shares.length);
    }
    return measure(scores);
  });
  const trust = plausibility(figures);
  const meanOf = (read: (it: Weighting) => number): number => dot(trust, weightings.map(read));
  const p = runs.map((_, input) => meanOf(({ shares }) => shares[input]));
  const inputs = runs.map(({ depth, falling }, input) => {
    const [rankShare, blank] = (['rankShare', 'blank'] as const).map((key) => {
      const mean = meanOf(({ form, shares }) => shares[input] * FORMS[form][key]) / p[input];
      return Math.round(STEPS * mean) / STEPS || 0;
    });
    return { inQuery: { rankShare, depth, ...(falling && { falling }) }, blank };
  });
  return { inputs, weights: { w: p.map(() => 1 / p.length), p: normalised(p) } };
}

/** Each input's standings, the way round in which it ranks better alone unless the options say which. */
function runsOf(
  rows: Dataset,
  monotone: readonly Monotonicity[],
  measure: Measure,
): (QueryStandings & { falling: boolean; depth: number })[] {
  const lists = listsOf(queriesOf(rows, 'Fusion'));
  const alone = ({ ranks }: QueryStandings): number => sum(measure(ranks.map((it) => 1 / it || 0)));
  return monotone.map((way, input) => {
    const [up, down] = [false, true].map((falling) => standingsIn(rows, lists, input, { falling }));
    const falling = way === 0 ? alone(down) > alone(up) : way < 0;
    const own = falling ? down : up;
    const retrieved = new Float64Array(lists.count);
    own.ranks.forEach((rank, row) => (retrieved[lists.listOf[row]] += Number(rank > 0)));
    return { ...own, falling, depth: retrieved.reduce((most, it) => Math.max(most, it), 1) };
  });
}

/** Each input alone, and then mixtures, of which half lean on a few inputs. */
function drawWeightings(inputs: number, count: number, random: Random): Weighting[] {
  const singles = Array.from({ length: inputs }, (_, input) => ({
    form: 2,
    shares: Array.from({ length: inputs }, (__, other) => Number(other === input)),
  }));
  const mixtures = Array.from({ length: count }, (_, at) => {
    const power = at % 2 === 0 ? 1.3 : 3;
    const draws = Array.from({ length: inputs }, () => (-Math.log(1 - random())) ** power + 1e-12);
    return { form: at % FORMS.length, shares: normalised(draws) };
  });
  return [...singles, ...mixtures];
}

/** A share for each weighting, from its `figures` by query. They add up to 1. */
function plausibility(figures: readonly Float64Array[]): number[] {
  const queries = figures[0].length;
  const means = figures.map((own) => sum(own) / queries);
  const order = [...means.keys()].sort((a, b) => means[b] - means[a]);
  const [best] = order;
  // How far the leading fifth differ from the best, query by query, is the noise of a comparison.
  const deviations = order.slice(0, Math.ceil(order.length / 5)).map((at) => {
    const gaps = figures[at].map(
      (it, query) => it - figures[best][query] - means[at] + means[best],
    );
    return Math.sqrt(dot(gaps, gaps) / queries);
  });
  const error = deviations.sort((a, b) => a - b)[deviations.length >> 1] / Math.sqrt(queries);
  return normalised(
    means.map((mean) => Math.exp((SHARPNESS * (mean - means[best])) / (error + 1e-9))),
  );
}
