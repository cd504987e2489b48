// The worker is in this process, so that its GPU can be spoiled.
import { afterEach, expect, test, vi } from 'vitest';
import { train } from 'wowa-gpu';
import * as remote from 'wowa-gpu/cluster';
import { detectors } from '../../bench/synthetic.js';
import { fleet } from '../support/cluster.js';
import { presentAsHardware, rewriteShaders } from '../support/drivers.js';
import { timeless } from '../support/runs.js';

const { startRedis } = fleet();
afterEach(() => vi.restoreAllMocks());

/** So many generations make `auto` take the GPU. */
const run = {
  ...detectors({ rows: 1200, inputs: 4 }),
  seed: 1,
  population: 200,
  generations: 1e6,
  patience: 2,
  polish: false,
};

/** It passes the check at the start, whose batch is small. */
async function withWrongWorker(work) {
  await presentAsHardware();
  await rewriteShaders((code) =>
    code.replace('= openRows(individual,', '= openRows(individual % 64u,'),
  );
  const { url } = await startRedis();
  const stopper = new AbortController();
  const worker = remote.runWorker({ redis: url, signal: stopper.signal });
  try {
    await work(url);
  } finally {
    stopper.abort();
    await worker;
  }
}

test('a worker whose GPU is wrong says so, and does its jobs on cpu', () =>
  withWrongWorker(async (redis) => {
    const notices = [];
    const result = await remote.train({ ...run, redis, onNotice: (text) => notices.push(text) });
    expect(notices.filter((text) => text.includes('computes wrongly'))).toHaveLength(1);
    expect(timeless(result)).toEqual(timeless(await train({ ...run, backend: 'cpu' })));
  }));

test('it fails them if the run asks for gpu', () =>
  withWrongWorker(async (redis) => {
    await expect(remote.train({ ...run, redis, backend: 'gpu' })).rejects.toThrow(
      'computes wrongly',
    );
  }));
