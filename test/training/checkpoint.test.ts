import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { crossValidate, InputError, readCheckpoint, train, TrainingError } from 'wowa-gpu';
import { detectors } from '../../bench/synthetic.js';
import { strategies } from '../../src/evolution/config/strategies.js';
import { pack, unpack } from '../../src/support/pack.js';
import { timeless } from '../support/runs.js';

const rows = detectors({ rows: 120, inputs: 4 });
const base = { ...rows, backend: 'cpu', seed: 1, population: 48, generations: 14, patience: 0 };

/** Runs to the end, and keeps the checkpoint of every generation. */
async function record(options, call = train) {
  const checkpoints = [];
  const onCheckpoint = (bytes) => checkpoints.push(bytes);
  const result = await call({ ...base, ...options, checkpointSeconds: 0, onCheckpoint });
  return { result: timeless(result), checkpoints, last: checkpoints.at(-1) };
}

describe('a resumed run equals the uninterrupted one', () => {
  const islands = { islands: 3, migration: { interval: 4, emigrants: 'random' } };
  test.each([
    {},
    islands,
    { ...islands, sequential: true },
    { ...islands, metric: ['auc', 'distance', 'size'] },
    { metric: ['distance', 'size'], patience: 2, generations: 60 },
    { patience: 3, generations: 100 },
    { scale: 'rank', invert: ['x2'], missing: 'mean', interpolation: 'linear' },
    { model: 'tree', generations: 5, ...islands },
    { model: 'rules', generations: 5 },
    { backend: 'gpu', generations: 2, metric: 'distance' },
    ...Object.keys(strategies)
      .filter((name) => name !== 'nsga2')
      .map((strategy) => ({ strategy, generations: 6 })),
  ])('from every generation, with its options left out: %j', async (options) => {
    const { result, checkpoints } = await record(options);
    expect(timeless(await train({ ...base, ...options }))).toEqual(result);
    expect(checkpoints.length).toBeGreaterThanOrEqual(result.generations);
    for (const resume of checkpoints) {
      expect(timeless(await train({ ...rows, resume }))).toEqual(result);
    }
  });

  test('and repeats no generation', async () => {
    const { checkpoints } = await record({});
    const heard = [];
    await train({
      ...base,
      resume: checkpoints[10],
      onGeneration: (it) => heard.push(it.generation),
    });
    expect(heard).toEqual([12, 13, 14]);
  });

  test('with folds, from every generation of every fold', async () => {
    const options = { folds: 3, generations: 5, islands: 2, migration: { interval: 2 } };
    const { result, checkpoints, last } = await record(options, crossValidate);
    expect(timeless(await crossValidate({ ...base, ...options }))).toEqual(result);
    for (const resume of checkpoints) {
      expect(timeless(await crossValidate({ ...rows, resume }))).toEqual(result);
    }
    expect((await readCheckpoint(last)).finishedFolds).toBe(3);
    await crossValidate({ ...rows, resume: last, onGeneration: () => expect.unreachable() });
  });

  test.each([train, crossValidate])('with more generations: %o', async (call) => {
    const { last } = await record({ generations: 5 }, call);
    const heard = new Set();
    const onGeneration = ({ generation }) => heard.add(generation);
    const longer = await call({ ...rows, resume: last, generations: 8, onGeneration });
    expect(timeless(longer)).toEqual(timeless(await call({ ...base, generations: 8 })));
    expect([...heard]).toEqual([6, 7, 8]);
  });

  test('after an abort', async () => {
    const controller = new AbortController();
    const onGeneration = ({ generation }) => generation === 6 && controller.abort();
    const saved = [];
    const onCheckpoint = (bytes) => saved.push(bytes);
    await train({ ...base, signal: controller.signal, onGeneration, onCheckpoint });
    const summaries = await Promise.all(saved.map(readCheckpoint));
    expect(summaries.map(({ generation }) => generation)).toEqual([1, 6]);
    expect(timeless(await train({ ...rows, resume: saved[1] }))).toEqual((await record({})).result);
  });

  test('when it started from a model or a population', async () => {
    const { model, population } = await train({ ...base, population: 20, keepPopulation: true });
    for (const from of [model, population]) {
      const { result, checkpoints } = await record({ from });
      expect(timeless(await train({ ...rows, resume: checkpoints[3] }))).toEqual(result);
      expect(timeless(await train({ ...base, from, resume: checkpoints[3] }))).toEqual(result);
    }
  });

  test('with a strategy of your own, once it is given again', async () => {
    const strategy = (island) =>
      function* () {
        island.genome.randomize(island.population.genes, 0, island.random);
        island.population.scored[0] = 0;
        yield island.population;
      };
    const { result, checkpoints } = await record({ strategy });
    await expect(train({ ...rows, resume: checkpoints[2] })).rejects.toThrow(
      'give the option "strategy" again',
    );
    expect(timeless(await train({ ...rows, strategy, resume: checkpoints[2] }))).toEqual(result);
  });

  test('with a population of 1,000,000', async () => {
    const small = detectors({ rows: 8, inputs: 2 });
    const options = { ...small, metric: 'distance', population: 1_000_000, generations: 2 };
    const { result, checkpoints } = await record(options);
    expect(timeless(await train({ ...small, resume: checkpoints[0] }))).toEqual(result);
  });
});

describe('a checkpoint is refused', async () => {
  const { last: resume } = await record({ islands: 2 });
  const oneChanged = (values) => values.with(7, 1 - values[7]);

  test.each([
    [{ data: oneChanged(rows.data) }, 'other data: 120 rows of 4 inputs with other values'],
    [{ expected: oneChanged(rows.expected) }, 'other data'],
    [detectors({ rows: 60, inputs: 8 }), 'where this has 60 rows of 8 inputs'],
    [{ seed: 2 }, 'The option "seed" is 2, but the checkpoint has 1.'],
    [{ population: 50 }, '"population" is 50, but the checkpoint has 48'],
    [{ metric: 'distance' }, 'the checkpoint has "auc"'],
    [{ patience: 5 }, '"patience"'],
    [{ model: 'tree' }, '"model" is {"kind":"tree"}, but the checkpoint has "wowa"'],
    [{ migration: { rate: 0.5 } }, 'the checkpoint was made without it'],
    [{ generations: 13 }, 'It can only be raised'],
    [{ resume: 'run.checkpoint' }, 'must be the bytes of a checkpoint'],
    [{ resume: new Uint8Array() }, 'not a checkpoint: it is empty'],
    [{ resume: Buffer.from('{"format":"wowa-gpu/model"}') }, 'This is not a checkpoint'],
    [{ resume: Buffer.from('wowa-gpu/checkpoint 99\n') }, 'version 99, from a later release'],
  ])('case %#', async (options, message) => {
    const error = await train({ ...rows, resume, ...options }).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toContain(message);
  });

  test('for WOWA when it holds another model, and only then', async () => {
    const { last } = await record({ model: 'rules', generations: 1 });
    await expect(train({ ...rows, resume: last, model: 'wowa' })).rejects.toThrow(
      '"model" is "wowa", but the checkpoint has {"kind":"rules"}',
    );
    const linear = await record({ interpolation: 'linear' });
    const resumed = await train({ ...rows, resume: linear.checkpoints[2], model: 'wowa' });
    expect(timeless(resumed)).toEqual(linear.result);
  });

  test('for another number of folds, also after the run on all rows has rewritten it', async () => {
    const folds = await record({ folds: 2, generations: 2 }, crossValidate);
    const { last } = await record({ resume: folds.last, generations: 2 });
    await expect(crossValidate({ ...rows, resume: last, folds: 3 })).rejects.toThrow(
      '"folds" is 3',
    );
  });

  test('when any byte is changed, or it is cut anywhere', () =>
    fc.assert(
      fc.asyncProperty(
        fc.oneof(fc.nat(90), fc.nat(resume.length - 1)),
        fc.integer({ min: 1, max: 255 }),
        async (at, flip) => {
          for (const bytes of [resume.with(at, resume[at] ^ flip), resume.subarray(0, at)]) {
            await expect(readCheckpoint(bytes)).rejects.toThrow(InputError);
          }
        },
      ),
      { seed: 1, numRuns: 300 },
    ));
});

test('a run may go on with another backend, and says so', async () => {
  const { checkpoints } = await record({});
  const notices = [];
  const options = {
    resume: checkpoints[3],
    backend: 'reference',
    onNotice: (it) => notices.push(it),
  };
  const { backend, backends } = await train({ ...rows, ...options });
  expect([backend, backends.map((use) => use.backend)]).toEqual([
    'reference',
    ['cpu', 'reference'],
  ]);
  expect(notices).toEqual([expect.stringContaining('has used cpu and reference')]);
});

test('a checkpoint that cannot be stored ends the run with its best model', async () => {
  const onCheckpoint = () => Promise.reject(new Error('The quota is used up.'));
  const error = await train({ ...base, onCheckpoint }).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(TrainingError);
  expect([error.message, error.model.w.length]).toEqual(['The quota is used up.', 4]);
});

test('packing keeps every number as it is', () =>
  fc.assert(
    fc.property(fc.array(fc.double()), fc.float32Array(), fc.float64Array(), (...values) => {
      expect(unpack(pack({ values }))).toStrictEqual({ values });
    }),
    { seed: 1, examples: [[[-0, NaN, -Infinity], Float32Array.of(-0), Float64Array.of(NaN)]] },
  ));

// Every later release must open this file. Never write it again: add one for each new version.
test('the kept checkpoint of version 1 resumes', async () => {
  const resume = readFileSync('test/fixtures/checkpoint-v1.bin');
  const data = Array.from({ length: 40 }, (_, row) =>
    [row % 7, row % 5, row % 3].map((x) => x / 8),
  );
  const expected = data.map(([a, b]) => (3 * a + b) / 4);
  expect(await readCheckpoint(resume)).toMatchObject({ generation: 5, finishedFolds: 1 });
  const heard = [];
  const result = await train({ data, expected, resume, onGeneration: (it) => heard.push(it) });
  expect(heard.map(({ generation }) => generation)).toEqual([6, 7, 8]);
  expect(heard[0].best).toBeLessThanOrEqual(0.19861058361161998);
  expect(result).toMatchObject({ seed: 'kept', metric: 'distance' });
  const { folds } = await crossValidate({ data, expected, resume });
  expect(folds[0].fitness).toBeCloseTo(0.03579504840891641, 12);
});
