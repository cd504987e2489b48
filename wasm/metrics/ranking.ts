// The metrics that are read off the curve which `traceCurve` left. src/metrics/ranking.ts defines them.

import { anchorsAt, lastPoint, othersAt } from './curve';

const TINY: f64 = 1e-300;

function truePositives(point: i32, anchorsArePositive: bool): f64 {
  return anchorsArePositive ? anchorsAt(point) : othersAt(point);
}

function falsePositives(point: i32, anchorsArePositive: bool): f64 {
  return anchorsArePositive ? othersAt(point) : anchorsAt(point);
}

/** The anchors must be the positives. One unit of a negative's weight is `negativeWorth` of theirs. */
export function averagePrecision(negativeWorth: f64): f64 {
  let total: f64 = 0;
  let above: f64 = 0;
  for (let point = lastPoint - 2; point > 0; point -= 2) {
    const found = anchorsAt(point);
    // Ties would mispredict a branch. `found` is a whole number, so TINY only keeps out 0 / 0.
    total += ((found - above) * found) / (found + TINY + negativeWorth * othersAt(point));
    above = found;
  }
  return total / above;
}

export function recallAt(anchorsArePositive: bool, rate: f64): f64 {
  const point = lowestWithin(rate * falsePositives(0, anchorsArePositive), anchorsArePositive);
  return truePositives(point, anchorsArePositive) / truePositives(0, anchorsArePositive);
}

/** The point that flags most, among those whose negatives weigh no more than `allowed`. */
function lowestWithin(allowed: f64, anchorsArePositive: bool): i32 {
  let low = 0;
  for (let high = lastPoint; low < high;) {
    const middle = (low + high) >> 1;
    if (falsePositives(middle, anchorsArePositive) > allowed) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The area under the curve up to `rate`, as a share of the whole square. */
export function areaUpTo(anchorsArePositive: bool, rate: f64): f64 {
  const negatives = falsePositives(0, anchorsArePositive);
  const allowed = rate * negatives;
  const within = lowestWithin(allowed, anchorsArePositive);
  let doubled: f64 = 0;
  let x: f64 = 0;
  let y: f64 = 0;
  for (let point = lastPoint - 1; point >= within; point--) {
    const toX = falsePositives(point, anchorsArePositive);
    const toY = truePositives(point, anchorsArePositive);
    doubled += (toX - x) * (y + toY);
    x = toX;
    y = toY;
  }
  if (within > 0) {
    const rise = truePositives(within - 1, anchorsArePositive) - y;
    const run = falsePositives(within - 1, anchorsArePositive) - x;
    doubled += (allowed - x) * (2 * y + (rise * (allowed - x)) / run);
  }
  return doubled / (2 * negatives * truePositives(0, anchorsArePositive));
}

export function equalErrorRate(anchorsArePositive: bool): f64 {
  let met = 0;
  let short = lastPoint;
  while (short - met > 1) {
    const middle = (met + short) >> 1;
    if (shortfall(middle) > 0) short = middle;
    else met = middle;
  }
  const along = shortfall(short) / (shortfall(short) - shortfall(met));
  const from = falsePositives(short, anchorsArePositive);
  const to = falsePositives(met, anchorsArePositive);
  return (from + along * (to - from)) / falsePositives(0, anchorsArePositive);
}

/** The share of positives missed, less the share of negatives flagged. */
function shortfall(point: i32): f64 {
  return 1 - anchorsAt(point) / anchorsAt(0) - othersAt(point) / othersAt(0);
}
