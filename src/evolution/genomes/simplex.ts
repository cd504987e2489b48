import { sum } from '../../support/arrays.js';
import { below, normal } from '../../support/random.js';
import type { Genome } from './genome.js';
import { fillEvenly } from './low-discrepancy.js';

/** How far past either parent a child may lie, as a share of the distance between them. */
const CROSSOVER_REACH = 0.5;
const ZEROING_CHANCE = 0.15;
const LOG_SMALLEST_STEP = Math.log(1e-3);

/**
 * Weight vectors of the given sizes, side by side. Each stays non-negative and sums to 1. Operators
 * overshoot and are clipped, so they reach exact zeros, where many optima lie.
 */
export function simplexGenome(sizes: readonly number[]): Genome<Float32Array> {
  const length = sum(sizes);
  const starts = sizes.map((_, part) => sum(sizes.slice(0, part)));

  function repair(genes: Float32Array, at: number): void {
    for (let part = 0; part < sizes.length; part++)
      normalise(genes, at + starts[part], sizes[part]);
  }

  return {
    length,
    repair,
    repairsItself: true,
    space: { kind: 'real', min: new Uint8Array(length), max: new Uint8Array(length).fill(1) },
    allocate: (count) => new Float32Array(count * length),

    randomize(genes, at, random) {
      for (let gene = 0; gene < length; gene++) genes[at + gene] = exponential(random());
      repair(genes, at);
    },

    cross(genes, first, second, random) {
      for (let part = 0; part < sizes.length; part++) {
        const share = random() * (1 + 2 * CROSSOVER_REACH) - CROSSOVER_REACH;
        const size = sizes[part];
        const one = first + starts[part];
        const other = second + starts[part];
        let oneTotal = 0;
        let otherTotal = 0;
        for (let gene = 0; gene < size; gene++) {
          const ours = genes[one + gene];
          const theirs = genes[other + gene];
          const step = share * (theirs - ours);
          oneTotal += genes[one + gene] = clipped(Math.fround(ours + step));
          otherTotal += genes[other + gene] = clipped(Math.fround(theirs - step));
        }
        divide(genes, one, size, oneTotal);
        divide(genes, other, size, otherTotal);
      }
    },

    mutate(genes, at, random) {
      const part = below(sizes.length, random);
      const gene = at + starts[part] + below(sizes[part], random);
      if (random() < ZEROING_CHANCE) genes[gene] = 0;
      // Steps of every size are equally likely, so there is no schedule to tune.
      else genes[gene] += normal(random) * Math.exp(random() * LOG_SMALLEST_STEP);
      normalise(genes, at + starts[part], sizes[part]);
    },

    spread(genes, count, random) {
      const corners = Math.min(Math.max(...sizes), count - 1);
      genes.fill(1, 0, length);
      genes.fill(0, length, (corners + 1) * length);
      for (let corner = 0; corner < corners; corner++) {
        sizes.forEach((size, part) => {
          genes[(corner + 1) * length + starts[part] + (corner % size)] = 1;
        });
      }
      fillEvenly(
        genes.subarray((corners + 1) * length, count * length),
        length,
        random,
        exponential,
      );
      for (let index = 0; index < count; index++) repair(genes, index * length);
    },
  };
}

/** Clips at zero and divides by the sum. With nothing left, it takes the centre. */
function normalise(genes: Float32Array, at: number, size: number): void {
  let total = 0;
  for (let gene = at; gene < at + size; gene++) total += genes[gene] = clipped(genes[gene]);
  divide(genes, at, size, total);
}

/** The larger of `value` and 0. A branch on its sign would often be mispredicted. */
function clipped(value: number): number {
  const half = (value + Math.abs(value)) * 0.5;
  return Number.isNaN(half) ? 0 : half;
}

function divide(genes: Float32Array, at: number, size: number, total: number): void {
  if (total === 0) genes.fill(1 / size, at, at + size);
  else for (let gene = at; gene < at + size; gene++) genes[gene] /= total;
}

/** Normalised exponential draws are uniform on the simplex. */
function exponential(uniform: number): number {
  return -Math.log(1 - uniform);
}
