import fc from 'fast-check';
import { expect, it } from 'vitest';
import { assess } from 'wowa-gpu';
import { randomStream } from '../../src/support/random.js';

const area = (roc) =>
  roc
    .slice(1)
    .reduce(
      (total, to, at) =>
        total +
        ((to.falsePositiveRate - roc[at].falsePositiveRate) *
          (to.truePositiveRate + roc[at].truePositiveRate)) /
          2,
      0,
    );

it('gives the threshold and the curves that counting gives', () => {
  const rows = fc.array(fc.tuple(fc.nat(12), fc.nat(1)), {
    minLength: 2,
    maxLength: 40,
    size: 'max',
  });
  const property = fc.property(rows, fc.constantFrom(0, 0.1, 0.5, 1), (pairs, rate) => {
    const scores = pairs.map(([score]) => score);
    const labels = pairs.map(([, label]) => label);
    fc.pre(new Set(labels).size === 2);
    const counted = (value) => {
      const count = (flagged, label) =>
        pairs.filter(([score, own]) => score >= value === flagged && own === label).length;
      const [tp, fp, tn, fn] = [count(true, 1), count(true, 0), count(false, 0), count(false, 1)];
      return {
        value,
        truePositives: tp,
        falsePositives: fp,
        trueNegatives: tn,
        falseNegatives: fn,
        precision: tp / (tp + fp),
        recall: tp / (tp + fn),
        f1: (2 * tp) / (2 * tp + fp + fn),
        falsePositiveRate: fp / (fp + tn),
      };
    };
    const all = [Infinity, ...scores].map(counted);

    const found = assess(scores, labels);
    expect(found.threshold).toEqual(counted(found.threshold.value));
    expect(found.threshold.f1).toBe(Math.max(...all.map(({ f1 }) => f1)));

    const { threshold } = assess(scores, labels, { falsePositiveRate: rate });
    const allowed = all.filter(({ falsePositiveRate }) => falsePositiveRate <= rate);
    expect(threshold).toEqual(counted(threshold.value));
    expect(threshold.falsePositiveRate).toBeLessThanOrEqual(rate);
    expect(threshold.recall).toBe(Math.max(...allowed.map(({ recall }) => recall)));

    expect(area(found.roc)).toBeCloseTo(found.auc, 12);
    let precision = 0;
    found.precisionRecall.forEach(({ threshold: value, ...point }, at, points) => {
      expect(counted(value)).toMatchObject(point);
      precision += (point.recall - (points[at - 1]?.recall ?? 0)) * point.precision;
    });
    expect(precision).toBeCloseTo(found['average-precision'], 12);
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});

it('bounds the points of a large curve', () => {
  const random = randomStream(1);
  const labels = Array.from({ length: 60_000 }, (_, row) => row % 2);
  const { roc, auc } = assess(
    labels.map((label) => label / 3 + random()),
    labels,
  );
  expect(roc.length).toBeLessThanOrEqual(8002);
  expect(area(roc)).toBeCloseTo(auc, 5);
  expect(roc.at(-1)).toMatchObject({ falsePositiveRate: 1, truePositiveRate: 1 });
});

it('gives only the distance for a numeric target, and refuses a threshold there', () => {
  expect(assess([1, 5, 7], [1, 2, 3])).toEqual({ distance: 5, rows: 3 });
  expect(() => assess([1, 5, 7], [1, 2, 3], { falsePositiveRate: 0.1 })).toThrow('two classes');
  expect(() => assess([1, 5], [1])).toThrow('2 scores for 1 targets');
});
