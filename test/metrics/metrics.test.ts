import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { describeMetric, InputError } from 'wowa-gpu';
import { defaultMetric, measureAll, measurer, metricNamed } from '../../src/metrics/metric.js';
import { aucByPairs, averagePrecisionByDefinition } from '../support/definitions.js';

const measure = (metric, scores, expected) =>
  measurer(metricNamed(metric), { expected: Float64Array.from(expected) })(
    Float64Array.from(scores),
  );

// Few distinct scores make ties common. 0 and -0 are one score.
const score = fc.oneof(fc.constantFrom(-1, -0, 0, 0.5, 1), fc.double({ noNaN: true }));
const rankings = fc
  .array(fc.tuple(score, fc.constantFrom(0, 1)), { minLength: 2, maxLength: 60, size: 'max' })
  .map((rows) => ({ scores: rows.map((row) => row[0]), labels: rows.map((row) => row[1]) }))
  .filter(({ labels }) => labels.includes(0) && labels.includes(1));
const forAll = (check) => fc.assert(fc.property(rankings, check), { seed: 1, numRuns: 1000 });

describe('the ranking metrics', () => {
  // From roc_auc_score and average_precision_score of scikit-learn 1.2.1.
  it.each([
    [[0.5, 0.9, 0.5], [0, 1, 1], 0.75, 0.8333333333333333],
    [[0.1, 0.4, 0.35, 0.8], [0, 0, 1, 1], 0.75, 0.8333333333333333],
    [[0.3, 0.3, 0.3, 0.3, 0.3], [1, 0, 0, 1, 0], 0.5, 0.4],
    [[0.9, 0.8, 0.7, 0.2, 0.1], [0, 0, 0, 1, 1], 0, 0.325],
    [
      [2, 2, 1, 1, 1, 0, 0, -1, -1, 3],
      [1, 0, 1, 1, 0, 0, 1, 0, 0, 0],
      0.5833333333333334,
      0.4583333333333333,
    ],
    [
      [0.7, 0.7, 0.7, 0.2, 0.9, 0.2, 0.4],
      [1, 1, 0, 0, 1, 1, 0],
      0.7083333333333333,
      0.7678571428571428,
    ],
  ])('agree with scikit-learn on %j', (scores, labels, auc, averagePrecision) => {
    expect(measure('auc', scores, labels)).toBeCloseTo(auc, 14);
    expect(measure('average-precision', scores, labels)).toBeCloseTo(averagePrecision, 14);
  });

  it('give the AUC that counting every pair gives', () => {
    forAll(({ scores, labels }) => {
      expect(measure('auc', scores, labels)).toBe(aucByPairs(scores, labels));
    });
  });

  it('give the average precision of its definition', () => {
    forAll(({ scores, labels }) => {
      const defined = averagePrecisionByDefinition(scores, labels);
      expect(measure('average-precision', scores, labels)).toBeCloseTo(defined, 13);
    });
  });

  it('count more pairs than 32 bits hold, exactly', () => {
    const each = 100_000;
    const scores = Array.from({ length: 2 * each }, (_, row) => row);
    const labels = scores.map((row) => row % 2);
    // The k-th positive lies above k negatives.
    expect(measure('auc', scores, labels)).toBe((each + 1) / (2 * each));
  });

  it('tell apart scores that differ in the last bit', () => {
    expect(measure('auc', [1, 1 + Number.EPSILON], [0, 1])).toBe(1);
    expect(measure('average-precision', [1, 1 + Number.EPSILON], [0, 1])).toBe(1);
  });

  it('take the larger target as the positive class', () => {
    expect(measure('auc', [0.1, 0.2, 0.9], [-7, -7, -2])).toBe(1);
    expect(measure('auc', [0.1, 0.2, 0.9], [2, 2, 1])).toBe(0);
  });

  it.each(['auc', 'average-precision'])('refuse %s without two classes', (metric) => {
    expect(() => measure(metric, [1, 2], [1, 1])).toThrow(
      new InputError(`The metric ${metric} needs two classes, but every target is 1.`),
    );
    expect(() => measure(metric, [1, 2, 3], [0, 1, 0.5])).toThrow(/include 0, 1, 0.5.*distance/);
  });

  it.each([0, 1])('refuse a NaN score in class %i', (label) => {
    expect(() => measure('auc', [0.2, NaN, 0.4], [0, label, 1])).toThrow(/NaN/);
  });
});

describe('distance', () => {
  it('is the length of the errors, not their mean', () => {
    expect(measure('distance', [4, -3, 5], [1, 1, 5])).toBe(5);
    expect(measure('distance', [0.1, 0.7], [0.1, 0.7])).toBe(0);
  });
});

describe('the choice of metrics', () => {
  it('defaults to AUC for exactly two classes', () => {
    expect(
      [
        [3, 3],
        [3, 5, 3],
        [3, 5, 4],
      ].map((expected) => defaultMetric({ expected }).name),
    ).toEqual(['distance', 'auc', 'distance']);
  });

  it('holds the ranking metrics only for two classes', () => {
    const scores = Float64Array.of(0, 3, 5);
    expect(measureAll(scores, { expected: Float64Array.of(0, 0, 1) })).toEqual({
      distance: 5,
      auc: 1,
      'average-precision': 1,
    });
    expect(measureAll(scores, { expected: Float64Array.of(0, 3, 4) })).toEqual({ distance: 1 });
  });
});

it.each(['nope', 'recall', 'recall@2', undefined, 3])(
  'refuses to describe the metric %j',
  (name) => {
    expect(() => describeMetric(name)).toThrow(InputError);
    expect(() => describeMetric(name)).toThrow('Choose one of auc, ');
  },
);
