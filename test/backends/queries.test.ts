// The kernels of the metrics by query.
import { readFileSync } from 'node:fs';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { assess, compareBackends, createEvaluator, train } from 'wowa-gpu';
import { randomGenomes, resultLists } from '../../bench/synthetic.js';
import { Recorder } from '../../src/backends/gpu/device/recorder.js';
import { below, randomStream } from '../../src/support/random.js';
import { expectAgreement, forced, scoreWith } from '../support/backends.js';
import { presentAsHardware } from '../support/drivers.js';
import { bred, expectSameFitness, fitnessOn, WGSL_MODEL } from '../support/models.js';

afterEach(() => vi.restoreAllMocks());

const HARDWARE = { shape: { software: false } };
const TARGETS = [
  ['cpu', 'cpu', {}],
  ['gpu', 'gpu', {}],
  ['gpu, shaped for hardware', 'gpu', HARDWARE],
];

/** With one input, every individual's scores are that input, so no rounding can reorder them. */
const ALONE = Float32Array.of(1, 1, 1, 1, 1, 1);

/** Lists of every length up to past each kernel's steps, in orders and with ties that strain them. */
function awkwardLists() {
  const random = randomStream(1, 'lists');
  const patterns = [
    () => below(2 ** 20, random),
    () => below(12, random) - 6,
    () => 3,
    (row) => row,
    (row) => -row,
    // The high scores all fall into a few of the cpu kernel's groups.
    (row) => (row % 16 < 8 ? 2 ** 20 : 0) + below(2 ** 10, random),
    (row) => (row % 97 === 0 ? row : 0),
  ];
  const lengths = [1, 2, 3, 4, 5, 9, 10, 11, 16, 31, 32, 33, 48, 65, 257, 700];
  const rows = [
    ...lengths.flatMap((length) => patterns.map((it) => [length, it])),
    [9000, patterns[1]],
    [9000, patterns[5]],
  ].flatMap(([length, scoreAt], query) => {
    const share = [0, 0.03, 0.3, 1][below(4, random)] || (length > 1000 ? 0.5 : 0);
    return Array.from({ length }, (_, row) => ({
      query,
      score: scoreAt(row),
      grade: random() < share ? 1 + below(3, random) : 0,
    }));
  });
  return {
    data: Float64Array.from(rows, ({ score }) => score),
    expected: rows.map(({ grade }) => grade),
    queries: rows.map(({ query }) => query),
  };
}

describe.each(TARGETS)('%s', (_, backend, overrides) => {
  const awkward = awkwardLists();

  it.each(['ndcg@1', 'ndcg@10', 'ndcg@45', 'ndcg@1000', 'mrr@3', 'mrr@100'])(
    'gives the exact %s of awkward lists',
    async (metric) => {
      const { data, expected, queries } = awkward;
      const truth = assess(data, expected, { queries, metrics: [metric] })[metric];
      const found = await scoreWith(forced(backend, { ...awkward, metric }, overrides), ALONE);
      for (const value of found) expect(Math.abs(value - truth)).toBeLessThan(1e-6);
    },
  );

  it.each([
    ['a table', { inputs: 3, length: 300, steps: 8 }, 'ndcg@10'],
    ['a table of short lists', { inputs: 6, length: 7 }, 'mrr@10'],
    ['wide rows', { inputs: 24, length: 50 }, 'ndcg@10'],
  ])('agrees with f64 for WOWA on %s', async (_, shape, metric) => {
    const options = { ...resultLists({ rows: 1500, positives: 0.1, ...shape }), metric };
    await expectAgreement(
      forced(backend, options, overrides),
      options,
      randomGenomes(37, shape.inputs),
    );
  });
});

describe.each(['cpu', 'gpu'])('%s', (backend) => {
  const lines = readFileSync('test/fixtures/scikit-learn-ndcg.jsonl', 'utf8').trim().split('\n');
  const lists = resultLists({ rows: 900, inputs: 4, positives: 0.2, length: 60, steps: 16 });

  it("gives scikit-learn's nDCG", async () => {
    for (const { scores, grades, queries, measures } of lines.map((line) => JSON.parse(line))) {
      const options = { data: Float64Array.from(scores), expected: grades, queries };
      const [found] = await fitnessOn(backend, options, ALONE);
      expect(found).toBeCloseTo(measures['ndcg@10'], 6);
    }
  });

  it.each([
    ['rules', {}, 'ndcg@10'],
    ['rules', {}, 'mrr@10'],
    // These operators round nothing, so f32 has the ties of f64.
    ['tree', { operators: ['min', 'max'] }, 'ndcg@5'],
  ])('agrees with f64 for %s (%#)', async (kind, settings, metric) => {
    const model = { kind, ...settings };
    const data = lists.data.map((value, at) => (Math.floor(at / 4) % 11 === 0 ? NaN : value));
    const options = { ...lists, data, model, metric };
    const { genomes } = bred(model, lists, 40, 3);
    const truths = await fitnessOn('reference', options, genomes);
    expectSameFitness(metric, await fitnessOn(backend, options, genomes), truths);
  });

  it.each(['ndcg@10', 'mrr@10'])('gives %s as 0 where nothing is relevant', async (metric) => {
    const options = {
      data: Float64Array.of(1, 2, 3),
      expected: [0, 0, 0],
      queries: [1, 1, 2],
      metric,
    };
    expect([...(await fitnessOn(backend, options, ALONE))]).toEqual([0, 0, 0]);
  });
});

describe('gpu', () => {
  const lists = resultLists({ rows: 1200, inputs: 4, positives: 0.1, length: 300 });

  it('trains a model in WGSL', async () => {
    const { values: _values, ...model } = WGSL_MODEL;
    const result = await train({ ...lists, model, population: 32, generations: 3, seed: 1 });
    const scores = await result.model.predictAsync(lists.data);
    expect(result.fitness).toBe(
      assess(scores, lists.expected, { queries: lists.queries })['ndcg@10'],
    );
  });

  it('is compared with the other backends', async () => {
    const { metric, gpu, cpu } = await compareBackends({ ...lists, population: 16, seed: 1 });
    expect(metric).toBe('ndcg@10');
    expect(Math.max(gpu.largestError, cpu.largestError)).toBeLessThan(1e-4);
  });

  it('gives the same bits in small batches, dispatches and submits', async () => {
    const options = { ...lists, metric: 'ndcg@30' };
    const small = { tileBytes: 2 ** 15, workgroupsPerDispatch: 1, workPerSubmit: 1e5 };
    const [whole, cut] = await Promise.all(
      [{}, small].map((shape) =>
        scoreWith(
          forced('gpu', options, { shape: { ...HARDWARE.shape, ...shape } }),
          randomGenomes(45, 4),
        ),
      ),
    );
    expect(cut).toEqual(whole);
  });

  it.each([
    [1000, 10],
    [1000, 1000],
    [30_000, 100],
    [30_000, 10_000],
  ])('fills hardware with %i rows in lists of %i', async (rows, length) => {
    await presentAsHardware();
    const shape = { rows, inputs: 4, positives: 0.2, length };
    const evaluator = await createEvaluator({ ...resultLists(shape), backend: 'gpu' });
    const dispatch = vi.spyOn(Recorder.prototype, 'dispatch');
    await scoreWith(evaluator, randomGenomes(256, 4));
    // Those that score the rows and rank them.
    const costOf = ([, { tasks, work }]) => tasks * work;
    const main = dispatch.mock.calls.toSorted((a, b) => costOf(b) - costOf(a)).slice(0, 2);
    for (const [{ tasksPerWorkgroup }, { tasks, work }] of main) {
      const inOneSubmit = Math.min(tasks, dispatch.mock.contexts[0].shape.workPerSubmit / work);
      expect(inOneSubmit / tasksPerWorkgroup).toBeGreaterThanOrEqual(64);
    }
  });
});
