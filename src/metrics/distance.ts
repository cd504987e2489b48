/** Below this, a sum of squares may have lost terms to underflow. */
const SMALLEST_SQUARES = 1e-280;

/** √Σ weight · (score − expected)², also where the squares themselves are beyond f64. */
export function distance(
  scores: Float64Array,
  expected: Float64Array,
  weights?: Float64Array,
): number {
  let squares = 0;
  for (let row = 0; row < scores.length; row++) {
    squares += (scores[row] - expected[row]) ** 2 * (weights ? weights[row] : 1);
  }
  if (isSound(squares)) return Math.sqrt(squares);
  let length = 0;
  for (let row = 0; row < scores.length; row++) {
    const error = (scores[row] - expected[row]) * Math.sqrt(weights ? weights[row] : 1);
    if (error !== 0) length = Math.hypot(length, error);
  }
  return length;
}

/** The distance whose square is `squares`, in units of `scale`, plus that of `rest`. */
export function joinDistance(squares: number, scale: number, rest: number): number {
  const total = squares * scale * scale + rest * rest;
  // `hypot` is many times slower, and this runs for every individual.
  return isSound(total) ? Math.sqrt(total) : Math.hypot(Math.sqrt(squares) * scale, rest);
}

function isSound(squares: number): boolean {
  return squares > SMALLEST_SQUARES && squares < Infinity;
}
