import type { Dataset } from '../../data/dataset.js';
import { clamp } from '../../support/arrays.js';
import type { ScoreFrame, MergedRows } from './rows.js';

const SAMPLE_SIZE = 1009;
/**
 * Ranking squares nothing, so its largest value goes near the top of f32, at this power of two.
 * Beside a stand-in such as −3.4e38, the other rows then keep their order.
 */
const RANKING_EXPONENT = 100;

/** The frame for a model that follows a shift and a scaling of its inputs, as WOWA does. */
export function frameOf({ values }: Dataset, rows: MergedRows): ScoreFrame {
  const size = Math.min(SAMPLE_SIZE, values.length);
  const sample = new Float64Array(size);
  // Golden-ratio steps, because even ones could all land in one column.
  for (let at = 0; at < size; at++) {
    sample[at] = values[Math.floor(((at * 0.618033988749895) % 1) * values.length)];
  }
  sample.sort();
  const median = sample[size >> 1];
  const spread = sample[Math.floor(size * 0.9)] - sample[Math.floor(size * 0.1)];
  // Data around 0 stays there: f32 is finest at 0, and small probabilities crowd there.
  const centre = Math.abs(median) > spread ? median : 0;
  const { ordinal } = rows.metric;
  const targetReach = ordinal ? 0 : reach(rows.targets, centre);
  const farthest = Math.max(reach(values, centre), targetReach);
  const exponent = Math.floor(Math.log2(farthest)) - (ordinal ? RANKING_EXPONENT : 0);
  return { centre, scale: farthest === 0 ? 1 : 2 ** clamp(exponent, -1074, 1023) };
}

function reach(values: Float64Array, centre: number): number {
  let farthest = 0;
  for (let at = 0; at < values.length; at++) {
    farthest = Math.max(farthest, Math.abs(values[at] - centre));
  }
  return farthest;
}
