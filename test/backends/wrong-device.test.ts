// A real adapter whose kernels are spoiled, in the ways of drivers that have been seen to fail.
import { afterEach, describe, expect, it, vi } from 'vitest';
import { compareBackends, createEvaluator, crossValidate, train } from 'wowa-gpu';
import { detectors, resultLists } from '../../bench/synthetic.js';
import { describeAdapter, findAdapter } from '../../src/backends/gpu/adapter.js';
import { PopulationScorer } from '../../src/backends/gpu/scorer.js';
import { presentAsHardware, rewriteShaders, withDirtyMemory } from '../support/drivers.js';
import { checkSoundDevice } from '../support/hard-problems.js';
import { rowsOf, WGSL_MODEL } from '../support/models.js';
import { timeless } from '../support/runs.js';

afterEach(() => vi.restoreAllMocks());

const rows = detectors({ rows: 600, inputs: 4 });
const lists = resultLists({ rows: 600, inputs: 4, positives: 0.2, length: 40 });
const { values: _values, ...CUSTOM } = WGSL_MODEL;
const WRONG = /^The GPU ".+" computes wrongly\. For the .+ bug report .+"wowa compare"/;

const swap = (from, to) => (code) => code.replace(from, to);
const losesUpdates = swap(
  'atomicAdd(&tallies[tally[lane]], weights[lane])',
  'atomicStore(&tallies[tally[lane]], weights[lane])',
);
const dropsPartials = swap(
  'total = add(total, partials[',
  'if (at % 8u == 1u) { continue; } total = add(total, partials[',
);

describe('gpu refuses, as it opens,', () => {
  it.each([
    ['lost atomic updates', losesUpdates, {}],
    [
      'ties that are missed, where most rows tie',
      swap('(sorted == scores)', 'vec4(false)'),
      rowsOf([0, 1], 600, 3),
    ],
    ['lost updates for rules', losesUpdates, { model: 'rules', metric: 'equal-error-rate' }],
    ['the same for a model in WGSL', losesUpdates, { model: CUSTOM, metric: 'partial-auc@0.2' }],
    [
      'memory that is not cleared',
      (code) => withDirtyMemory(code).replace('atomicStore(&credits[word], 0u);', ''),
      { metric: 'recall@0.1' },
    ],
    [
      'a dropped barrier',
      swap(/workgroupBarrier\(\);(?=\s*if \(thread < SQUADS)/, ''),
      { metric: 'average-precision' },
    ],
    [
      'a dropped load',
      swap('workgroupUniformLoad(&board[0])', '0u * workgroupUniformLoad(&board[0])'),
      // Beside one far row of each class, all others crowd into one bucket.
      { data: rows.data.with(0, 1e4).with(4, 1e4) },
    ],
    ['a quantifier that is 5% off', swap('2 * lead +', '2.1 * lead +'), { metric: 'distance' }],
    ['a wrong operator', swap('value = a - b', 'value = b - a'), { model: 'tree' }],
    ['a sum that skips terms', dropsPartials, { model: 'tree', metric: 'distance' }],
    ['a top that misses rows', swap('if (any(scores >=', 'if (all(scores >='), lists],
    [
      'ties beyond the top that are lost',
      swap('beyond += select(', '_ = select('),
      { ...lists, model: 'rules', metric: 'mrr@10' },
    ],
    ['results that never come', swap('job.stamp << 16u', '0u'), {}],
  ])('%s', async (_, spoil, options) => {
    const changed = await rewriteShaders(spoil);
    const error = await createEvaluator({ ...rows, ...options, backend: 'gpu' }).catch((it) => it);
    expect(changed()).toBeGreaterThan(0);
    expect(error.message).toMatch(WRONG);
    expect(error.message).toContain(describeAdapter(await findAdapter()).name);
  });

  it('but compareBackends shows the error', async () => {
    await rewriteShaders(losesUpdates);
    const { gpu } = await compareBackends({ ...rows, population: 8, seed: 1 });
    expect(gpu.largestError).toBeGreaterThan(0.01);
  });
});

describe('a run', () => {
  /** So many generations make `auto` take the GPU. */
  const run = { ...rows, seed: 1, population: 200, generations: 1e6, patience: 2, polish: false };

  /** A race that goes wrong once, in a call on `population` individuals, and gives one a perfect AUC. */
  function flatterOnce(when = (scorer, count) => count === run.population) {
    const score = Reflect.get(PopulationScorer.prototype, 'score');
    let struck = false;
    vi.spyOn(PopulationScorer.prototype, 'score').mockImplementation(async function (...given) {
      const fitness = await score.apply(this, given);
      if (!struck && (struck = when(this, fitness.length))) fitness[0] = 1;
      return fitness;
    });
  }

  const FAULTS = {
    'from the start': () => rewriteShaders(losesUpdates),
    'only in large batches': () =>
      rewriteShaders(
        swap(
          '  let bandBottom = openRows(individual,',
          '  let bandBottom = openRows(individual % 64u,',
        ),
      ),
    once: flatterOnce,
  };

  async function withNotices(call, options) {
    const notices = [];
    const result = await call({ ...run, ...options, onNotice: (text) => notices.push(text) });
    return { result, told: notices.filter((text) => WRONG.test(text)) };
  }

  describe.each(Object.keys(FAULTS))('on a GPU that is wrong %s', (fault) => {
    it('fails on gpu, and gives no model', async () => {
      await FAULTS[fault]();
      const error = await train({ ...run, backend: 'gpu' }).catch((it) => it);
      expect(error.message).toMatch(WRONG);
      expect(error.model).toBeUndefined();
    });

    it('says so on auto, and gives what cpu gives', async () => {
      await presentAsHardware();
      await FAULTS[fault]();
      const { result, told } = await withNotices(train);
      expect(told).toEqual([expect.stringMatching(/The cpu backend does the work/)]);
      expect(timeless(result)).toEqual(timeless(await train({ ...run, backend: 'cpu' })));
    });
  });

  it('checks the kernels of each objective', async () => {
    await presentAsHardware();
    await rewriteShaders(swap('2u * NEGATIVES -', 'NEGATIVES * 3u / 2u -'));
    const { result, told } = await withNotices(train, { metric: ['average-precision', 'auc'] });
    expect(told).toEqual([expect.stringContaining('For the auc')]);
    expect(result.backend).toBe('cpu');
  });

  it('checks each fold', async () => {
    await presentAsHardware();
    const scorers = new Set();
    flatterOnce((scorer, count) => scorers.add(scorer).size === 2 && count === run.population);
    const { result, told } = await withNotices(crossValidate, {
      ...detectors({ rows: 1200, inputs: 4 }),
      folds: 2,
    });
    expect(told).toHaveLength(1);
    expect(result.folds.map(({ backend }) => backend)).toEqual(['gpu', 'cpu']);
  });

  it('checks the stage on all rows that follows a sample', async () => {
    const scorers = new Set();
    flatterOnce((scorer, count) => scorers.add(scorer).size === 2 && count > 32);
    await expect(train({ ...run, backend: 'gpu', sample: 200 })).rejects.toThrow('on 600 rows');
  });

  it('gives no model of a wrong GPU when it is stopped', async () => {
    await presentAsHardware();
    flatterOnce();
    const stopper = new AbortController();
    const stopping = { signal: stopper.signal, onGeneration: () => stopper.abort() };
    await expect(train({ ...run, ...stopping })).rejects.toThrow(WRONG);
  });

  it('fails on auto if its model is in WGSL, which no other backend runs', async () => {
    await rewriteShaders(losesUpdates);
    await expect(train({ ...run, model: CUSTOM })).rejects.toThrow(WRONG);
  });
});

it('a sound device passes on hard problems', async () => {
  const results = [];
  for (let seed = 0; seed < 7; seed++) results.push(await checkSoundDevice(seed, 8));
  expect(results.flatMap(({ refusals }) => refusals)).toEqual([]);
});
