import type { Pipeline } from '../evolution/breeding/pipeline.js';
import type { Genes } from '../evolution/genomes/genome.js';

/**
 * Pressure against bloat, as a double tournament: the island's selection picks two members, and with
 * the chance `pressure` the smaller becomes the parent. Fitness stays in the metric's own units.
 */
export function preferSmaller(
  size: (genes: Genes, at: number) => number,
  pressure: number,
): Pipeline {
  return (nursery) => {
    const { island, offspring } = nursery;
    const { length } = island.genome;
    const selection = nursery.open();
    return {
      typical: 1,
      marksChanges: true,
      produce(min) {
        for (let made = 0; made < min; made++) {
          const first = offspring.size;
          selection.produce(1, 1);
          if (island.random() >= pressure) continue;
          selection.produce(1, 1);
          const { genes } = offspring;
          if (size(genes, (first + 1) * length) < size(genes, first * length)) {
            offspring.overwrite(first, offspring, first + 1);
          }
          offspring.size = first + 1;
        }
        return min;
      },
    };
  };
}
