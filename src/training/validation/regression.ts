// The baseline that users would otherwise pick: a regression on standardised inputs.
import { toLabels } from '../../data/classes.js';
import type { Dataset, Matrix } from '../../data/dataset.js';
import { sum } from '../../support/arrays.js';
import { logisticLoss } from '../../support/linear.js';
import { minimise, products } from './newton.js';
import { momentsOf, standardised } from './standardise.js';

/** Of the rows' weight. It only settles how equal inputs share their coefficient. */
const LEAST_SQUARES_RIDGE = 1e-10;

/** Gives each row's log-odds. It is scikit-learn's `StandardScaler` and `LogisticRegression` with C = 1. */
export function fitLogistic(dataset: Dataset): (rows: Matrix) => Float64Array {
  const labels = toLabels(dataset.expected, 'Logistic regression');
  const { rows, weights = new Float64Array(rows).fill(1) } = dataset;
  const moments = momentsOf(dataset, weights);
  const [negative, positive] = [0, 1].map((label) =>
    sum(weights.filter((_, row) => labels[row] === label)),
  );
  const coefficients = minimise({
    features: standardised(dataset, moments),
    ridge: 1,
    intercept: Math.log(positive) - Math.log(negative),
    loss: logisticLoss(labels, weights),
  });
  return (matrix) => products(standardised(matrix, moments), coefficients);
}

/** Gives each row's predicted target, by least squares. */
export function fitLinear(dataset: Dataset): (rows: Matrix) => Float64Array {
  const { rows, expected, weights = new Float64Array(rows).fill(1) } = dataset;
  const moments = momentsOf(dataset, weights);
  const target = momentsOf({ rows, inputs: 1, values: expected }, weights);
  const [[mean], [deviation]] = [target.means, target.deviations];
  if (deviation === Infinity) return (matrix) => new Float64Array(matrix.rows).fill(mean);
  const coefficients = minimise({
    features: standardised(dataset, moments),
    ridge: LEAST_SQUARES_RIDGE * sum(weights),
    intercept: 0,
    loss(margins, slopes, curvatures) {
      let loss = 0;
      for (let row = 0; row < rows; row++) {
        const error = margins[row] - (expected[row] - mean) / deviation;
        slopes[row] = weights[row] * error;
        loss += (slopes[row] * error) / 2;
      }
      curvatures.set(weights);
      return loss;
    },
  });
  return (matrix) =>
    products(standardised(matrix, moments), coefficients).map((it) => mean + deviation * it);
}
