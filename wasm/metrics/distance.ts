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
  return f64x2.extract_lane(total, 0) + f64x2.extract_lane(total, 1);
}
