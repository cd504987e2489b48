import { indices, pick } from '../../support/arrays.js';
import { sampleRows } from '../sample.js';

/** Enough to show a direction. What has to hold for every row is checked on every row. */
const SAMPLE_ROWS = 2048;

/** A sample of the rows that have a target. */
export function sampleLabelled(targets: Float64Array): Uint32Array {
  if (!targets.includes(NaN)) return sampleRows(targets, SAMPLE_ROWS);
  const labelled = indices(targets.length).filter((row) => !Number.isNaN(targets[row]));
  return sampleRows(pick(targets, labelled), SAMPLE_ROWS).map((at) => labelled[at]);
}
