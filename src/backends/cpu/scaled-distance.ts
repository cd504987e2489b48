import { bestLine, centreOf, type Freedom, momentsFrom } from '../../models/tree/line.js';
import type { Address } from './kernels.js';
import type { MetricRows } from './packed-problem.js';
import type { WasmInstance } from './wasm-instance.js';

/** Makes the function from one individual's scores to the squared errors of its best line. */
export function loadScaledSquares(
  wasm: WasmInstance,
  rows: MetricRows,
): (scores: Address, freedom: Freedom) => number {
  const target = centreOf(rows.targets, rows.weights);
  const centred = rows.targets.map((value) => value - target.mean);
  // What the rounding of the mean leaves, which a large offset makes worth taking off.
  const rest = centreOf(centred, rows.weights);
  const targets = wasm.upload(centred.map((value) => value - rest.mean));
  const weights = wasm.upload(rows.weights);
  const address = wasm.allocate(32);
  const exact = { ...target, squares: rest.squares };
  // The heaviest row's score is never far from the mean, as the spread measures it.
  const heaviest = rows.weights.reduce((best, own, row, all) => (own > all[best] ? row : best), 0);
  return (scores, freedom) => {
    const anchor = scores + 4 * heaviest;
    wasm.kernels.sumMoments(scores, anchor, targets, weights, rows.count, address);
    const sums = new Float64Array(wasm.memory.buffer, address, 4);
    const step = sums[1] / target.weight;
    const moments = momentsFrom(exact, sums[0] + step, sums[2] - sums[1] * step, sums[3]);
    return bestLine(moments, freedom).squares;
  };
}
