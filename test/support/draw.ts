import { normal, randomStream } from '../../src/support/random.js';

/** `rowOf` gets a source of normal numbers and one of uniform ones, and gives the inputs and then the target. */
export function draw(rows, seed, rowOf) {
  const random = randomStream(seed);
  const all = Array.from({ length: rows }, () => rowOf(() => normal(random), random));
  return { data: all.map((row) => row.slice(0, -1)), expected: all.map((row) => row.at(-1)) };
}

export const labelOf = (odds, uniform) => Number(uniform() < 1 / (1 + Math.exp(-odds)));
