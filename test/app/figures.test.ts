import { expect, it } from 'vitest';
import { modelFromJson } from 'wowa-gpu';
import { History } from '../../demo/src/worker/history.js';
import { describe as viewOf } from '../../demo/src/worker/models.js';

it('draws the quantifier through the running sums of w, whatever p is', () => {
  const weights = { w: [0.1, 0.4, 0, 0.5], p: [0, 0.7, 0.2, 0.1], interpolation: 'torra' };
  const file = { format: 'wowa-gpu/model', version: 1, kind: 'wowa', ...weights };
  const { quantifier } = viewOf(modelFromJson({ ...file, columns: ['a', 'b', 'c', 'd'] })).weights;
  const knots = quantifier.filter(({ x }) => Number.isInteger(4 * x)).map(({ y }) => y);
  expect(knots).toEqual([0, 0.1, 0.5, 0.5, 1].map((sum) => expect.closeTo(sum, 12)));
});

it('thins a long run evenly, and keeps its first and last generation', () => {
  const history = new History();
  for (let generation = 1; generation <= 100_000; generation++) {
    history.add({ generation, best: 0, islands: [0], evaluations: generation, seconds: 0 });
  }
  const generations = history.samples.map(({ generation }) => generation);
  expect(generations.pop()).toBe(100_000);
  expect(generations).toEqual(Array.from({ length: 391 }, (_, at) => 1 + 256 * at));
});
