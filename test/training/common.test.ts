// What holds for every kind of model under every metric. A new entry of either table is tested here.
import { describe, expect, it } from 'vitest';
import { assess, describeModel, modelFromJson, train } from 'wowa-gpu';
import { detectors } from '../../bench/synthetic.js';
import { everyMetric } from '../../src/metrics/metric.js';
import { kindOf, MODEL_KINDS } from '../../src/models/kinds.js';
import { timeless } from '../support/runs.js';

const rows = detectors({ rows: 90, inputs: 3 });
const weights = Array.from(rows.expected, (_, row) => (row % 4) / 2);
const CODE = {
  wgsl: `fn score(genes: array<f32, GENES>, row: array<f32, INPUTS>) -> f32 {
    return genes[0] * row[0] + genes[1] * row[1];
  }`,
  genes: 2,
  min: -1,
  max: 1,
};

describe.each(MODEL_KINDS)('a model of the kind %s', (kind) => {
  const model = { kind, ...(kindOf({ kind }).code && CODE) };
  // Every other metric also has row weights and `auto`.
  const cases = everyMetric().map(({ name }, at) => [
    name,
    at % 2 === 0 ? {} : { weights, auto: true },
  ]);

  it.each(cases)(
    'resumes to the same result, and scores so from its file, for %s',
    async (metric, more) => {
      const checkpoints = [];
      const search = {
        seed: 1,
        population: 24,
        generations: 3,
        polish: false,
        checkpointSeconds: 0,
      };
      const onCheckpoint = (bytes) => checkpoints.push(bytes);
      const result = await train({ ...rows, ...more, ...search, model, metric, onCheckpoint });
      const resumed = await train({ ...rows, weights: more.weights, resume: checkpoints[0] });
      expect(timeless(resumed)).toEqual(timeless(result));

      const file = JSON.parse(JSON.stringify(result.model));
      expect(file.version).toBe(more.auto || kind !== 'wowa' ? 3 : 1);
      const loaded = modelFromJson(file);
      const scores = await loaded.predictAsync(rows.data);
      const measured = assess(scores, rows.expected, { weights: more.weights, metrics: [metric] });
      expect(measured[metric]).toBe(result.fitness);
      expect(describeModel(loaded)).toEqual(describeModel(result.model));
    },
  );
});
