import { clamp, sum } from '../../support/arrays.js';
import { MemberSet } from '../engine/duplicates.js';
import { decodeAt } from '../genomes/genome.js';
import { spin, wheelOf } from '../selection/wheel.js';
import type { FlowKinds, Openers, Producer } from './pipeline.js';

/** The steps that decide where individuals come from, and change none. */
export const flows: Openers<FlowKinds> = {
  choose({ sources, weights = [], generateMax }, nursery) {
    if (weights.length > 0 && weights.length !== sources.length) {
      nursery.refuse(`has ${weights.length} weights for ${sources.length} sources`, 'weights');
    }
    const wheel = wheelOf(sum(weights) > 0 ? weights : sources.map(() => 1));
    const pick = (): number => spin(wheel, nursery.island.random);
    return branch(nursery.openAll(sources), pick, generateMax);
  },

  switch: ({ sources, at, generateMax }, nursery) =>
    branch(nursery.openAll(sources), () => (nursery.island.generation < at ? 0 : 1), generateMax),

  'first-copy'({ sources }, nursery) {
    const [first, rest] = nursery.openAll(sources);
    let started = false;
    return {
      typical: Math.min(first.typical, rest.typical),
      prepare: () => void (started = false),
      produce(min, max) {
        if (started) return rest.produce(min, max);
        started = true;
        return first.produce(1, 1) + (min > 1 ? rest.produce(min - 1, max - 1) : 0);
      },
    };
  },

  buffer({ source, count }, nursery) {
    const { offspring } = nursery;
    const supply = nursery.open(source);
    const waiting = nursery.island.createPopulation();
    return {
      typical: 1,
      prepare: () => void (waiting.size = 0),
      produce(min) {
        for (let made = 0; made < min; made++) {
          if (waiting.size === 0) {
            const first = offspring.size;
            supply.produce(count, count);
            while (waiting.size < count) waiting.append(offspring, first + waiting.size);
            offspring.size = first;
          }
          offspring.append(waiting, --waiting.size);
        }
        return min;
      },
    };
  },

  force({ source, count }, nursery) {
    const supply = nursery.open(source);
    return {
      typical: count,
      produce(min, max) {
        const total = clamp(count, min, max);
        for (let made = 0; made < total;) {
          const request = Math.min(count, total - made);
          made += supply.produce(request, request);
        }
        return total;
      },
    };
  },

  repeat({ source }, nursery) {
    const { offspring } = nursery;
    const supply = nursery.open(source);
    const original = nursery.island.createPopulation();
    return {
      typical: 1,
      prepare: () => void (original.size = 0),
      produce(min) {
        if (original.size === 0) {
          supply.produce(1, 1);
          original.append(offspring, --offspring.size);
        }
        for (let made = 0; made < min; made++) offspring.append(original, 0);
        return min;
      },
    };
  },

  check({ sources, accept, tries }, nursery) {
    const { offspring } = nursery;
    const [checked, fallback] = nursery.openAll(sources);
    return {
      typical: Math.min(checked.typical, fallback.typical),
      produce(min, max) {
        const first = offspring.size;
        for (let attempt = 0; attempt < tries; attempt++) {
          const length = checked.produce(min, max);
          const batch = Array.from({ length }, (_, made) =>
            offspring.genesOf(first + made).slice(),
          );
          const individuals = batch.map((genes) => decodeAt(offspring.genome, genes, 0));
          if (accept(batch, individuals)) return length;
          offspring.size = first;
        }
        return fallback.produce(min, max);
      },
    };
  },

  unique({ source, retries = 0, generateMax = false }, nursery) {
    const { offspring, island } = nursery;
    const supply = nursery.open(source);
    let members: MemberSet;
    return {
      typical: supply.typical,
      prepare: () => void (members = MemberSet.of(island.population)),
      replaced: (index) => members.update(index),
      produce(min, max) {
        const first = offspring.size;
        const wanted = generateMax ? max : min;
        let made = 0;
        for (let round = 0; round <= retries && made < wanted; round++) {
          supply.produce(wanted - made, max - made);
          for (let index = first + made; index < offspring.size; index++) {
            if (!members.has(offspring, index))
              offspring.overwrite(first + made++, offspring, index);
          }
          offspring.size = first + made;
        }
        return made < wanted ? made + supply.produce(wanted - made, max - made) : made;
      },
    };
  },
};

function branch(sources: Producer[], pick: () => number, generateMax = true): Producer {
  const typicals = sources.map(({ typical }) => typical);
  const typical = generateMax ? Math.max(...typicals) : Math.min(...typicals);
  return {
    typical,
    produce(min, max) {
      const source = sources[pick()];
      if (!generateMax) return source.produce(min, max);
      const count = clamp(typical, min, max);
      return source.produce(count, count);
    },
  };
}
