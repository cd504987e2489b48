// Between a distribution and a population.
import type { Random } from '../../support/random.js';
import type { Population } from '../engine/population.js';
import { paretoOrder } from '../ranking/order.js';
import { sortedBy } from '../ranking/sort.js';
import type { Box } from './box.js';
import type { Distribution } from './distribution.js';

/** Up to so many, a comparison sort beats the radix sort's fixed cost. */
const FEW = 256;

/** Adds one generation of the distribution. It learns from its own draws, whatever a repair makes of them. */
export function addSamples(
  samples: Population,
  distribution: Distribution,
  box: Box,
  random: Random,
): void {
  const { genome } = samples;
  samples.reserve(samples.size + distribution.count);
  distribution.draw(random, (point) => {
    const at = samples.add() * genome.length;
    box.place(point, samples.genes, at);
    genome.repair?.(samples.genes, at);
  });
}

/** The `size` members from `first` on, best first, and counted from there. */
export function rankedFrom(
  { costs, violations }: Population,
  first: number,
  size: number,
): Uint32Array {
  const keys = paretoOrder()({
    costs: costs.subarray(first, first + size),
    violations: violations?.subarray(first, first + size),
    size,
    objectives: 1,
  });
  if (size > FEW) return sortedBy({ costs: keys, size, objectives: 1 }, [0]);
  return Uint32Array.from(keys.keys()).sort((a, b) => keys[a] - keys[b] || a - b);
}
