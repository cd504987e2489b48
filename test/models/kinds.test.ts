// What every kind of model shares.
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { assess, crossValidate, exportToPhp, modelFromJson, train } from 'wowa-gpu';
import { decodePopulation, encodePopulation } from 'wowa-gpu/evolution';
import { exclusiveOr } from '../support/problems.js';

const problem = exclusiveOr(200, 1);
const columns = ['a', 'b', 'c', 'd'];
const QUICK = { ...problem, columns, population: 60, generations: 8, seed: 1 };

describe.each(['tree', 'rules'])('a %s model', (model) => {
  it('is the same from one seed on every backend, with islands', async () => {
    const texts = [];
    for (const backend of ['reference', 'cpu', 'gpu']) {
      const migration = { interval: 2 };
      texts.push(
        JSON.stringify((await train({ ...QUICK, model, islands: 2, migration, backend })).model),
      );
    }
    expect(new Set(texts).size).toBe(1);
  });

  it('scores from its file what training reported, with prepared inputs', async () => {
    const result = await train({ ...QUICK, model, scale: 'rank', invert: ['b'] });
    const loaded = modelFromJson(JSON.parse(JSON.stringify(result.model)));
    expect(assess(loaded.predict(problem.data), problem.expected).auc).toBe(result.fitness);
    expect(loaded.describe()).toBe(result.model.describe());
    expect(() => exportToPhp(loaded)).toThrow('take WOWA models');
  });

  it('resumes from a checkpoint to the same result', async () => {
    let resume;
    await train({ ...QUICK, model, generations: 3, onCheckpoint: (bytes) => (resume = bytes) });
    const resumed = await train({ ...problem, generations: 8, resume });
    expect(resumed.model.toJSON()).toEqual((await train({ ...QUICK, model })).model.toJSON());
  });

  it('starts from an earlier model with its columns in another order, or from a population', async () => {
    const first = await train({ ...QUICK, model, keepPopulation: true, polish: false });
    const again = { ...QUICK, model, generations: 1, polish: false };
    const turned = {
      data: problem.data.map((row) => row.toReversed()),
      columns: columns.toReversed(),
    };
    const saved = decodePopulation(encodePopulation(first.population, { form: 'text' }));
    const fromModel = await train({ ...again, ...turned, from: first.model, shortfall: 'wrap' });
    const fromPopulation = await train({ ...again, from: saved });
    expect([fromModel.fitness, fromPopulation.fitness]).toEqual([first.fitness, first.fitness]);
  });

  it('has folds, and a front of quality against size', async () => {
    const { folds } = await crossValidate({ ...QUICK, model, folds: 2 });
    expect(folds.map((fold) => fold.model.kind)).toEqual([model, model]);
    const { front } = await train({ ...QUICK, model, metric: ['auc', 'size'] });
    const sizes = front.map(({ fitness }) => fitness.size);
    expect(sizes.length).toBeGreaterThan(1);
    expect(sizes).toEqual([...new Set(sizes)].sort((a, b) => b - a));
  });
});

it.each([
  // (0.75 − 0.25)², or else twice the first input.
  ['tree', [0.25, 0.25]],
  ['rules', [0.9, 0.1]],
  ['custom', [1.25, -1.25]],
])('reads a version 1 file of the kind %s', async (kind, scores) => {
  const model = modelFromJson(
    JSON.parse(readFileSync(`test/fixtures/model-v1-${kind}.json`, 'utf8')),
  );
  expect([
    ...(await model.predictAsync([
      [0.75, 0.25],
      [0.125, 1.5],
    ])),
  ]).toEqual(scores);
});

it.each([
  [{ model: 'forest' }, '"model" must be one of wowa, tree, rules'],
  [{ model: { kind: 'forest' } }, '"model.kind" must be one of wowa, tree, rules, custom'],
  [{ model: { kind: 'tree', maxRules: 3 } }, 'Unknown option "model.maxRules"'],
  [
    { model: { kind: 'tree', maxNodes: 513 } },
    '"model.maxNodes" must be a whole number from 16 to 512',
  ],
  [{ model: { kind: 'rules', minRules: 5, maxRules: 4 } }, 'has "minRules" above "maxRules"'],
  [{ model: 'tree', interpolation: 'linear' }, '"interpolation" is only for WOWA models'],
  [{ model: 'tree', strategy: 'differential' }, '"strategy"'],
])('refuses %j', async (options, message) => {
  await expect(train({ ...QUICK, ...options })).rejects.toThrow(message);
});
