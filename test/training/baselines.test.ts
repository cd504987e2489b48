import { describe, expect, it } from 'vitest';
import { crossValidate } from 'wowa-gpu';
import { toDataset } from '../../src/data/dataset.js';
import { metricNamed } from '../../src/metrics/metric.js';
import { sum } from '../../src/support/arrays.js';
import { normal, randomStream } from '../../src/support/random.js';
import { overFolds, studentQuantile } from '../../src/training/validation/interval.js';
import { fitLinear, fitLogistic } from '../../src/training/validation/regression.js';
import { outcomeOf, verdictOf } from '../../src/training/validation/verdict.js';
import peer from '../fixtures/scikit-learn-folds.json';
import { aucByPairs, mean } from '../support/definitions.js';

const range = (length) => Array.from({ length }, (_, index) => index);
const near = (list, digits) => list.map((value) => expect.closeTo(value, digits));

describe.each(['plain', 'weighted'])('on %s rows, the regression', (name) => {
  const { data, classes, numbers, weights, labels, [name]: wanted } = peer.regression;
  const options = {
    data: data.map((row) => row.map((cell) => cell ?? NaN)),
    weights: name === 'weighted' ? weights : undefined,
    foldLabels: labels,
    // It takes the raw inputs, whatever the model does to them.
    missing: 'zero',
    scale: 'rank',
    backend: 'reference',
    population: 8,
    generations: 1,
    polish: false,
  };

  it("is scikit-learn's logistic one for two classes", async () => {
    const { scores, folds } = await crossValidate({ ...options, expected: classes });
    expect([...scores.regression]).toEqual(near(wanted.logOdds, 5));
    for (const figure of ['auc', 'logLoss', 'brier']) {
      const theirs = wanted.figures.map((fold) => fold[figure]);
      expect(folds.map(({ regression }) => regression[figure])).toEqual(near(theirs, 6));
    }
  });

  it("is scikit-learn's linear one for a numeric target", async () => {
    const { scores } = await crossValidate({ ...options, expected: numbers });
    expect([...scores.regression]).toEqual(near(wanted.fitted, 5));
  });
});

describe('the regression', () => {
  const random = randomStream(1, 'regression');

  it('reaches its optimum on more rows than its Hessian samples', () => {
    // A rare class, a long tail, and two inputs that differ in only a few rows.
    const data = range(20_000).map((row) => {
      const shared = normal(random);
      return [shared, shared + (row % 4001 === 0 ? 1 : 0), Math.exp(3 * normal(random))];
    });
    const labels = data.map(([a, b]) => Number(a !== b || a + normal(random) > 3.3));
    const dataset = toDataset(data, labels);
    const odds = fitLogistic(dataset);
    const errors = odds(dataset).map((margin, row) => labels[row] - 1 / (1 + Math.exp(-margin)));
    expect(sum(errors)).toBeCloseTo(0, 4);
    // There, each coefficient equals its input's product with the errors.
    for (const input of range(3)) {
      const column = data.map((row) => row[input]);
      const centre = mean(column);
      const deviation = Math.sqrt(mean(column.map((value) => (value - centre) ** 2)));
      const [from, to] = odds(toDataset([[0, 0, 0], [0, 0, 0].with(input, deviation)], [0, 0]));
      const product = sum(errors.map((error, row) => (error * (column[row] - centre)) / deviation));
      expect(product).toBeCloseTo(to - from, 3);
    }
  });

  it.each([1e-300, 1e300])('does not depend on units of %d', (unit) => {
    const data = range(40).map(() => [random(), random()]);
    const labels = data.map(([a]) => Number(a > 0.5));
    const fitted = (fit, rows) => [...fit(toDataset(rows, labels))(toDataset(rows, labels))];
    const scaled = data.map(([a, b]) => [a * unit, b]);
    for (const fit of [fitLogistic, fitLinear]) {
      expect(fitted(fit, scaled)).toEqual(near(fitted(fit, data), 9));
    }
  });
});

describe('an interval over folds', () => {
  const even = range(5).map(() => ({ heldOut: 20, training: 80 }));

  it("takes Student's t as SciPy has it", () => {
    expect(range(30).map((at) => studentQuantile(at + 1))).toEqual(near(peer.studentQuantiles, 3));
  });

  it('is widened for the training rows that folds share', () => {
    // The variance is 2.5, and 2.776445 · √(2.5 · (1/5 + 20/80)) is 2.94486.
    expect(Object.values(overFolds([1, 2, 3, 4, 5], even))).toEqual(near([3, 0.05514, 5.94486], 4));
  });

  it('takes no noise from a distance that only follows the size of its fold', () => {
    const sizes = [1, 4, 9].map((heldOut) => ({ heldOut, training: 14 - heldOut }));
    expect(Object.values(overFolds([2, 4, 6], sizes, true))).toEqual(near([4, 4, 4], 12));
  });

  it('seldom tells two equally good regressions apart, and tells a clearly better one', () => {
    const random = randomStream(1, 'coverage');
    const labels = range(100).map((row) => row % 2);
    const heldOutAucs = (signal) => {
      const data = labels.map((label) => [signal * label + normal(random), normal(random)]);
      return range(5).map((fold) => {
        const [training, held] = [false, true].map((side) => {
          const isOnSide = (_, row) => (row % 5 === fold) === side;
          return toDataset(data.filter(isOnSide), labels.filter(isOnSide));
        });
        return aucByPairs([...fitLogistic(training)(held)], [...held.expected]);
      });
    };
    const outcomes = (count, own, other) =>
      range(count).map(() => {
        const [ours, theirs] = [heldOutAucs(own), heldOutAucs(other)];
        const gaps = ours.map((auc, fold) => auc - theirs[fold]);
        return outcomeOf(overFolds(gaps, even), 1, metricNamed('auc'));
      });
    expect(mean(outcomes(200, 0.5, 0.5).map((it) => Number(it !== 'close')))).toBeLessThan(0.05);
    expect(mean(outcomes(30, 3, 0).map((it) => Number(it === 'better')))).toBeGreaterThan(0.8);
  });
});

it.each([
  ['auc', 0.01, 0.02, 'better'],
  ['auc', -0.02, -0.01, 'worse'],
  ['equal-error-rate', 0.01, 0.02, 'worse'],
  ['distance', -0.02, -0.01, 'better'],
  ['auc', -0.01, 0.02, 'close'],
  ['auc', 0, 0, 'close'],
  ['distance', 1e-12, 2e-12, 'close'],
])('a difference in %s from %d to %d is %s', (metric, low, high, outcome) => {
  expect(outcomeOf({ low, high }, 0.9, metricNamed(metric))).toBe(outcome);
});

it('the verdict begins with the regression, and names baselines with one outcome together', () => {
  const differences = [
    { baseline: 'regression', title: 'logistic regression', outcome: 'close' },
    { baseline: 'plainMean', title: 'plain mean', outcome: 'better' },
    { baseline: 'bestInput', title: 'best single input', outcome: 'better' },
  ];
  expect(verdictOf(differences)).toBe(
    'the model is too close to logistic regression to tell, and better than the plain mean and the best single input',
  );
});
