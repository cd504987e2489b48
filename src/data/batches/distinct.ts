import { batchesOf, batchingOf } from './batches.js';

/** The most values of a long column that are sorted at a time. */
const SORTED_VALUES = 1 << 22;

/** Whether no number stands twice. */
export function allDiffer(values: Float64Array, room = SORTED_VALUES): boolean {
  let before = -Infinity;
  if (values.every((value) => before < (before = value))) return true;
  const held = new Float64Array(Math.min(values.length + 1, batchingOf(values) ? room : Infinity));
  // Each pass settles the values between a floor and a ceiling, which sinks whenever they do not fit.
  for (let floor = -Infinity, ceiling = Infinity; floor < Infinity; floor = ceiling) {
    let count = 0;
    ceiling = Infinity;
    for (const [batch] of batchesOf(values)) {
      for (const value of batch) {
        if (!(value > floor && value <= ceiling)) continue;
        held[count++] = value;
        if (count < held.length) continue;
        if (hasTwins(held)) return false;
        count = Math.floor(0.75 * count);
        ceiling = held[count - 1];
      }
    }
    if (hasTwins(held.subarray(0, count))) return false;
  }
  return true;
}

/** Leaves them sorted. */
function hasTwins(values: Float64Array): boolean {
  return values.sort().some((value, at) => value === values[at - 1]);
}
