import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';

const folder = fileURLToPath(new URL('../examples/', import.meta.url));

// Each program imports the built package by name, and exits with 1 if it misses its own goal.
test.each([
  ['onemax.js', (ones) => ones === 200],
  ['rastrigin.js', (value) => value < 1e-3],
  ['zdt1.js', (distance) => distance < 0.005],
  ['ant.js', (percentEaten) => percentEaten === 100],
  ['tour.js', (percentAbove) => percentAbove >= 0 && percentAbove < 5],
  ['route.js', (percentAbove) => percentAbove > -1e-4 && percentAbove < 5],
  ['pendulum.js', (height) => height > 0.95 && height <= 1],
  ['constrained.js', (percentAbove) => percentAbove >= 0 && percentAbove < 1],
  ['coevolution.js', (unsorted) => unsorted === 0],
  ['classic.js', (distance) => distance < 0.01],
])('%s reaches its goal', (name, reaches) => {
  const output = execFileSync(process.execPath, [name], { cwd: folder, encoding: 'utf8' });
  expect(parseFloat(output)).toSatisfy(reaches);
});
