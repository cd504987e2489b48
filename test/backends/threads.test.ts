import { expect, it, vi } from 'vitest';
import { platform } from '#platform';
import { detectors, randomGenomes } from '../../bench/synthetic.js';
import { WorkerThread } from '../../src/backends/cpu/worker-thread.js';
import { forced, scoreOn, scoreWith } from '../support/backends.js';

const sample = detectors({ rows: 4000, inputs: 6 });
const genomes = randomGenomes(2001, 6);

async function withAllThreads(options, settings) {
  const evaluator = await forced('cpu', options, settings);
  await vi.waitUntil(async () => {
    await evaluator.evaluate(genomes);
    return evaluator.pool.size === settings.threads;
  }, 60_000);
  return evaluator;
}

it.each(['distance', 'auc', 'average-precision'])(
  'gives the same %s on any number of threads',
  async (metric) => {
    const options = { ...sample, metric };
    const alone = await scoreWith(forced('cpu', options, { threads: 1 }), genomes);
    expect(await scoreWith(withAllThreads(options, { threads: 3 }), genomes)).toEqual(alone);
  },
);

it('starts no thread for a small job', async () => {
  const starts = vi.spyOn(platform, 'startThread');
  await scoreWith(forced('cpu', { ...sample, metric: 'distance' }, { threads: 4 }), genomes);
  expect(starts).not.toHaveBeenCalled();
  starts.mockRestore();
});

it('shares a few costly individuals between two threads, and starts no more', async () => {
  const options = { ...detectors({ rows: 80_000, inputs: 6 }), metric: 'auc' };
  const few = genomes.subarray(0, 16 * 12);
  const alone = await scoreWith(forced('cpu', options, { threads: 1 }), few);
  const starts = vi.spyOn(platform, 'startThread');
  const shares = vi.spyOn(WorkerThread.prototype, 'total');
  const evaluator = await forced('cpu', options, { threads: 8 });
  await vi.waitUntil(async () => {
    expect(await evaluator.evaluate(few)).toEqual(alone);
    return shares.mock.calls.length > 0;
  }, 60_000);
  evaluator.dispose();
  expect(starts).toHaveBeenCalledOnce();
  vi.restoreAllMocks();
});

it('does the work of a thread that fails, and says so', async () => {
  const options = { ...sample, metric: 'auc' };
  const starts = vi.spyOn(platform, 'startThread');
  const notices = [];
  const evaluator = await withAllThreads(options, {
    threads: 2,
    onNotice: (notice) => notices.push(notice),
  });
  const [[, fail]] = starts.mock.calls;
  starts.mockRestore();
  const scoring = scoreWith(evaluator, genomes);
  fail(new Error('out of memory'));
  expect(await scoring).toEqual(await scoreOn('cpu', options, genomes));
  expect(notices).toEqual([expect.stringContaining('out of memory')]);
});

it('ends a call that is under way when it is disposed', async () => {
  const evaluator = await withAllThreads({ ...sample, metric: 'auc' }, { threads: 2 });
  const scoring = evaluator.evaluate(genomes);
  evaluator.dispose();
  await expect(scoring).rejects.toThrow('disposed');
});
