// The baseline that users would otherwise pick: a regression on standardised inputs.
import { toLabels } from '../../data/classes.js';
import { type Dataset, type Matrix, selectRows } from '../../data/dataset.js';
import { indices, sum } from '../../support/arrays.js';
import { logisticLoss, squaredLoss } from '../../support/linear.js';
import { minimise, products } from '../linear-model.js';
import { momentsOf, standardised } from './standardise.js';

/** Of the rows' weight. It only settles how equal inputs share their coefficient. */
const LEAST_SQUARES_RIDGE = 1e-10;
const SAMPLE_OF_CLASS = 4000;

/** Standardised rows, with their classes as 0 and 1. */
type Labelled = Dataset & { readonly weights: Float64Array };

/** Gives each row's log-odds. It is scikit-learn's `StandardScaler` and `LogisticRegression` with C = 1. */
export function fitLogistic(dataset: Dataset): (rows: Matrix) => Float64Array {
  const { rows, weights = new Float64Array(rows).fill(1) } = dataset;
  const moments = momentsOf(dataset, weights);
  const expected = new Float64Array(toLabels(dataset.expected, 'Logistic regression'));
  const all = { ...standardised(dataset, moments), expected, weights };
  const start = new Float64Array(all.inputs).fill(logOdds(all), -1);
  // Most of the steps are far from the optimum, and a sample can take those.
  const near = rows > 4 * SAMPLE_OF_CLASS ? solveLogistic(sampleOf(all), start) : start;
  const coefficients = solveLogistic(all, near);
  return (matrix) => products(standardised(matrix, moments), coefficients);
}

function logOdds({ expected, weights }: Labelled): number {
  const totals = [0, 0];
  for (let row = 0; row < expected.length; row++) totals[expected[row]] += weights[row];
  return Math.log(totals[1]) - Math.log(totals[0]);
}

/** Rows of each class at even steps, each with the weight of those that it stands for. */
function sampleOf(all: Labelled): Labelled {
  const positives = sum(all.expected);
  const steps = [all.rows - positives, positives].map((rows) => Math.ceil(rows / SAMPLE_OF_CLASS));
  const seen = [0, 0];
  const chosen = indices(all.rows).filter(
    (row) => seen[all.expected[row]]++ % steps[all.expected[row]] === 0,
  );
  const weights = Float64Array.from(chosen, (row) => all.weights[row] * steps[all.expected[row]]);
  return { ...selectRows(all, chosen), weights };
}

function solveLogistic(features: Labelled, start: Float64Array): Float64Array {
  const loss = logisticLoss(features.expected, features.weights);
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
