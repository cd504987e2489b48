import type { Pipeline } from '../evolution/breeding/pipeline.js';
import { sample } from '../evolution/selection/best.js';
import { below } from '../support/random.js';
import type { TrainerParameters } from './parameters.js';

/** All of a generation but its best member: children, selected survivors, and then the mutations. */
export function classicPipeline(parameters: TrainerParameters): Pipeline {
  const { populationSize, crossoverRate, mutationRate } = parameters;
  const share = (percent: number, most: number): number =>
    Math.min(most, Math.round((populationSize * percent) / 100));
  return (nursery) => {
    const { island, offspring } = nursery;
    const { genome } = island;
    const children = nursery.open('crossover');
    const survivors = nursery.open('selection');
    return {
      typical: populationSize - 1,
      marksChanges: true,
      produce(_min, count) {
        const first = offspring.size;
        const crossed = share(crossoverRate, count);
        if (crossed > 0) children.produce(crossed, crossed);
        if (crossed < count) survivors.produce(count - crossed, count - crossed);
        for (const mutant of sample(count, share(mutationRate, count), island.random)) {
          const at = (first + mutant) * genome.length;
          offspring.genes[at + below(genome.length, island.random)] = island.random();
          genome.repair?.(offspring.genes, at);
          offspring.scored[first + mutant] = 0;
        }
        return count;
      },
    };
  };
}
