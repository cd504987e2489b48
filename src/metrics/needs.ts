// All that follows from what a metric needs of the rows. Each metric's definition holds its entry, so
// other code asks for the trait that it depends on, and never compares `needs`.
import { hasTwoClasses, toLabels } from '../data/classes.js';
import type { Dataset, Targets } from '../data/dataset.js';
import { queriesOf, thinQueries } from '../data/queries.js';
import { blocksByQuery, foldsByQuery } from '../data/splitters/by-query.js';
import { makeFolds } from '../data/splitters/folds.js';
import type { Splitter } from '../data/splitters/splitter.js';
import { stratifiedFolds } from '../data/splitters/stratified.js';
import { thinRows } from '../data/thin.js';
import type { Random } from '../support/random.js';
import { errorsOfQueries, errorsOfRanking, errorsOfSquares } from './effective-errors.js';
import { logLoss, type Loss, normalLoss } from './loss.js';

/** Two classes to rank, any numbers to estimate, or grades to rank within each query. */
export type Need = 'classes' | 'numbers' | 'queries';

/** Logistic regression (linear, for a numeric target), the plain mean, the best single input, or the mean of scaled and turned inputs. With queries: reciprocal rank fusion, and the equal sum. */
export type Baseline = (typeof BASELINES | typeof QUERY_BASELINES)[number];

const USUAL_BASELINES = ['regression', 'plainMean', 'bestInput'] as const;
export const BASELINES = [...USUAL_BASELINES, 'scaledMean'] as const;
export const QUERY_BASELINES = ['rankFusion', 'equalSum', 'bestInput'] as const;

/** What a backend keeps of equal rows: one with their mean target, one for each class, or all of them in their queries. */
export type Merging = 'mean-target' | 'by-class' | 'by-query';

export interface NeedTraits {
  /** Whether these targets can be measured. */
  readonly allows: (targets: Targets) => boolean;
  /** If they cannot, throws an error that says why. It starts with `subject`. */
  readonly check: (targets: Targets, subject: string) => unknown;
  /** Whether the scores' order is all that counts. If not, each score estimates its row's target. */
  readonly ordinal: boolean;
  /** Whether it is the root of summed squared errors, which grows with the rows and suits least squares. */
  readonly euclidean: boolean;
  /** Whether it lies from 0 to 1. */
  readonly bounded: boolean;
  /** The smooth stand-in that the learner fits. */
  readonly loss: (targets: Targets) => Loss;
  /** The square of the metric's shortfall over its standard error. The fewer, the more a search gains by luck. */
  readonly effectiveErrors: (targets: Targets, scores: Float64Array) => number;
  readonly merging: Merging;
  /** About `count` of the rows, weighted so that the metric keeps its meaning on them. */
  readonly sample: (dataset: Dataset, count: number, random: Random) => Dataset;
  /** The fewest rows that a sample should have for their number alone, where several make one piece of evidence. */
  readonly leastSample: (dataset: Dataset) => number;
  /** Deals the rows for cross-validation. */
  readonly folds: Splitter;
  /** Deals them into blocks that are alike, for a report's intervals. */
  readonly blocks: Splitter;
  /** What a model is compared with, unless it has learned its inputs' scales. */
  readonly baselines: readonly Baseline[];
}

/** For metrics to which each row stands alone. */
const BY_ROW = {
  sample: thinRows,
  leastSample: () => 0,
  folds: makeFolds,
  blocks: stratifiedFolds,
};

/** A mean over this many queries has a standard error of about 0.005. */
const SAMPLED_QUERIES = 2000;

export const NEEDS: Record<Need, NeedTraits> = {
  classes: {
    ...BY_ROW,
    allows: ({ expected, queries }) => !queries && hasTwoClasses(expected),
    check: ({ expected }, subject) => toLabels(expected, subject),
    ordinal: true,
    euclidean: false,
    bounded: true,
    loss: logLoss,
    effectiveErrors: errorsOfRanking,
    merging: 'by-class',
    baselines: USUAL_BASELINES,
  },
  numbers: {
    ...BY_ROW,
    allows: () => true,
    check: () => {},
    ordinal: false,
    euclidean: true,
    bounded: false,
    loss: normalLoss,
    effectiveErrors: errorsOfSquares,
    merging: 'mean-target',
    baselines: USUAL_BASELINES,
  },
  queries: {
    allows: ({ queries }) => queries !== undefined,
    check: queriesOf,
    ordinal: true,
    euclidean: false,
    bounded: true,
    loss: (targets) => (hasTwoClasses(targets.expected) ? logLoss : normalLoss)(targets),
    effectiveErrors: errorsOfQueries,
    merging: 'by-query',
    sample: thinQueries,
    leastSample: ({ rows, queries }) => Math.ceil((SAMPLED_QUERIES * rows) / new Set(queries).size),
    folds: foldsByQuery,
    blocks: blocksByQuery,
    baselines: QUERY_BASELINES,
  },
};
