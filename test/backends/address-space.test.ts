import { spawnSync } from 'node:child_process';
import { describe, expect, it } from 'vitest';

/** Scores enough to start threads, and prints the notices, a fitness and the threads, or the error. */
const SCRIPT = `import { createEvaluator } from 'wowa-gpu';
  const data = Array.from({ length: 3000 }, (_, row) => [Math.sin(row), Math.cos(7 * row)]);
  const expected = data.map(([first]) => Number(first > 0));
  const genomes = Float32Array.from({ length: 12_000 }, (_, at) => Number(at % 4 < 3));
  let threads = 1;
  process.on('worker', () => threads++);
  try {
    const options = { data, expected, backend: 'cpu', threads: 4, onNotice: console.log };
    const evaluator = await createEvaluator(options);
    for (let call = 0; call < 4; call++) await evaluator.evaluate(genomes);
    console.log((await evaluator.evaluate(genomes))[0], 'on', threads);
  } catch (error) {
    console.log(error.message);
  }`;

function runWithin(gigabytes, env = {}) {
  const limited = `ulimit -v ${gigabytes * 2 ** 20} && exec "$@"`;
  const node = [process.execPath, '--input-type=module', '-e', SCRIPT];
  const settings = { encoding: 'utf8', timeout: 100_000, env: { ...process.env, ...env } };
  return spawnSync('sh', ['-c', limited, 'sh', ...node], settings).stdout;
}

describe.runIf(process.platform === 'linux')('under ulimit -v, the cpu backend', () => {
  it('names a limit that is too low for WebAssembly, and a way on that works', () => {
    const message = runWithin(3);
    expect(message).toMatch(/^The cpu backend cannot start: .*ulimit -v\) leaves [\d.]+ GB/);
    const [, NODE_OPTIONS] = /NODE_OPTIONS=([\w-]+)/.exec(message);
    expect(runWithin(3, { NODE_OPTIONS })).toMatch(/^1 on \d\n$/);
  });

  it('starts only the threads that fit', () => {
    expect([runWithin(16), runWithin(38)]).toEqual(['1 on 1\n', '1 on 2\n']);
  });
});
