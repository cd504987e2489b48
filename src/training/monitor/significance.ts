// Could two samples differ this much by chance? Both are finite, the training rows' too, so every
// test here conditions on the two together.
import { sum } from '../../support/arrays.js';

/** So many rows of a sample have some property. */
export type Share = readonly [count: number, rows: number];

const SMALL_FACTORIALS = [1, 1, 2, 6, 24, 120, 720, 5040].map(Math.log);

/** By Stirling's series. */
function logFactorial(n: number): number {
  return (
    SMALL_FACTORIALS[n] ??
    n * Math.log(n) - n + Math.log(2 * Math.PI * n) / 2 + 1 / (12 * n) - 1 / (360 * n ** 3)
  );
}

function logChoose(n: number, k: number): number {
  return logFactorial(n) - logFactorial(k) - logFactorial(n - k);
}

/**
 * The one-sided p-value of Fisher's exact test that `larger` is the larger share, or 1 if it is not.
 * The counts are first divided by the design effect, as Rao and Scott do.
 */
export function chanceOfExcess(larger: Share, smaller: Share, designEffect = 1): number {
  const [[hits, rows], [otherHits, others]] = [larger, smaller].map((share) =>
    share.map((count) => Math.round(count / designEffect)),
  );
  if (!(hits / rows > otherHits / others)) return 1;
  const all = hits + otherHits;
  let term = Math.exp(
    logChoose(rows, hits) + logChoose(others, otherHits) - logChoose(rows + others, all),
  );
  let total = 0;
  for (let count = hits; term > total * 1e-9; count++) {
    total += term;
    term *= ((rows - count) * (all - count)) / ((count + 1) * (others - all + count + 1));
  }
  return total;
}

export function chanceOfDifference(first: Share, second: Share, designEffect = 1): number {
  const sides = [
    chanceOfExcess(first, second, designEffect),
    chanceOfExcess(second, first, designEffect),
  ];
  return Math.min(1, 2 * Math.min(...sides));
}

/**
 * The two-sided p-value of the Mann-Whitney test on counts in ordered bins, with its correction for ties.
 * It is 1 where one bin holds most rows, since the statistic is then too skewed for a normal tail.
 */
export function chanceOfTrend(
  before: readonly number[],
  now: readonly number[],
  designEffect = 1,
): number {
  const [n, m] = [sum(before), sum(now)];
  const pooled = before.map((count, bin) => (count + now[bin]) / (n + m));
  if (n === 0 || m === 0 || Math.max(...pooled) > 0.4) return 1;
  let [below, excess] = [0, 0];
  pooled.forEach((share, bin) => {
    excess += now[bin] * (below + share / 2 - 0.5);
    below += share;
  });
  const variance = ((n * m) / (n + m - 1)) * ((1 - sum(pooled.map((it) => it ** 3))) / 12);
  const z = Math.abs(excess) / Math.sqrt(variance * designEffect);
  // A close upper bound on both tails of the normal distribution, by Sampford's inequality.
  const tails =
    (8 * Math.exp(-(z * z) / 2)) / Math.sqrt(2 * Math.PI) / (3 * z + Math.hypot(z, Math.sqrt(8)));
  return Math.min(1, tails);
}

/**
 * The population stability index, Σ (a − b) · ln(a / b) over the bins' shares. Within the logarithm, a share
 * is at least half a row of the smaller sample, so that an empty bin does not make it infinite.
 */
export function stabilityIndex(before: readonly number[], now: readonly number[]): number {
  const [n, m] = [sum(before), sum(now)];
  if (n === 0 || m === 0) return 0;
  const floor = 0.5 / Math.min(n, m);
  return sum(
    before.map((count, bin) => {
      const [a, b] = [now[bin] / m, count / n];
      return (a - b) * Math.log(Math.max(a, floor) / Math.max(b, floor));
    }),
  );
}
