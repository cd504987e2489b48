// Each metric of the table as an objective.
import { describe, expect, it } from 'vitest';
import { assess, compareBackends, crossValidate, describeMetric, train } from 'wowa-gpu';
import { detectors } from '../../bench/synthetic.js';
import { METRICS } from '../support/backends.js';

const sample = detectors({ rows: 625, inputs: 3, positives: 0.2 });
const weights = sample.expected.map((_, row) => 0.25 + (row % 7) / 3);
const QUICK = { ...sample, population: 32, generations: 6, seed: 1, backend: 'cpu' };

describe.each(METRICS)('%s', (metric) => {
  const sign = describeMetric(metric).direction === 'maximise' ? 1 : -1;
  const measure = (scores) =>
    assess(scores, sample.expected, { metrics: [metric], weights })[metric];

  it('is improved by training, and reported as the saved model gives it', async () => {
    const { model, fitness } = await train({ ...QUICK, metric, weights });
    expect(fitness).toBe(measure(model.predict(sample.data)));
    for (let input = 0; input < 3; input++) {
      const alone = measure(sample.data.filter((_, at) => at % 3 === input));
      expect(sign * fitness).toBeGreaterThan(sign * alone);
    }
  });

  it('has a front against size, on which a smaller model is worse', async () => {
    const { front } = await train({ ...QUICK, metric: [metric, 'size'], weights });
    expect(front.length).toBeGreaterThan(1);
    const merits = front.map(({ model }) => sign * measure(model.predict(sample.data)));
    expect(front.map(({ fitness }) => sign * fitness[metric])).toEqual(merits);
    expect(merits).toEqual(merits.toSorted((a, b) => b - a));
  });

  it('is measured on held-out rows', async () => {
    const { folds, scores } = await crossValidate({ ...QUICK, metric, weights, folds: 2 });
    const pick = (values) => folds[0].rows.map((row) => values[row]);
    const options = { metrics: [metric], weights: pick(weights) };
    expect(folds[0][metric]).toBe(
      assess(pick(scores.model), pick(sample.expected), options)[metric],
    );
  });
});

it('compares the backends on a metric with a rate', async () => {
  const options = { ...sample, weights, metric: 'partial-auc@5%', population: 16, seed: 1 };
  const { metric, gpu, cpu } = await compareBackends(options);
  expect(metric).toBe('partial-auc@0.05');
  expect(Math.max(gpu.largestError, cpu.largestError)).toBeLessThan(1e-4);
});
