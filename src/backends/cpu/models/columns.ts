import { roundUp } from '../../../support/arrays.js';
import type { ScoringProblem } from '../../backend.js';
import { packCells, plainRows } from '../../packing/plain.js';
import type { CpuPlan } from '../packed-problem.js';
import { planWithMetric } from '../reductions.js';

// Rough costs in nanoseconds, for a model of the usual size.
const PER_INDIVIDUAL = 500;
const PER_ROW = 3;

/** The inputs of the rows, a column every `pitch` bytes. */
export interface Columns {
  readonly columns: Float32Array;
  readonly pitch: number;
}

/** The plan of a model that reads the inputs as they are, after `convert`. */
export function planColumns<Settings extends object>(
  problem: ScoringProblem,
  convert: (value: number) => number,
  genes: number,
  settings: Settings,
): CpuPlan<Columns & Settings> {
  const { dataset, model } = problem;
  const rows = plainRows(problem);
  // An odd number of cache lines, so that columns do not compete for the same cache sets.
  const height = roundUp(rows.count, 32) + 16;
  const layout = { length: height * dataset.inputs, row: 1, input: height };
  const columns = packCells(dataset, rows.sources, convert, layout);
  return planWithMetric(
    rows,
    { kind: model.kind, genes, inputs: { ...settings, columns, pitch: 4 * height } },
    PER_INDIVIDUAL + PER_ROW * rows.count,
  );
}
