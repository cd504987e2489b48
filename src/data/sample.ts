import { indices } from '../support/arrays.js';
import { randomStream } from '../support/random.js';
import { hasTwoClasses } from './classes.js';

/**
 * About `most` of the rows, in their order, and the same each time. Each of two classes gets half
 * of them, so that a rare one is not lost.
 */
export function sampleRows(targets: Float64Array, most: number): Uint32Array {
  if (targets.length <= most) return indices(targets.length);
  const random = randomStream(0, 'sample');
  const strata = hasTwoClasses(targets) ? 2 : 1;
  const stratumOf = (row: number): number => (strata === 2 && targets[row] !== targets[0] ? 1 : 0);
  const sizes = [0, 0];
  for (let row = 0; row < targets.length; row++) sizes[stratumOf(row)]++;
  // One row from each stretch. A fixed step could fall in with a pattern, such as that of folds.
  const stretches = sizes.map((size) => Math.ceil((size * strata) / most));
  const waits = stretches.map((stretch) => Math.floor(random() * stretch));
  const left = [...stretches];
  const chosen: number[] = [];
  for (let row = 0; row < targets.length; row++) {
    const stratum = stratumOf(row);
    if (--left[stratum] === waits[stratum]) chosen.push(row);
    if (left[stratum] > 0) continue;
    left[stratum] = stretches[stratum];
    waits[stratum] = Math.floor(random() * stretches[stratum]);
  }
  return Uint32Array.from(chosen);
}
