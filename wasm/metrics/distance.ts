import { add, mul, splat, sub } from '../lanes';

/** f32 sums this many bytes of scores, and f64 sums the blocks. */
const BLOCK_BYTES: usize = 512;

/** The weighted squared errors of one individual. The arrays are padded to whole vectors with zeros. */
export function sumSquares(scores: usize, targets: usize, weights: usize, rows: i32): f64 {
  const end = <usize>rows * 4;
  let total = f64x2.splat(0);
  for (let block: usize = 0; block < end; block += BLOCK_BYTES) {
    let squares = splat(0);
    const blockEnd = min(block + BLOCK_BYTES, end);
    for (let at = block; at < blockEnd; at += 16) {
      const error = sub(v128.load(scores + at), v128.load(targets + at));
      squares = add(squares, mul(mul(error, error), v128.load(weights + at)));
    }
    total = f64x2.add(total, f64x2.promote_low_f32x4(squares));
    total = f64x2.add(total, f64x2.promote_low_f32x4(v128.shuffle<f64>(squares, squares, 1, 1)));
  }
  return bothLanes(total);
}

/**
 * Writes the score at `anchor` to `sums`, and with d as a score less that one, the weighted sums of d,
 * d² and d · target. They cancel near a good fit, so all but the scores is f64. Padding is as above.
 */
export function sumMoments(
  scores: usize,
  anchor: usize,
  targets: usize,
  weights: usize,
  rows: i32,
  sums: usize,
): void {
  const from = f64x2.splat(<f64>load<f32>(anchor));
  let steps = f64x2.splat(0);
  let squares = steps;
  let products = steps;
  for (let at: usize = 0; at < <usize>rows * 4; at += 8) {
    const step = f64x2.sub(f64x2.promote_low_f32x4(v128.load64_zero(scores + at)), from);
    const weighted = f64x2.mul(step, v128.load(weights + 2 * at));
    steps = f64x2.add(steps, weighted);
    squares = f64x2.add(squares, f64x2.mul(weighted, step));
    products = f64x2.add(products, f64x2.mul(weighted, v128.load(targets + 2 * at)));
  }
  store<f64>(sums, f64x2.extract_lane(from, 0));
  store<f64>(sums, bothLanes(steps), 8);
  store<f64>(sums, bothLanes(squares), 16);
  store<f64>(sums, bothLanes(products), 24);
}

function bothLanes(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
}
