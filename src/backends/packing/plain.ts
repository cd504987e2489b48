import type { Matrix } from '../../data/dataset.js';
import { LARGEST } from '../../models/numbers.js';
import { InputError } from '../../support/errors.js';
import type { ScoringProblem } from '../backend.js';
import { type MergedRows, mergeRows } from './rows.js';

/** The squares of smaller errors vanish in f32. */
const SMALLEST_TARGETS = 1e-20;

/** The distinct rows for a model that reads them as they are, and whose scores are within ±LARGEST. */
export function plainRows(problem: ScoringProblem): MergedRows {
  const rows = mergeRows(problem);
  const far = rows.targets.find((target) => Math.abs(target) > LARGEST);
  if (far !== undefined) {
    throw new InputError(
      `A target is ${far}, but the scores of this kind of model stay within ±2.8e14. Scale the targets down.`,
    );
  }
  const largest = rows.targets.reduce((most, target) => Math.max(most, Math.abs(target)), 0);
  if (largest === 0 || largest >= SMALLEST_TARGETS) return rows;
  throw new InputError(
    `No target is beyond ±${largest}, and this kind of model cannot tell errors apart below ${SMALLEST_TARGETS}. Scale the targets up.`,
  );
}

/** The inputs of the rows `sources` in f32, in an array of `length` with these distances. */
export function packCells(
  { values, inputs }: Matrix,
  sources: Uint32Array,
  convert: (value: number) => number,
  layout: { length: number; row: number; input: number },
): Float32Array {
  const cells = new Float32Array(layout.length);
  for (let row = 0; row < sources.length; row++) {
    for (let input = 0; input < inputs; input++) {
      cells[row * layout.row + input * layout.input] = convert(
        values[sources[row] * inputs + input],
      );
    }
  }
  return cells;
}
