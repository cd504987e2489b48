import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { afterEach, expect, it, vi } from 'vitest';
import { compareKernels } from 'wowa-gpu';
import { presentAsHardware, rewriteShaders } from '../support/drivers.js';

afterEach(() => vi.restoreAllMocks());

/** These only count submits, and hand a model's scores back to `predict`. */
const LEFT_OUT = ['common/count-submits.wgsl', 'custom/sink-rows.wgsl'];

it('the built-in jobs run every shader, in one shape or the other', async () => {
  const unused = new Map(
    readdirSync('shaders', { recursive: true, encoding: 'utf8' })
      .map((file) => file.replaceAll('\\', '/'))
      .filter((file) => file.endsWith('.wgsl') && !LEFT_OUT.includes(file))
      .map((file) => [file, readFileSync(`shaders/${file}`, 'utf8').split(/\r?\n/)[0]]),
  );
  await rewriteShaders((code) => {
    for (const [file, firstLine] of unused) if (code.includes(firstLine)) unused.delete(file);
    return code;
  });
  for (const shape of ['own', 'hardware']) {
    if (shape === 'hardware') await presentAsHardware();
    for await (const { job, outcome, finding, largestDifference = 0 } of compareKernels({
      population: 16,
      seed: 1,
    })) {
      expect.soft(outcome, `${shape} shape, ${job}: ${finding}`).toBe('right');
      expect.soft(largestDifference, `${shape} shape, ${job}`).toBeLessThan(1e-3);
    }
  }
  expect([...unused.keys()]).toEqual([]);
}, 900_000);

it('wowa compare prints them as a table in Markdown', () => {
  const words = ['dist/cli.js', 'compare', '--population', '16', '--seed', '1'];
  const [head, table, foot] = execFileSync(process.execPath, words, { encoding: 'utf8' }).split(
    '\n\n',
  );
  const [titles, rule, ...jobs] = table.split('\n');
  expect(head).toMatch(/^- wowa-gpu .+\n- .+\n- 16 individuals in each job, seed 1$/);
  expect(rule).toMatch(/^\|( -+:? \|){6}$/);
  for (const line of jobs)
    expect([line.length, line.split('|')[3]]).toEqual([titles.length, ' right  ']);
  expect(foot).toBe(`All ${jobs.length} jobs are right, to within rounding.\n`);
}, 900_000);
