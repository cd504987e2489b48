// The baseline that users would otherwise pick: a regression on standardised inputs.
import { toLabels } from '../../data/classes.js';
import { countsOf } from '../../data/counts.js';
import { type Dataset, type Matrix } from '../../data/dataset.js';
import { thinRows } from '../../data/thin.js';
import { sum } from '../../support/arrays.js';
import { logisticLoss, squaredLoss } from '../../support/linear.js';
import { randomStream } from '../../support/random.js';
import { minimise, products } from '../linear-model.js';
import { momentsOf, standardised } from './standardise.js';

/** Of the rows' weight. It only settles how equal inputs share their coefficient. */
const LEAST_SQUARES_RIDGE = 1e-10;
const SAMPLE = 8000;

/**
 * Gives each row's log-odds. It is scikit-learn's `StandardScaler` and `LogisticRegression` with C = 1.
 * Indicators are not scaled, since that would lift the penalty from rare values.
 */
export function fitLogistic(
  dataset: Dataset,
  firstIndicator = dataset.inputs,
): (rows: Matrix) => Float64Array {
  const { rows } = dataset;
  // The penalty is set against the weights, so they count here as they do for the learner.
  const weights = countsOf(dataset);
  const moments = momentsOf(dataset, weights);
  moments.deviations.fill(1, firstIndicator);
  const expected = new Float64Array(toLabels(dataset.expected, 'Logistic regression'));
  const all = { ...standardised(dataset, moments), expected, weights };
  const totals = [0, 0];
  for (let row = 0; row < rows; row++) totals[expected[row]] += weights[row];
  let start: Float64Array = new Float64Array(all.inputs).fill(
    Math.log(totals[1]) - Math.log(totals[0]),
    -1,
  );
  // Most of the steps are far from the optimum, and a sample can take those.
  if (rows > 2 * SAMPLE)
    start = solveLogistic(thinRows(all, SAMPLE, randomStream(0, 'logistic')), start);
  const coefficients = solveLogistic(all, start);
  return (matrix) => products(standardised(matrix, moments), coefficients);
}

function solveLogistic(features: Dataset, start: Float64Array): Float64Array {
  const loss = logisticLoss(features.expected, features.weights as Float64Array);
  return minimise({ features, ridge: 1, start, loss });
}

/** Gives each row's predicted target, by least squares. */
export function fitLinear(dataset: Dataset): (rows: Matrix) => Float64Array {
  const { rows, expected, weights = new Float64Array(rows).fill(1) } = dataset;
  const moments = momentsOf(dataset, weights);
  const target = momentsOf({ rows, inputs: 1, values: expected }, weights);
  const [[mean], [deviation]] = [target.means, target.deviations];
  if (deviation === Infinity) return (matrix) => new Float64Array(matrix.rows).fill(mean);
  const targets = expected.map((value) => (value - mean) / deviation);
  const coefficients = minimise({
    features: standardised(dataset, moments),
    ridge: LEAST_SQUARES_RIDGE * sum(weights),
    start: new Float64Array(dataset.inputs + 1),
    loss: squaredLoss(targets, weights),
  });
  return (matrix) =>
    products(standardised(matrix, moments), coefficients).map((it) => mean + deviation * it);
}
