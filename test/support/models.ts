import { expect } from 'vitest';
import { createEvaluator, modelFromJson } from 'wowa-gpu';
import { toDataset } from '../../src/data/dataset.js';
import { familyOf } from '../../src/models/kinds.js';
import { randomStream } from '../../src/support/random.js';
import { scoreWith } from './backends.js';

export function modelOf(columns, parameters) {
  return modelFromJson({ format: 'wowa-gpu/model', version: 1, columns, ...parameters });
}

/** Random individuals that have been through `rounds` of crossover and mutation. */
export function bred(model, { data, expected }, count, rounds = 0) {
  const dataset = toDataset(data, expected);
  const family = familyOf(model, dataset.inputs, dataset);
  const { genome } = family;
  const { length } = genome;
  const random = randomStream(count, 'bred');
  const genomes = genome.allocate(count);
  for (let at = 0; at < genomes.length; at += length) genome.randomize(genomes, at, random);
  for (let round = 0; round < rounds; round++) {
    for (let index = 0; index < count; index++) {
      const mate = (index + 1 + Math.floor(random() * (count - 1))) % count;
      genome.cross(genomes, index * length, mate * length, random);
      genome.mutate(genomes, index * length, random);
    }
  }
  const each = Array.from({ length: count }, (_, index) =>
    genomes.subarray(index * length, (index + 1) * length),
  );
  return { family, genomes, each };
}

export function fitnessOn(backend, options, genomes) {
  return scoreWith(createEvaluator({ ...options, backend }), genomes);
}

/** Equal scores give the very same AUC. The other metrics are sums in f32. */
export function expectSameFitness(metric, found, truths) {
  const tolerance = metric === 'auc' ? 0 : 1e-5;
  expect(found.length).toBe(truths.length);
  const misses = Array.from(truths, (truth, index) => ({
    index,
    truth,
    found: found[index],
  })).filter((each) => !(Math.abs(each.found - each.truth) <= tolerance * each.truth));
  expect(misses.slice(0, 5)).toEqual([]);
}

export async function expectBackendsAgree(options, genomes) {
  const truths = await fitnessOn('reference', options, genomes);
  expect(truths.every(Number.isFinite)).toBe(true);
  for (const backend of ['cpu', 'gpu']) {
    expectSameFitness(options.metric, await fitnessOn(backend, options, genomes), truths);
  }
}

/** Rows of two classes whose cells are drawn from `values`. */
export function rowsOf(values, rows, inputs) {
  const random = randomStream(rows, 'cells');
  const pick = () => values[Math.floor(random() * values.length)];
  return {
    data: Float64Array.from({ length: rows * inputs }, pick),
    expected: Float64Array.from({ length: rows }, () => Number(random() < 0.4)),
  };
}

export const EXTREMES = [
  0, -0, 1, -1, 0.61, 3e-20, 1e-30, -1e-40, 5e-324, 7e9, -2e14, 1e30, -1e300,
];

export const WGSL_MODEL = {
  kind: 'custom',
  wgsl: 'fn score(genes: array<f32, GENES>, row: array<f32, INPUTS>) -> f32 { return row[0]; }',
  genes: 1,
  min: 0,
  max: 1,
  values: [1],
};
