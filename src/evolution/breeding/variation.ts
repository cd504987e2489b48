import { clamp } from '../../support/arrays.js';
import { below, type Random } from '../../support/random.js';
import { drawAt, type GeneSpace } from '../genomes/genome.js';
import { copyGenes, sameGenes } from '../engine/population.js';
import { type Cross, exchange, spliceCross, vectorCross } from './crossings.js';
import { duplicateSlice, type Mutate, vectorMutate } from './mutations.js';
import { PERMUTATION_CROSSINGS, PERMUTATION_MUTATIONS } from './permutations.js';
import type { Nursery, Openers, Producer, SpliceOptions, VariationKinds } from './pipeline.js';

/** Each method's own settings, and the kinds of gene that it suits if not all. */
const METHODS: Record<string, { takes: string[]; suits?: GeneSpace['kind'][] }> = {
  'one-point': { takes: ['chunk', 'alwaysCut'] },
  'two-point': { takes: ['chunk', 'alwaysCut'] },
  uniform: { takes: ['chunk', 'rate'] },
  line: { takes: ['reach'], suits: ['integer', 'real'] },
  intermediate: { takes: ['reach'], suits: ['integer', 'real'] },
  'simulated-binary': { takes: ['eta'], suits: ['real'] },
  reset: { takes: ['rate'] },
  'random-walk': { takes: ['rate', 'persistence'], suits: ['integer'] },
  gaussian: { takes: ['rate', 'deviation'], suits: ['real'] },
  polynomial: { takes: ['rate', 'eta'], suits: ['real'] },
};

/** The steps that make new individuals. */
export const variations: Openers<VariationKinds> = {
  crossover(options, nursery) {
    const { genome } = nursery.island;
    const reorder = reordering(PERMUTATION_CROSSINGS, options, nursery);
    if (reorder) return pairing(options, nursery, reorder, true);
    const space = spaceFor(options.method, options, nursery);
    if (space) return pairing(options, nursery, vectorCross(space, options), true);
    return pairing(options, nursery, genome.cross.bind(genome), false);
  },

  splice(options, nursery) {
    const space = varyingSpace(nursery);
    const { minShare = 0, maxShare = 1, minLength = 0 } = options;
    if (minShare > maxShare) nursery.refuse('is more than maxShare', 'minShare');
    if (minLength > space.min.length) nursery.refuse('is more than the genome holds', 'minLength');
    return pairing(options, nursery, spliceCross(space, options), true);
  },

  'multi-crossover'({ sources, rate = 0.5, likelihood = 1 }, nursery) {
    const { island, offspring } = nursery;
    const { length, space } = island.genome;
    if (!space || space.shortest !== undefined) nursery.refuse('needs vectors of one length');
    const suppliers = nursery.openAll(sources);
    const rotate = (at: number, random: Random): void => {
      for (let gene = 0; gene < length; gene++) {
        if (random() >= rate) continue;
        // Sattolo's shuffle, which gives a single cycle.
        for (let last = suppliers.length - 1; last > 0; last--) {
          const other = below(last, random);
          exchange(offspring.genes, at + last * length, at + other * length, gene, gene + 1);
        }
      }
    };
    return mixing(nursery, suppliers, suppliers.length, likelihood, rotate, true);
  },

  mutate(options, nursery) {
    const { genome } = nursery.island;
    const reorder = reordering(PERMUTATION_MUTATIONS, options, nursery);
    if (reorder) return altering(options, nursery, reorder, true);
    const method = options.method ?? (options.rate === undefined ? undefined : 'reset');
    const space = spaceFor(method, options, nursery);
    if (space) return altering(options, nursery, vectorMutate(space, options), true);
    return altering(options, nursery, genome.mutate.bind(genome), false);
  },

  'duplicate-genes': (options, nursery) =>
    altering(options, nursery, duplicateSlice(varyingSpace(nursery)), true),

  fresh: (_, { island, offspring }) => ({
    typical: 1,
    produce(_min, max) {
      for (let made = 0; made < max; made++) {
        const at = offspring.add() * island.genome.length;
        drawAt(island.genome, offspring.genes, at, island.random);
      }
      return max;
    },
  }),
};

/** Refuses the settings that belong to other methods. */
function checkSettings(method: string | undefined, options: object, nursery: Nursery): void {
  const takes = METHODS[method ?? '']?.takes ?? [];
  for (const [key, value] of Object.entries(options)) {
    const owners = Object.keys(METHODS).filter((name) => METHODS[name].takes.includes(key));
    if (value === undefined || owners.length === 0 || takes.includes(key)) continue;
    nursery.refuse(`does not go with ${method ?? "the genome's own method"}`, key);
  }
}

/** The operator, if the method is one of these for permutations. */
function reordering<Operator>(
  methods: Partial<Record<string, (length: number) => Operator>>,
  options: { method?: string },
  nursery: Nursery,
): Operator | undefined {
  const make = methods[options.method ?? ''];
  if (!make) return undefined;
  checkSettings(options.method, options, nursery);
  const { permutes, length } = nursery.island.genome;
  return permutes ? make(length) : nursery.refuse('needs a permutationGenome', 'method');
}

/** Checks a method against its settings and the genome. The genome's own needs no space. */
function spaceFor(
  method: string | undefined,
  options: object,
  nursery: Nursery,
): GeneSpace | undefined {
  checkSettings(method, options, nursery);
  if (method === undefined) return undefined;
  const { suits } = METHODS[method];
  const { space } = nursery.island.genome;
  if (space && (suits?.includes(space.kind) ?? true)) return space;
  return nursery.refuse(`needs a vector of ${suits?.join(' or ') ?? 'plain'} genes`, 'method');
}

function varyingSpace(nursery: Nursery): GeneSpace {
  const { space } = nursery.island.genome;
  return space?.shortest === undefined ? nursery.refuse('needs vectors of varying length') : space;
}

/** Crosses two parents. `foreign` says that the operator is not the genome's own. */
export function pairing(
  { source, sources, toss, likelihood = 1 }: SpliceOptions,
  nursery: Nursery,
  cross: Cross,
  foreign: boolean,
): Producer {
  if (source && sources) nursery.refuse('cannot stand beside "source"', 'sources');
  const suppliers = sources ? nursery.openAll(sources) : Array(2).fill(nursery.open(source));
  const { offspring } = nursery;
  const { length } = offspring.genome;
  const mix = (at: number, random: Random): void => cross(offspring.genes, at, at + length, random);
  return mixing(nursery, suppliers, toss ? 1 : 2, likelihood, mix, foreign);
}

/** Takes a parent from each supplier, mixes them in place, and keeps `typical` of the children. */
function mixing(
  nursery: Nursery,
  suppliers: Producer[],
  typical: number,
  likelihood: number,
  mix: (at: number, random: Random) => void,
  foreign: boolean,
): Producer {
  const { island, offspring } = nursery;
  const [first] = suppliers;
  const shared = suppliers.every((supplier) => supplier === first);
  const change = changer(nursery, suppliers.length, mix, foreign);
  return {
    typical,
    produce(min, max) {
      const count = clamp(typical, min, max);
      if (island.random() >= likelihood) return first.produce(count, count);
      const end = offspring.size + count;
      for (let index = offspring.size; index < end; index += typical) {
        if (shared) first.produce(suppliers.length, suppliers.length);
        else for (const supplier of suppliers) supplier.produce(1, 1);
        change(index);
        offspring.size = Math.min(end, index + typical);
      }
      return count;
    },
  };
}

/** Changes each individual that the source gives. */
function altering(
  { source, likelihood = 1 }: VariationKinds['duplicate-genes'],
  nursery: Nursery,
  mutate: Mutate,
  foreign: boolean,
): Producer {
  const { island, offspring } = nursery;
  const supply = nursery.open(source);
  const change = changer(nursery, 1, (at, random) => mutate(offspring.genes, at, random), foreign);
  return {
    typical: supply.typical,
    produce(min, max) {
      const count = supply.produce(min, max);
      if (island.random() >= likelihood) return count;
      for (let index = offspring.size - count; index < offspring.size; index++) change(index);
      return count;
    },
  };
}

/** Applies `operate` to `count` offspring. One that comes out equal to a parent keeps its costs. */
function changer(
  { island, offspring }: Nursery,
  count: number,
  operate: (at: number, random: Random) => void,
  foreign: boolean,
): (first: number) => void {
  const { genome } = island;
  const { length } = genome;
  const repairs = foreign || !genome.repairsItself;
  const parents = genome.allocate(count);
  const kept = island.createPopulation();

  /** The last of the scored parents that has the genes of this child, or −1. */
  function twinOf(first: number, child: number): number {
    const { genes, scored } = offspring;
    for (let parent = count - 1; parent >= 0; parent--) {
      if (scored[first + parent] === 0) continue;
      if (sameGenes(parents, parent * length, genes, (first + child) * length, length))
        return parent;
    }
    return -1;
  }

  const twins = new Int32Array(count);
  return (first) => {
    const { genes, scored } = offspring;
    let known = 0;
    for (let parent = 0; parent < count; parent++) known |= scored[first + parent];
    if (known) copyGenes(genes, first * length, parents, 0, count * length);
    operate(first * length, island.random);
    let moved = false;
    for (let child = 0; child < count; child++) {
      twins[child] = twinOf(first, child);
      moved ||= twins[child] >= 0 && twins[child] !== child;
    }
    // Operators leave the costs where they were, so only a child that equals its mate needs a copy.
    if (moved) {
      kept.size = 0;
      for (let parent = 0; parent < count; parent++) kept.append(offspring, first + parent);
      copyGenes(parents, 0, kept.genes, 0, count * length);
    }
    for (let child = 0; child < count; child++) {
      if (twins[child] < 0) {
        scored[first + child] = 0;
        if (repairs) genome.repair?.(genes, (first + child) * length);
      } else if (moved) offspring.overwrite(first + child, kept, twins[child]);
    }
  };
}
