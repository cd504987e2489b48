// One individual's scores by another way than the kernels of a run, and how far rounding can move them.
import type { Matrix } from '../../../data/dataset.js';
import type { CustomParameters } from '../../../models/custom/spec.js';
import { familyOf, kindOf } from '../../../models/kinds.js';
import { SMALLEST, strayed } from '../../../models/numbers.js';
import { scoreRows } from '../../../models/scorer.js';
import type { ScoringProblem } from '../../backend.js';
import { frameOf } from '../../packing/frame.js';
import { mergeRows } from '../../packing/rows.js';
import type { GpuEvaluator } from '../evaluator.js';
import { scoreOnDevice } from '../user-wgsl/scores.js';

/** Half a unit in the last place of an f32, at most. */
const ROUNDING = 2 ** -24;
/** Other ways of rounding that are tried, and how much further than all of them a device may stray. */
const TRIALS = { count: 12, margin: 4 };

/** How a sound device's scores may differ from the witness's. */
export interface Doubt {
  /** The most, for each row. */
  readonly errors: Float64Array;
  /** For an error in the metric's sums: the size of the numbers that they are made from. */
  readonly reach: number;
  /** Whether two rows tie on any device. */
  readonly alike: (row: number, other: number) => boolean;
}

export interface Testimony {
  readonly scores: Float64Array;
  /** It costs more than the scores, and is needed only where the device disagrees. */
  readonly doubt: () => Promise<Doubt>;
}

export async function testify(
  problem: ScoringProblem,
  genes: Float32Array,
  { scoreRowsOf }: Pick<GpuEvaluator, 'scoreRowsOf'>,
): Promise<Testimony> {
  const { model, dataset } = problem;
  const family = familyOf(model, dataset.inputs);
  const parameters = family.decode(genes);
  if (scoreRowsOf) {
    // Only a device runs a user's code. Its scores come from a kernel whose threads share nothing.
    const scores = await scoreRowsOf(genes);
    const trial = (turn: number): Promise<Float64Array> =>
      scoreStrayed(parameters as CustomParameters, dataset, turn);
    return { scores, doubt: () => doubtByTrials(scores, trial) };
  }
  const scores = scoreRows(family.scorer(parameters), dataset);
  if (kindOf(model).weights) return { scores, doubt: async () => doubtOfAverage(problem) };
  const trial = (turn: number): Float64Array =>
    family.strayScorer ? scoreRows(family.strayScorer(parameters, turn), dataset) : scores;
  return { scores, doubt: () => doubtByTrials(scores, trial) };
}

/** An average in f32 is off by some roundings of the row's largest value, as measured in its frame. */
function doubtOfAverage(problem: ScoringProblem): Doubt {
  const { rows, inputs, values } = problem.dataset;
  const { centre, scale } = frameOf(problem.dataset, mergeRows(problem));
  const least = SMALLEST * scale + inputs * Number.EPSILON * Math.abs(centre);
  const errors = new Float64Array(rows);
  for (let at = 0; at < values.length; at++) {
    const row = Math.floor(at / inputs);
    const error = (32 + 2 * inputs) * ROUNDING * Math.abs(values[at] - centre);
    errors[row] = Math.max(errors[row], least + error);
  }
  const cellsOf = (row: number): Float64Array => values.subarray(row * inputs, (row + 1) * inputs);
  return {
    errors,
    reach: scale,
    alike: (row, other) => cellsOf(row).every((cell, at) => cell === values[other * inputs + at]),
  };
}

/** For a model that may magnify a rounding without bound, such as a formula that divides. */
async function doubtByTrials(
  scores: Float64Array,
  trial: (turn: number) => Promise<Float64Array> | Float64Array,
): Promise<Doubt> {
  const trials = [scores];
  for (let turn = 0; turn < TRIALS.count; turn++) trials.push(await trial(turn));
  const errors = scores.map(
    (score, row) => TRIALS.margin * Math.max(...trials.map((own) => Math.abs(own[row] - score))),
  );
  return {
    errors,
    reach: 0,
    alike: (row, other) => trials.every((own) => own[row] === own[other]),
  };
}

/** The rounding within a user's code is out of our hands, so what goes in and comes out is moved. */
async function scoreStrayed(
  model: CustomParameters,
  matrix: Matrix,
  turn: number,
): Promise<Float64Array> {
  const stray = (value: number): number => strayed(value, turn);
  const scores = await scoreOnDevice(
    { ...model, values: model.values.map(stray) },
    { ...matrix, values: matrix.values.map(stray) },
  );
  return scores.map(stray);
}
