// How many independent mistakes some scores make, in effect.
import { countsOf } from '../data/counts.js';
import type { Targets } from '../data/dataset.js';
import { sum } from '../support/arrays.js';
import { logLoss } from './loss.js';
import { forEachThreshold, sortScores } from './sorted-scores.js';

/** The queries are what is drawn, and a query's shortfall varies about as widely as it is large. */
export function errorsOfQueries({ queries }: Targets): number {
  return new Set(queries).size;
}

export function errorsOfSquares(targets: Targets): number {
  return 2 * sum(countsOf(targets));
}

/**
 * By the variance of the AUC (DeLong, DeLong and Clarke-Pearson, 1988), from the share of the other
 * class that each row is wrong against. They are few with a rare class, and where a few odd rows make
 * up the whole shortfall.
 */
export function errorsOfRanking(targets: Targets, scores: Float64Array): number {
  const { labels, counts } = logLoss(targets);
  const sorted = sortScores(scores, labels, counts);
  const sizes = [sorted.positives.weight, sorted.negatives.weight];
  const squares = [0, 0];
  let [shortfall, positivesAbove, negativesAbove] = [0, 0, 0];
  forEachThreshold(sorted, (_, positives, negatives) => {
    const outranked = (negativesAbove + negatives) / 2 / sizes[1];
    const outranking = 1 - (positivesAbove + positives) / 2 / sizes[0];
    shortfall += ((positives - positivesAbove) / sizes[0]) * outranked;
    squares[0] += ((positives - positivesAbove) / sizes[0]) * outranked ** 2;
    squares[1] += ((negatives - negativesAbove) / sizes[1]) * outranking ** 2;
    [positivesAbove, negativesAbove] = [positives, negatives];
  });
  const variance = sum(squares.map((square, at) => (square - shortfall ** 2) / sizes[at]));
  return variance > 0 ? Math.max(shortfall ** 2 / variance, 1) : 1;
}
