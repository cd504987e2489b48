import type { Matrix } from '../../data/dataset.js';

/** A held-out cell can lie any distance away, and a sum of such cells must stay finite. */
const FARTHEST = 1e100;

/** Each input's mean and standard deviation, over the cells that are present. */
export interface InputMoments {
  /** 0 for an input with no values. */
  readonly means: Float64Array;
  /** Infinity for an input that is constant, so that it standardises to 0. */
  readonly deviations: Float64Array;
}

/** The deviation is that of the input once its gaps are filled with the mean. */
export function momentsOf({ rows, inputs, values }: Matrix, weights?: Float64Array): InputMoments {
  // Sums are kept in units of the largest value, so that squares neither overflow nor vanish.
  const units = new Float64Array(inputs).fill(Number.MIN_VALUE);
  for (let row = 0, at = 0; row < rows; row++) {
    for (let input = 0; input < inputs; input++, at++) {
      if (Math.abs(values[at]) > units[input]) units[input] = Math.abs(values[at]);
    }
  }
  const [means, squares, present] = [0, 1, 2].map(() => new Float64Array(inputs));
  let total = 0;
  for (let row = 0, at = 0; row < rows; row++) {
    const weight = weights ? weights[row] : 1;
    total += weight;
    for (let input = 0; input < inputs; input++, at++) {
      if (Number.isNaN(values[at])) continue;
      // Welford's update, in which a large offset does not cancel.
      const gap = values[at] / units[input] - means[input];
      const share = weight / (present[input] += weight);
      means[input] += share * gap;
      squares[input] += weight * (1 - share) * gap * gap;
    }
  }
  return {
    means: means.map((mean, input) => mean * units[input]),
    deviations: squares.map((sum, input) => Math.sqrt(sum / total) * units[input] || Infinity),
  };
}

/** Each row in standard deviations from the means, with a missing cell as 0, and then a 1. */
export function standardised(
  { rows, inputs, values }: Matrix,
  { means, deviations }: InputMoments,
): Matrix {
  const result = new Float64Array(rows * (inputs + 1));
  for (let row = 0, from = 0, to = 0; row < rows; row++) {
    for (let input = 0; input < inputs; input++, from++) {
      const value = ((values[from] / 2 - means[input] / 2) / deviations[input]) * 2 || 0;
      result[to++] = Math.min(Math.max(value, -FARTHEST), FARTHEST);
    }
    result[to++] = 1;
  }
  return { rows, inputs: inputs + 1, values: result };
}

/** The rows with each infinite cell at the end of its input's finite range in `training`. */
export function madeFinite<M extends Matrix>(matrix: M, training: Matrix): M {
  const { inputs, values } = matrix;
  if (!values.includes(Infinity) && !values.includes(-Infinity)) return matrix;
  const [lows, highs] = [0, 1].map(() => new Float64Array(inputs).fill(NaN));
  training.values.forEach((value, at) => {
    if (!Number.isFinite(value)) return;
    if (!(lows[at % inputs] <= value)) lows[at % inputs] = value;
    if (!(highs[at % inputs] >= value)) highs[at % inputs] = value;
  });
  const finite = values.map((value, at) =>
    Math.abs(value) === Infinity ? (value > 0 ? highs : lows)[at % inputs] : value,
  );
  return { ...matrix, values: finite };
}
