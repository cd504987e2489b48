import { spawnSync } from 'node:child_process';
import { describe, expect, it, vi } from 'vitest';
import { detectors, randomGenomes } from '../../bench/synthetic.js';
import { DeviceLostError } from '../../src/backends/backend.js';
import { describeAdapter } from '../../src/backends/gpu/adapter.js';
import { forced, scoreWith } from '../support/backends.js';

const options = { ...detectors({ rows: 2000, inputs: 3 }), metric: 'auc' };
const genomes = randomGenomes(500, 3);

function runScript(script, env = {}) {
  const source = `import { createEvaluator, train } from 'wowa-gpu';
    const data = Array.from({ length: 3000 }, (_, row) => [Math.sin(row), Math.cos(7 * row), row % 2]);
    const options = { data, expected: data.map((_, row) => Number(row % 3 === 0)) };
    ${script}`;
  const settings = { encoding: 'utf8', timeout: 100_000, env: { ...process.env, ...env } };
  return spawnSync(
    process.execPath,
    ['--expose-gc', '--input-type=module', '-e', source],
    settings,
  );
}

it('describes an adapter of which an early browser says little', () => {
  const info = { vendor: 'intel', architecture: 'gen-9', device: '', description: '' };
  expect(describeAdapter({ info })).toEqual({ name: 'intel gen-9', software: false });
});

describe('a device', () => {
  it('that is lost fails the call under way and every later one', async () => {
    const evaluator = await forced('gpu', options);
    await evaluator.evaluate(genomes);
    const scoring = evaluator.evaluate(genomes);
    evaluator.device.destroy();
    await expect(scoring).rejects.toThrow(DeviceLostError);
    await expect(evaluator.evaluate(genomes)).rejects.toThrow(DeviceLostError);
  });

  it('that rejects a buffer gives an exception, and no zeros', async () => {
    const shape = { bindingBytes: 2 ** 40, tileBytes: 2 ** 40 };
    const many = new Float32Array(6 * 2 ** 16).fill(1);
    await expect(scoreWith(forced('gpu', options, { shape }), many)).rejects.toThrow(
      'The GPU refused the work',
    );
  });

  it('that drops a submit gives an exception, and no stale fitness', async () => {
    const evaluator = await forced('gpu', options);
    await evaluator.evaluate(genomes);
    const submit = vi
      .spyOn(Object.getPrototypeOf(evaluator.device.queue), 'submit')
      .mockReturnValue();
    await expect(evaluator.evaluate(genomes)).rejects.toThrow('dropped work');
    submit.mockRestore();
    evaluator.dispose();
  });

  it.each(['distance', 'auc'])(
    'that drops any one submit of a long %s job says so',
    async (metric) => {
      const overrides = { form: 'table', shape: { workPerSubmit: metric === 'auc' ? 1e7 : 2e6 } };
      for (let dropped = 0, submits = 1; dropped < submits; dropped++) {
        const evaluator = await forced('gpu', { ...options, metric }, overrides);
        const queue = Object.getPrototypeOf(evaluator.device.queue);
        const { submit } = queue;
        const spy = vi.spyOn(queue, 'submit');
        await evaluator.evaluate(genomes.toReversed());
        submits = spy.mock.calls.length;
        let call = 0;
        spy.mockImplementation(function (commands) {
          if (call++ !== dropped) submit.call(this, commands);
        });
        const outcome = await evaluator.evaluate(genomes).catch((error) => error);
        spy.mockRestore();
        evaluator.dispose();
        expect(submits).toBeGreaterThan(1);
        expect(outcome).toBeInstanceOf(DeviceLostError);
      }
    },
  );

  it('gets a long job in several submits, and one readback', async () => {
    const evaluator = await forced('gpu', options, { shape: { workPerSubmit: 1e6 } });
    const probe = evaluator.device.createBuffer({ size: 4, usage: 1 });
    const submit = vi.spyOn(Object.getPrototypeOf(evaluator.device.queue), 'submit');
    const map = vi.spyOn(Object.getPrototypeOf(probe), 'mapAsync');
    await evaluator.evaluate(genomes);
    expect(submit.mock.calls.length).toBeGreaterThan(5);
    expect(map).toHaveBeenCalledOnce();
    vi.restoreAllMocks();
    evaluator.dispose();
  });
});

describe('a process', () => {
  it.each(['gpu', 'cpu'])('exits by itself after training on %s', (backend) => {
    const { status, stdout } = runScript(`
      const result = await train({ ...options, backend: '${backend}', generations: 12, onGeneration: () => gc() });
      console.log(result.backend);`);
    expect([status, stdout]).toEqual([0, `${backend}\n`]);
  });

  it.each(['gpu', 'cpu'])(
    'exits by itself with a %s evaluator that was never disposed',
    (backend) => {
      const { status, stdout } = runScript(`
      globalThis.kept = await createEvaluator({ ...options, backend: '${backend}' });
      for (let call = 0; call < 3; call++) await kept.evaluate(new Float32Array(${backend === 'gpu' ? 60 : 30_000}).fill(1));
      console.log('done');`);
      expect([status, stdout]).toEqual([0, 'done\n']);
    },
  );

  it.runIf(process.platform === 'linux')(
    'without an adapter fails on gpu with help, and runs auto on cpu',
    () => {
      const { stdout } = runScript(
        `await createEvaluator({ ...options, backend: 'gpu' }).catch((error) => console.log(error.message));
       console.log((await createEvaluator(options)).backend);`,
        { VK_ICD_FILENAMES: 'none.json', VK_DRIVER_FILES: 'none.json' },
      );
      expect(stdout).toMatch(/^No WebGPU adapter was found\. .*lavapipe.*\ncpu\n$/);
    },
  );
});
