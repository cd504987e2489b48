// What `flexible` adds to the curves of single inputs, and the check by which `auto` points to it.
import type { Dataset, Matrix } from '../../data/dataset.js';
import type { Monotonicity } from '../../data/preparation/curve.js';
import type { Pair } from '../../data/preparation/pair.js';
import { dot } from '../../support/linear.js';
import { sum } from '../../support/arrays.js';
import { thinRows } from '../../data/thin.js';
import { logLoss, type Loss, normalLoss } from '../../metrics/loss.js';
import { randomStream } from '../../support/random.js';
import { Design } from './design.js';
import { type Additive, signsOf } from './additive.js';
import { PairSearch } from './pairs.js';
import { Regression } from './regression.js';

/** The final fit starts near its end, so a few steps settle its prior. */
const LAST_STEPS = 3;
/** A gain is worth a word if it is this much log-likelihood, and this share of the loss. */
const PLAIN_GAIN = 12;
const MUCH = 0.01;
const CHECKED_ROWS = 3000;

/** What the options allow. The lists have an entry for each input. */
export interface Freedom {
  readonly monotone: readonly Monotonicity[];
  readonly categorical: readonly boolean[];
  readonly flexible: boolean;
  /** The most pairs, if `flexible`. */
  readonly pairs: number;
}

/** A regression with pairs, whose curves are still free to bend. The lists have an entry for each term. */
interface Paired {
  readonly regression: Regression;
  readonly rows: Matrix;
  readonly monotone: readonly Monotonicity[];
  readonly pairs: Omit<Pair, 'scaling'>[];
}

/**
 * A row of weight 10 pulls on a fit as ten rows do, but it is only as unlikely as one. Turns and pairs
 * are chosen among many, so for them the weights shrink until they claim no more than the rows hold.
 */
export function tempered(rows: Dataset, lossOf: (rows: Dataset) => Loss): [Dataset, Loss] {
  const loss = lossOf(rows);
  if (!rows.weights) return [rows, loss];
  const { counts } = loss;
  const [slopes, curvatures] = [counts.slice(), counts.slice()];
  loss.at(new Float64Array(rows.rows).fill(loss.intercept), slopes, curvatures);
  const excess = dot(slopes, slopes) / sum(slopes.map((it, row) => (it * it) / counts[row]));
  if (!(excess > 1)) return [rows, loss];
  const lighter = { ...rows, weights: counts.map((count) => count / excess) };
  return [lighter, lossOf(lighter)];
}

/** Nothing if no pair earns its place. `free` are the coefficients of `singles` before it was made monotone. */
export function withPairs(
  singles: Regression,
  free: Float64Array,
  rows: Dataset,
  { monotone, pairs: most }: Freedom,
): Paired | undefined {
  if (most === 0) return undefined;
  const start = new Regression(singles.design, singles.loss, singles);
  start.coefficients = free;
  const search = new PairSearch(start, rows, [...monotone]);
  while (search.chosen.length < most && search.extend());
  if (search.chosen.length === 0) return undefined;
  const { regression } = search;
  regression.learn(signsOf(regression.design, search.monotone), LAST_STEPS);
  const pairs = search.chosen.map(({ candidate }) => candidate);
  return { regression, rows: search.rows, monotone: search.monotone, pairs };
}

/**
 * Whether `flexible` would plainly do better than these monotone `singles`, and then the columns that
 * show it: the one whose curve would turn most, or those of the best pair. It sees a sample of the rows.
 */
export function missedBy(
  singles: Regression,
  { signs }: Additive,
  rows: Dataset,
  { monotone }: Freedom,
): number[] {
  const { design, loss } = singles;
  const [sample, sampled] = tempered(
    thinRows(rows, CHECKED_ROWS, randomStream(0, 'check')),
    loss.classes ? logLoss : normalLoss,
  );
  const axes = design.blocks.map(({ axis }) => axis);
  const bent = new Regression(new Design(axes, sample), sampled, singles);
  bent.settle(() => signs, Infinity);
  const [before, held] = [bent.cost(), bent.coefficients];
  const much = Math.max(PLAIN_GAIN, MUCH * (loss.classes ? before : sum(sampled.counts)));
  bent.settle(() => signsOf(design, monotone), much);
  if (before - bent.cost() > much) {
    const moves = bent.coefficients.map((value, at) => Math.abs(value - held[at]));
    const moved = design.blocks.map(({ first, end }) => sum(moves.subarray(first, end)));
    return [moved.indexOf(Math.max(...moved))];
  }
  const [best] = new PairSearch(bent, sample, [...monotone], { quick: true }).shortlist();
  return best?.gain > much ? [...best.candidate.columns] : [];
}
