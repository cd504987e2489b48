// Seeded problems on which f32 and f64 part ways, though the device is sound.
import { findAdapter } from '../../src/backends/gpu/adapter.js';
import { checked, verify } from '../../src/backends/gpu/check/checked.js';
import { createGpuEvaluator } from '../../src/backends/gpu/evaluator.js';
import { createReferenceEvaluator } from '../../src/backends/reference/evaluator.js';
import { toDataset } from '../../src/data/dataset.js';
import { everyMetric } from '../../src/metrics/metric.js';
import { familyOf } from '../../src/models/kinds.js';
import { below, normal, randomStream } from '../../src/support/random.js';
import { awkwardGenomes } from './backends.js';
import { bred, EXTREMES, WGSL_MODEL } from './models.js';

const CELLS = {
  plain: (random) => normal(random),
  'heavy ties': (random) => below(3, random) / 10,
  'near ties': (random) => below(3, random) + 1e-7 * normal(random),
  'ties in f32': (random) => 0.3 * below(4, random) * (1 + 1e-11 * random()),
  'a crowd at 1': (random) => 1 - 10 ** (-12 * random()),
  'a large offset': (random) => 1e9 + below(50, random) / 7,
  'every size': (random) => normal(random) * 10 ** (60 * random() - 30),
  tiny: (random) => 1e-25 * random(),
  outliers: (random) => (random() < 0.02 ? -3.4e38 : random()),
  extremes: (random) => EXTREMES[below(EXTREMES.length, random)],
};

const WEIGHTS = {
  none: undefined,
  fractions: (random) => random() + 0.01,
  'every size': (random) => 10 ** (40 * random() - 20),
  'a few heavy': (random) => (random() < 0.03 ? 1e9 * (1 + random()) : 1),
  'a light class': (random, target) => (target > 0 ? 1e-25 : 1) * 10 ** (12 * random()),
};

const inWgsl = (score) => ({
  ...WGSL_MODEL,
  wgsl: WGSL_MODEL.wgsl.replace('row[0]', score),
  genes: 2,
  min: -1,
});

const MODELS = [
  { kind: 'wowa', interpolation: 'torra' },
  { kind: 'tree', linearScaling: true },
  { kind: 'wowa', interpolation: 'schumaker' },
  { kind: 'rules' },
  inWgsl('genes[0] * row[0] + genes[1] * row[1]'),
  { kind: 'wowa', interpolation: 'linear' },
  inWgsl('fract(sin(genes[0] * row[0] * 12.9 + genes[1] * row[1]) * 43758.5)'),
];

/** Any 42 seeds in a row have each model with each metric. */
function hardProblem(seed) {
  const random = randomStream(seed, 'hard');
  const pick = (items) => items[below(items.length, random)];
  const metrics = everyMetric(pick([0.25, 0.1, 1e-3]));
  const [model, metric] = [MODELS[seed % MODELS.length], metrics[seed % metrics.length]];
  const [cells, weighing] = [pick(Object.keys(CELLS)), pick(Object.keys(WEIGHTS))];
  const [rows, inputs] = [pick([12, 100, 400, 400, 5000]), pick([2, 3, 5, 18])];
  const data = Float64Array.from({ length: rows * inputs }, () => CELLS[cells](random));
  const share = pick([0.05, 0.5]);
  const noise = pick([0, 1e-6, 1]);
  const expected = Float64Array.from({ length: rows }, (_, row) =>
    metric.ordinal
      ? Number(row < 2 ? row : random() < share)
      : Math.max(-1e14, Math.min(1e14, data[row * inputs] * (1 + noise * normal(random)))),
  );
  const weights = WEIGHTS[weighing] && expected.map((target) => WEIGHTS[weighing](random, target));
  const scaled = model.kind === 'tree' && !metric.ordinal && random() < 0.7;
  return {
    name: `seed ${seed}: ${cells}, weights: ${weighing}`,
    problem: {
      model,
      metric,
      dataset: toDataset(data, expected, { weights }),
      scaling: scaled ? { rising: random() < 0.3 } : undefined,
    },
    shape: { software: random() < 0.5 },
  };
}

/**
 * Checks the adapter at the start, at the end, and on each of `count` awkward individuals. Returns the
 * refusals, and the number of results that a plain tolerance would have refused.
 */
export async function checkSoundDevice(seed, count) {
  const { name, problem, shape } = hardProblem(seed);
  const { model, dataset, metric } = problem;
  const family = familyOf(model, dataset.inputs);
  const { genome } = family;
  const rows = { data: dataset.values, expected: dataset.expected };
  const genomes = family.admit(
    model.kind === 'wowa'
      ? awkwardGenomes(count, dataset.inputs)
      : bred(model, rows, count, 3).genomes,
  );
  const device = await createGpuEvaluator(problem, await findAdapter(), { shape });
  try {
    const evaluator = await checked(device, problem);
    const found = await evaluator.evaluate(genomes);
    await evaluator.confirm(genomes.subarray(0, genome.length));
    for (const [index, value] of found.entries()) {
      const genes = genomes.subarray(index * genome.length, (index + 1) * genome.length);
      await verify(device, problem, genes, [value]);
    }
    const truths = model.wgsl ? found : await createReferenceEvaluator(problem).evaluate(genomes);
    const far = (truth, at) => Math.abs(found[at] - truth) > 1e-3 * (metric.ordinal ? 1 : truth);
    return { refusals: [], far: truths.filter(far).length };
  } catch (error) {
    return { refusals: [`${name}. ${error.message}`], far: 0 };
  } finally {
    device.dispose();
  }
}
