// Decides which way each curve goes, for all together: an input that rises with the target on its own
// can serve best turned round, to cancel another's false alarms.
import type { Monotonicity } from '../../data/preparation/curve.js';
import { sum } from '../../support/arrays.js';
import { dot } from '../../support/linear.js';
import type { Design } from './design.js';
import type { Regression } from './regression.js';
import { solveSigned, type System } from './signed-solve.js';

/** A fitted sum of curves. */
export interface Additive extends Pick<Regression, 'coefficients' | 'precision' | 'noise'> {
  /** The way that each curve goes overall. */
  readonly directions: readonly Monotonicity[];
  /** The sign that each coefficient must have, or 0. */
  readonly signs: Int8Array;
}

/** Each try of a direction solves the whole system, so only the least monotone curves get one. */
const MOST_FLIPS = 16;
/** A stretch that makes less than this share of a curve's rises and falls is no turn. */
const SLIGHT = 0.08;

/**
 * Goes on from a regression whose curves were free to bend. A curve may turn if that gains
 * `turnPrice` in log-likelihood, and is otherwise monotone.
 */
export function fitAdditive(
  regression: Regression,
  monotone: readonly Monotonicity[],
  turnPrice = Infinity,
): Additive {
  const { design, coefficients: free } = regression;
  const rises = design.blocks.map(({ first, pieces }) => free.subarray(first, first + pieces));
  const directions = rises.map((own, input) => monotone[input] || (sum(own) < 0 ? -1 : 1));
  const reversals = rises.map((own) => sum(own.map(Math.abs)) - Math.abs(sum(own)));
  const bent = [...reversals.keys()]
    .filter((input) => reversals[input] > 0 && !monotone[input])
    .sort((a, b) => reversals[b] - reversals[a]);
  let signs = signsOf(design, directions);
  regression.settle(([matrix, rhs]: System) => {
    const gainOf = (tried: Int8Array): number => dot(solveSigned(matrix, rhs, tried), rhs) / 2;
    let best = gainOf(signs);
    const tryOut = (input: number, own: ArrayLike<number>, price: number): boolean => {
      const tried = signs.slice();
      tried.set(own, design.blocks[input].first);
      const gain = gainOf(tried);
      if (!(gain > best + price)) return false;
      [signs, best] = [tried, gain];
      return true;
    };
    for (const input of bent.slice(0, MOST_FLIPS)) {
      const flipped = rises[input].map(() => -directions[input]);
      if (tryOut(input, flipped, 0)) directions[input] *= -1;
    }
    for (const input of turnPrice < Infinity ? bent.slice(0, 2 * MOST_FLIPS) : []) {
      tryOut(input, stretchesOf(rises[input]), turnPrice);
    }
    return signs;
  });
  const { coefficients, precision, noise } = regression;
  return { coefficients, precision, noise, directions, signs };
}

export function signsOf({ blocks, size }: Design, directions: readonly Monotonicity[]): Int8Array {
  const signs = new Int8Array(size);
  blocks.forEach(({ first, pieces }, input) =>
    signs.fill(directions[input] ?? 0, first, first + pieces),
  );
  return signs;
}

/** The sign of each piece, once the slight stretches have joined their neighbours, the slightest first. */
function stretchesOf(rises: Float64Array): Int8Array {
  const signs = Int8Array.from(rises, (rise) => (rise < 0 ? -1 : 1));
  const least = SLIGHT * sum(rises.map(Math.abs));
  for (;;) {
    const starts = [...signs.keys()].filter((piece) => signs[piece] !== signs[piece - 1]);
    const sizes = starts.map(
      (start, at) => signs[start] * sum(rises.subarray(start, starts[at + 1])),
    );
    const slightest = sizes.indexOf(Math.min(...sizes));
    if (starts.length === 1 || sizes[slightest] >= least) return signs;
    signs.fill(-signs[starts[slightest]], starts[slightest], starts[slightest + 1]);
  }
}
