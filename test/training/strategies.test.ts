import { expect, it } from 'vitest';
import { train, wowa } from 'wowa-gpu';
import { draw } from '../support/draw.js';

const [w, p] = [
  [0.6, 0.3, 0.1],
  [0.2, 0.3, 0.5],
];
const rows = draw(60, 1, (_, uniform) => {
  const values = [uniform(), uniform(), uniform()];
  return [...values, wowa(w, p, values)];
});
const options = { ...rows, backend: 'cpu', threads: 1, seed: 1 };

it.each(['cma-es', 'auto'])('%s finds the weights within a budget', async (strategy) => {
  const result = await train({ ...options, strategy, population: 32, evaluations: 9000 });
  expect(result.stopped).toBe('evaluations');
  expect(result.evaluations).toBeLessThanOrEqual(9000);
  expect(result.generations).toBeGreaterThan(20);
  const near = (weights) => weights.map((weight) => expect.closeTo(weight, 3));
  expect(result.model).toMatchObject({ w: near(w), p: near(p) });
});

it('cma-es goes on exactly from a checkpoint, on islands', async () => {
  const checkpoints = [];
  const whole = await train({
    ...options,
    strategy: 'cma-es',
    population: 40,
    islands: 2,
    evaluations: 2000,
    checkpointSeconds: 0,
    onCheckpoint: (bytes) => checkpoints.push(bytes),
  });
  const resumed = await train({ ...rows, resume: checkpoints[checkpoints.length >> 1] });
  expect(resumed.model.toJSON()).toEqual(whole.model.toJSON());
  expect(resumed.evaluations).toBe(whole.evaluations);
});
