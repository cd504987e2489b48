import { afterEach, describe, expect, it, vi } from 'vitest';
import { platform } from '#platform';
import { createEvaluator, train } from 'wowa-gpu';
import { detectors, randomGenomes } from '../../bench/synthetic.js';
import { repaysGpu } from '../../src/backends/auto.js';

/** On two cores, enough for a GPU, as an evaluator is taken to get a million individuals. */
const large = { ...detectors({ rows: 2000, inputs: 3 }), metric: 'auc' };

afterEach(() => vi.restoreAllMocks());

/** Has the real adapter say that it is hardware or software. Returns the spy on requests for it. */
function present({ software, cores = 2, spent = false }) {
  const request = platform.requestAdapter.bind(platform);
  vi.spyOn(platform, 'cores').mockReturnValue(cores);
  vi.spyOn(platform, 'mayHaveGpu').mockReturnValue(true);
  return vi.spyOn(platform, 'requestAdapter').mockImplementation(async (options) => {
    const adapter = await request(options);
    const { vendor, architecture, device, description } = adapter.info;
    const value = { vendor, architecture, device, description, isFallbackAdapter: software };
    Object.defineProperty(adapter, 'info', { value });
    // An adapter gives only one device.
    if (spent) (await adapter.requestDevice()).destroy();
    return adapter;
  });
}

async function autoFor(options) {
  const notices = [];
  const evaluator = await createEvaluator({ ...options, onNotice: (text) => notices.push(text) });
  expect(await evaluator.evaluate(randomGenomes(2, 3))).toHaveLength(2);
  evaluator.dispose();
  return { backend: evaluator.backend, notices };
}

describe('auto', () => {
  it.each([
    ['takes a hardware GPU', false, 'gpu'],
    ['leaves a software adapter', true, 'cpu'],
  ])('%s for a large job, in silence', async (_, software, backend) => {
    const requests = present({ software });
    expect(await autoFor(large)).toEqual({ backend, notices: [] });
    expect(requests).toHaveBeenCalledOnce();
  });

  it('says why a GPU did not start, and runs on cpu', async () => {
    present({ software: false, spent: true });
    expect(await autoFor(large)).toEqual({
      backend: 'cpu',
      notices: [expect.stringMatching(/^The GPU did not start, so the cpu backend runs: \S/)],
    });
  });

  it('does not load WebGPU on a machine of many cores, whatever the option "threads"', async () => {
    const requests = present({ software: false, cores: 64 });
    expect((await autoFor({ ...large, threads: 1 })).backend).toBe('cpu');
    expect(requests).not.toHaveBeenCalled();
  });

  it('does not load WebGPU for a short training', async () => {
    const requests = present({ software: false });
    expect((await train({ ...large, population: 64, generations: 2 })).backend).toBe('cpu');
    expect(requests).not.toHaveBeenCalled();
  });

  it.each([
    ['a long job', 1e5, 4096, 200, 8, true],
    ['few generations', 1e5, 4096, 2, 8, false],
    ['calls that are shorter than a round trip', 200, 256, 1e6, 1, false],
    ['a middling job on two cores', 3e4, 512, 200, 2, true],
    ['the same on twelve', 3e4, 512, 200, 12, false],
  ])('weighs %s', (_, nanoseconds, population, generations, cores, repays) => {
    expect(repaysGpu(nanoseconds, { population, generations }, cores)).toBe(repays);
  });
});
