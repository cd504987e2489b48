import { afterEach, describe, expect, test, vi } from 'vitest';
import { platform } from '#platform';
import { train, TrainingError } from 'wowa-gpu';
import { detectors } from '../../bench/synthetic.js';
import { findAdapter } from '../../src/backends/gpu/adapter.js';
import { timeless } from '../support/runs.js';

const rows = detectors({ rows: 300, inputs: 3 });
const base = { ...rows, backend: 'gpu', seed: 1, population: 64, generations: 8, patience: 0 };

const found = await findAdapter();
const adapters = Object.getPrototypeOf(found);
afterEach(() => vi.restoreAllMocks());

/** Every device that is handed out. They are real, and `destroy` stands in for a driver's reset. */
function watchDevices(onDevice = () => {}) {
  const devices = [];
  const { requestDevice } = adapters;
  vi.spyOn(adapters, 'requestDevice').mockImplementation(async function (...args) {
    const device = await requestDevice.apply(this, args);
    devices.push(device);
    onDevice(device, devices.length);
    return device;
  });
  return devices;
}

describe('a device that is destroyed in mid-run', () => {
  test.each([
    ['between generations', {}, (device) => device.destroy()],
    ['during a call', {}, (device) => void setImmediate(() => device.destroy())],
    ['with two metrics', { metric: ['auc', 'distance'] }, (device) => device.destroy()],
  ])('%s is replaced, and the result is the same', async (_, options, destroy) => {
    const undisturbed = await train({ ...base, ...options });
    const devices = watchDevices();
    const notices = [];
    const result = await train({
      ...base,
      ...options,
      onNotice: (message) => notices.push(message),
      onGeneration: ({ generation }) => [2, 5].includes(generation) && destroy(devices.at(-1)),
    });
    expect(timeless(result)).toEqual(timeless(undisturbed));
    expect(notices).toEqual(Array(2).fill(expect.stringMatching(/was lost.*a new device/)));
  });

  test('and cannot be replaced gives an error with the best model so far', async () => {
    const stopper = new AbortController();
    const stop = ({ generation }) => generation === 3 && stopper.abort();
    const sofar = await train({ ...base, signal: stopper.signal, onGeneration: stop });
    const devices = watchDevices((device, count) => count > 1 && device.destroy());
    const onGeneration = ({ generation }) => generation === 3 && devices[0].destroy();
    const error = await train({ ...base, onGeneration }).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(TrainingError);
    expect(error.message).toContain('3 tries to take a new device failed');
    expect(timeless(error.model)).toEqual(timeless(sofar.model));
    expect(devices).toHaveLength(4);
  });

  test('and cannot be replaced moves auto to the cpu', async () => {
    // `auto` passes over a software adapter, which is all that a test machine may have.
    const info = Object.getPrototypeOf(found.info);
    vi.spyOn(info, 'isFallbackAdapter', 'get').mockReturnValue(false);
    vi.spyOn(platform, 'mayHaveGpu').mockReturnValue(true);
    vi.spyOn(platform, 'cores').mockReturnValue(1);
    const devices = watchDevices((device, count) => count > 1 && device.destroy());
    const stopper = new AbortController();
    const notices = [];
    const result = await train({
      ...base,
      ...detectors({ rows: 2000, inputs: 3 }),
      backend: 'auto',
      population: 400,
      generations: 1e6,
      signal: stopper.signal,
      onNotice: (message) => notices.push(message),
      onGeneration: ({ generation }) => (generation === 1 ? devices[0].destroy() : stopper.abort()),
    });
    expect(result).toMatchObject({ backend: 'cpu', adapter: null, generations: 2 });
    expect(result.backends.map(({ backend }) => backend)).toEqual(['gpu', 'cpu']);
    expect(notices).toContainEqual(expect.stringMatching(/was lost.*goes on with the cpu backend/));
  });
});
