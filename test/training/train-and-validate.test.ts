import { describe, expect, it } from 'vitest';
import { crossValidate, train, trainAndValidate } from 'wowa-gpu';
import { detectors } from '../../bench/synthetic.js';
import { decodeCheckpoint, encodeCheckpoint } from '../../src/training/checkpoint/file.js';
import { timeless } from '../support/runs.js';

const rows = detectors({ rows: 90, inputs: 3 });
const QUICK = { ...rows, backend: 'cpu', seed: 1, population: 24, generations: 4 };

describe('trainAndValidate', () => {
  it('gives what train and crossValidate give, and resumes from any of its checkpoints', async () => {
    const checkpoints = [];
    const onCheckpoint = (bytes) => checkpoints.push(bytes);
    const whole = await trainAndValidate({
      ...QUICK,
      folds: 3,
      checkpointSeconds: 0,
      onCheckpoint,
    });
    const { validation, ...result } = whole;
    expect(timeless(result)).toEqual(timeless(await train(QUICK)));
    expect(timeless(validation)).toEqual(timeless(await crossValidate({ ...QUICK, folds: 3 })));
    for (const resume of checkpoints) {
      expect(timeless(await trainAndValidate({ ...rows, resume }))).toEqual(timeless(whole));
    }
  });

  it.each([
    [undefined, undefined, 'Stopped before any fold was finished'],
    [2, 2, 'from 2 of 3 folds'],
  ])(
    'keeps the model and says what an abort in fold %s left out',
    async (stop, finished, notice) => {
      const stopper = new AbortController();
      const notices = [];
      const { model, validation } = await trainAndValidate({
        ...QUICK,
        folds: 3,
        signal: stopper.signal,
        onNotice: (message) => notices.push(message),
        onGeneration: ({ fold }) => fold === stop && stopper.abort(),
      });
      expect([model.kind, validation?.folds.length]).toEqual(['wowa', finished]);
      expect(notices.at(-1)).toContain(notice);
    },
  );

  it('refuses folds that cannot work before any training', async () => {
    let generations = 0;
    const groups = Array.from(rows.expected, (_, row) => row % 2);
    const started = trainAndValidate({ ...QUICK, groups, onGeneration: () => generations++ });
    await expect(started).rejects.toThrow('groups');
    expect(generations).toBe(0);
  });
});

it('resumes by the defaults that a checkpoint recorded, and not by those of this release', async () => {
  let bytes;
  const options = { ...QUICK, model: 'rules', islands: 2, population: 40 };
  const theirs = { model: { kind: 'rules', add: 0.6 }, migration: { interval: 2 } };
  await train({ ...options, generations: 1, onCheckpoint: (saved) => (bytes = saved) });
  // As if the release that wrote it had had other defaults.
  const checkpoint = await decodeCheckpoint(bytes);
  checkpoint.defaults.model.add = 0.6;
  checkpoint.defaults.search.migration.interval = 2;
  const kept = { generations: 6, keepPopulation: true };
  const resumed = await train({ ...rows, ...kept, resume: await encodeCheckpoint(checkpoint) });
  expect(resumed.population).toEqual((await train({ ...options, ...theirs, ...kept })).population);
  expect(resumed.population).not.toEqual((await train({ ...options, ...kept })).population);
});

it("takes { kind: 'wowa' } as it takes 'wowa'", async () => {
  const named = await train({ ...QUICK, model: 'wowa', interpolation: 'linear' });
  const spelled = await train({ ...QUICK, model: { kind: 'wowa', interpolation: 'linear' } });
  expect(timeless(spelled)).toEqual(timeless(named));
});
