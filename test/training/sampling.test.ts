import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { crossValidate, train } from 'wowa-gpu';
import { detectors } from '../../bench/synthetic.js';
import { toDataset } from '../../src/data/dataset.js';
import { thinRows } from '../../src/data/thin.js';
import { measurer, metricNamed } from '../../src/metrics/metric.js';
import { decodeCheckpoint, encodeCheckpoint } from '../../src/training/checkpoint/file.js';
import { sampleSizeFor } from '../../src/training/search/sampling.js';
import { sum } from '../../src/support/arrays.js';
import { randomStream } from '../../src/support/random.js';
import { timeless } from '../support/runs.js';

const rows = detectors({ rows: 4000, inputs: 3, positives: 0.3 });
const base = { ...rows, backend: 'cpu', threads: 1, seed: 1, population: 32, generations: 20 };
const large = detectors({ rows: 130_000, inputs: 2, positives: 0.002 });
const firstLine = (checkpoint) => new TextDecoder().decode(checkpoint.subarray(0, 21));

describe('a sample', () => {
  const dataset = toDataset(large.data, large.expected);
  const weightOf = ({ expected, weights }, label) =>
    sum(weights.filter((_, row) => expected[row] === label));

  test('keeps a rare class whole, and the weight of each class', () => {
    const sample = thinRows(dataset, 5000, randomStream(1));
    expect(sample.rows / 5000).toBeCloseTo(1, 1);
    expect([sum(sample.expected), weightOf(sample, 1)]).toEqual([260, 260]);
    expect(weightOf(sample, 0) / 129_740).toBeCloseTo(1, 1);
  });

  test('keeps a heavy row as it is', () => {
    const weights = large.expected.map((_, row) => (row === 7 ? 50_000 : 1));
    const sample = thinRows({ ...dataset, weights }, 5000, randomStream(1));
    expect(sample.weights).toContain(50_000);
    expect(weightOf(sample, 0) / 179_739).toBeCloseTo(1, 1);
  });

  test('is taken unasked only where it repays', () => {
    const size = (objectives, { data, expected } = large) =>
      sampleSizeFor({ model: { kind: 'wowa' }, dataset: toDataset(data, expected) }, objectives);
    expect(size(['auc'])).toBe(16_000);
    expect(size(['recall@0.02'])).toBe(30_000);
    expect(size(['auc'], detectors({ rows: 130_000, inputs: 2, positives: 0.1 }))).toBe(26_000);
    expect(size(['recall@0.001'])).toBeUndefined();
    expect(size(['distance'])).toBeUndefined();
    expect(size(['auc'], detectors({ rows: 100_000, inputs: 2 }))).toBeUndefined();
    expect(size(['auc'], detectors({ rows: 130_000, inputs: 2, steps: 50 }))).toBeUndefined();
  });
});

test('the later stages close most of the gap between a sample and all rows', async () => {
  const full = await train({ ...base, generations: 60 });
  let onSample;
  const onGeneration = ({ model }) => (onSample = model());
  const { fitness } = await train({ ...base, generations: 60, sample: 200, onGeneration });
  const auc = measurer(metricNamed('auc'), rows);
  const gap = full.fitness - auc(onSample.predict(rows.data));
  expect(gap).toBeGreaterThan(1e-3);
  expect(full.fitness - fitness).toBeLessThan(gap / 4);
});

test.each([
  { metric: 'distance' },
  { metric: 'average-precision', weights: rows.expected.map((_, row) => 1 + (row % 4)) },
  { metric: 'partial-auc@0.2', polish: false },
  { metric: ['auc', 'distance'] },
  { model: 'tree' },
  { model: 'rules', islands: 2 },
])('the fitness is that of all rows, and a resumed run is the same: %#', async (options) => {
  const checkpoints = [];
  const onCheckpoint = (bytes) => checkpoints.push(bytes);
  const given = { ...base, ...options, generations: 6, sample: 500 };
  const result = await train({ ...given, onCheckpoint, checkpointSeconds: 0 });
  const { expected, weights } = given;
  const measure = measurer(metricNamed(result.metric), { expected, weights });
  expect(result.fitness).toBeCloseTo(measure(result.model.predict(rows.data)), 12);
  expect(firstLine(checkpoints[2])).toBe('wowa-gpu/checkpoint 2');
  const resumed = await train({ ...rows, weights, resume: checkpoints[2] });
  expect(timeless(resumed)).toEqual(timeless(result));
});

test('a model to start from is never lost to the sample', async () => {
  const full = await train(base);
  const { fitness } = await train({ ...base, from: full.model, sample: 100, polish: false });
  expect(fitness).toBeGreaterThan(full.fitness - 1e-6);
});

test('each fold takes its sample from its own training rows', async () => {
  const options = { ...base, folds: 2, generations: 4, sample: 300 };
  const [fold] = (await crossValidate(options)).folds;
  const heldOut = new Set(fold.rows);
  const data = rows.data.map((value, at) => (heldOut.has(Math.floor(at / 3)) ? 1 - value : value));
  const [again] = (await crossValidate({ ...options, data })).folds;
  expect(again.model.toJSON()).toEqual(fold.model.toJSON());
});

test('a run of the first release goes on with all rows, however many', async () => {
  const checkpoints = [];
  const onCheckpoint = (bytes) => checkpoints.push(bytes);
  const options = { ...base, ...large, population: 8, generations: 3, polish: false };
  const result = await train({ ...options, sample: false, onCheckpoint });
  expect(firstLine(checkpoints[0])).toBe('wowa-gpu/checkpoint 1');
  const { defaults: _defaults, ...saved } = await decodeCheckpoint(checkpoints[0]);
  delete saved.options.sample;
  const resumed = await train({ ...large, resume: await encodeCheckpoint(saved) });
  expect(timeless(resumed)).toEqual(timeless(result));
});

// Every later release must open this file. Never write it again.
test('the kept checkpoint of version 2 resumes', async () => {
  const data = Array.from({ length: 600 }, (_, row) =>
    [row % 7, row % 11, row % 13].map((x) => x / 16),
  );
  const expected = data.map(([a, b]) => (3 * a + b) / 4);
  const heard = [];
  const notices = [];
  const { fitness } = await train({
    data,
    expected,
    resume: readFileSync('test/fixtures/checkpoint-v2.bin'),
    onGeneration: ({ generation }) => heard.push(generation),
    onNotice: (notice) => notices.push(notice),
  });
  expect(heard).toEqual([6, 7, 8]);
  expect(notices).toContainEqual(expect.stringContaining('about 150 of the 600 rows'));
  expect(fitness).toBeLessThan(0.2);
});
