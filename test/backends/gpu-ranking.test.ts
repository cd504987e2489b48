// Each way that the gpu backend ranks. The scores are whole numbers, which f32 holds exactly, so a
// single misplaced row shows.
import { afterEach, describe, expect, it, vi } from 'vitest';
import { measurer, metricNamed } from '../../src/metrics/metric.js';
import { below, randomStream } from '../../src/support/random.js';
import { forced, scoreWith } from '../support/backends.js';
import { rewriteShaders, THREAD_ORDERS, withDirtyMemory } from '../support/drivers.js';

/** Each is one input, which one individual takes as its score. */
const SPREADS = [
  (random) => below(2 ** 20, random),
  (random) => below(7, random),
  () => 5,
  (random, row) => (row % 1000 === 1 ? -(2 ** 23) : below(3000, random)),
  (random) => 2 ** below(20, random) + below(3, random),
  (_, row) => row,
  (_, row) => -row,
  (random, _, label) => 1000 * label + below(1000, random),
];
const INPUTS = SPREADS.length;

function sampleOf(rows, positives) {
  const random = randomStream(rows, 'spreads');
  const expected = Float64Array.from({ length: rows }, () => Number(random() < positives));
  const data = Array.from(expected, (label, row) => SPREADS.map((of) => of(random, row, label)));
  return { data, expected, weights: expected.map(() => 1 + below(50_000, random)) };
}

/** Equal `w`, and all of `p` on one input. */
const GENOMES = Float32Array.from({ length: 2 * INPUTS * INPUTS }, (_, at) => {
  const [individual, gene] = [Math.floor(at / (2 * INPUTS)), at % (2 * INPUTS)];
  return Number(gene < INPUTS || gene === INPUTS + individual);
});

const HARDWARE = { software: false };
const DEFAULT_LIMITS = { software: false, workgroupBytes: 2 ** 14 };

const WAYS = [
  ['in one thread', 'partial-auc@0.3', 4000, 0.03, { software: true }],
  ['in one workgroup', 'average-precision', 2000, 0.5, { software: true }],
  ['in bands', 'recall@0.2', 12_000, 0.6, { software: true }],
  ['as it scores', 'equal-error-rate', 3000, 0.7, HARDWARE],
  ['piece by piece', 'auc', 3400, 0.5, DEFAULT_LIMITS],
  ['in bands, as it scores', 'auc', 9000, 0.55, DEFAULT_LIMITS],
  // Less memory than any device has, so that few rows make too few samples for their bands.
  ['in bands that overflow', 'auc', 40_000, 0.5, { software: true, workgroupBytes: 2 ** 11 }],
];

async function expectExact(_, metric, rows, positives, shape) {
  const { data, expected, weights } = sampleOf(rows, positives);
  const evaluator = forced('gpu', { data, expected, weights, metric }, { shape });
  const found = await scoreWith(evaluator, GENOMES);
  const measure = measurer(metricNamed(metric), { expected, weights });
  // Only AUC and recall are whole numbers throughout. The others take a ratio in f32.
  const digits = /^(auc|recall)/.test(metric) ? 12 : 6;
  SPREADS.forEach((_spread, input) => {
    const truth = measure(Float64Array.from(data, (row) => row[input]));
    expect(found[input], `spread ${input}`).toBeCloseTo(truth, digits);
  });
}

afterEach(() => vi.restoreAllMocks());

describe('the gpu backend ranks ties, outliers and sorted rows exactly', () => {
  it.each(WAYS)('%s, for %s', expectExact);

  describe.each(Object.keys(THREAD_ORDERS))('in dirty memory, with the threads %s', (order) => {
    it.each(WAYS.slice(1))('%s, for %s', async (...way) => {
      const changed = await rewriteShaders((code) => THREAD_ORDERS[order](withDirtyMemory(code)));
      await expectExact(...way);
      expect(changed()).toBeGreaterThan(0);
    });
  });
});

describe('those tests fail', () => {
  it.each(Object.keys(THREAD_ORDERS))('without a barrier, with the threads %s', async (order) => {
    await rewriteShaders((code) =>
      THREAD_ORDERS[order](code).replace(
        /workgroupBarrier\(\);(?=\s*\/\/ Each thread adds up)/,
        '',
      ),
    );
    await expect(expectExact(...WAYS[1])).rejects.toThrow('spread');
  });

  it('if a kernel leaves the clearing of its memory to the driver', async () => {
    await rewriteShaders((code) =>
      withDirtyMemory(code).replace('atomicStore(&aboveBand[word], 0u);', ''),
    );
    await expect(expectExact(...WAYS[1])).rejects.toThrow('spread');
  });
});

it('notices a band whose rows were not all ranked', async () => {
  await rewriteShaders((code) => code.replace('4u * SHARERS', '8u * SHARERS'));
  const shape = { software: true, workgroupBytes: 2 ** 11 };
  const evaluator = forced('gpu', { ...sampleOf(1200, 0.5), metric: 'auc' }, { shape });
  await expect(scoreWith(evaluator, GENOMES)).rejects.toThrow('dropped work');
});

it('takes buffers in proportion to the population', async () => {
  const options = { ...sampleOf(300, 0.5), metric: 'auc' };
  const evaluator = await forced('gpu', options, { shape: HARDWARE });
  const { device } = evaluator;
  const createBuffer = device.createBuffer.bind(device);
  let bytes = 0;
  device.createBuffer = (descriptor) => ((bytes += descriptor.size), createBuffer(descriptor));
  const few = await evaluator.evaluate(GENOMES.subarray(0, 4 * INPUTS));
  expect(bytes).toBeGreaterThan(0);
  expect(bytes).toBeLessThan(100_000);
  // Larger buffers replace those, and the kernels have to follow.
  expect((await scoreWith(evaluator, GENOMES)).subarray(0, 2)).toEqual(few);
});
