import { InputError } from '../../support/errors.js';
import { below } from '../../support/random.js';
import type { Direction } from '../engine/batch.js';
import { belowExcept, type Cross, exchange } from '../breeding/crossings.js';
import type { Nursery, Pipeline, Producer } from '../breeding/pipeline.js';
import { pairing } from '../breeding/variation.js';
import type { Population } from '../engine/population.js';
import { PENALTY } from '../ranking/sort.js';
import { selectionWeights } from '../ranking/weights.js';
import { selector } from '../selection/selector.js';
import { spin, wheelOf } from '../selection/wheel.js';

export const NAMED_SELECTIONS = ['roulette', 'tournament', 'random'] as const;
export const NAMED_CROSSINGS = ['SinglePoint', 'TwoPoint', 'Uniform'] as const;

type NamedSelection = (typeof NAMED_SELECTIONS)[number];
type NamedCrossing = (typeof NAMED_CROSSINGS)[number];

/** The nine strategies of AI::Genetic, such as `rouletteTwoPoint`. */
export type StrategyName = `${NamedSelection}${NamedCrossing}`;

/** The rates of a named strategy. */
export interface NamedOptions {
  /** The chance that a pair of parents is crossed. Default 0.95. */
  crossover?: number;
  /** The chance that a gene mutates. Default 0.05. */
  mutation?: number;
}

/** The rates of a named strategy, over the `earlier` ones. Any other strategy has none. */
export function ratesOf(strategy: unknown, earlier: NamedOptions = {}): NamedOptions | undefined {
  const settings = typeof strategy === 'string' ? { type: strategy } : Object(strategy);
  const { type, crossover = earlier.crossover, mutation = earlier.mutation } = settings;
  const named = NAMED_SELECTIONS.some((selection) =>
    NAMED_CROSSINGS.some((crossing) => type === selection + crossing),
  );
  return named ? { crossover, mutation } : undefined;
}

export function namedPipeline(
  selection: NamedSelection,
  crossing: NamedCrossing,
  { crossover = 0.95, mutation = 0.05 }: NamedOptions,
  direction: Direction,
): Pipeline {
  const source: Pipeline = {
    roulette: (nursery: Nursery) => distinctRoulette(nursery, direction),
    tournament: duel,
    random: 'random' as const,
  }[selection];
  const crossed: Pipeline = (nursery) => {
    const cross = namedCross(crossing, nursery.island.genome.length);
    const producer = pairing({ source, likelihood: crossover }, nursery, cross, true);
    return { ...producer, marksChanges: true };
  };
  return { type: 'mutate', source: crossed, rate: mutation };
}

export function namedCross(crossing: NamedCrossing, length: number): Cross {
  return (genes, first, second, random) => {
    if (crossing === 'Uniform') {
      for (let gene = 0; gene < length; gene++) {
        if (random() < 0.5) exchange(genes, first, second, gene, gene + 1);
      }
    } else if (crossing === 'SinglePoint' || length < 3) {
      exchange(genes, first, second, 1 + below(length - 1, random), length);
    } else {
      const from = 1 + below(length - 2, random);
      exchange(genes, first, second, from, from + 1 + below(length - 1 - from, random));
    }
  };
}

/** The better of two distinct members. */
function duel(nursery: Nursery): Producer {
  const { island, standing } = nursery;
  return selector(nursery, () => {
    const { size } = island.population;
    const one = below(size, island.random);
    const other = size > 1 ? belowExcept(size, one, island.random) : one;
    return standing.keys[other] < standing.keys[one] ? other : one;
  });
}

/** Pairs of distinct parents, weighted by their fitness itself. */
function distinctRoulette(nursery: Nursery, direction: Direction): Producer {
  const { island } = nursery;
  let wheel: Float64Array;
  // Spinning until the mate differs could take for ever, so the heaviest has a wheel without itself.
  let heaviest = 0;
  let wheelOfOthers: Float64Array;
  let first: number | undefined;
  return {
    ...selector(nursery, () => {
      if (first === undefined) return (first = spin(wheel, island.random));
      let second: number;
      do second = spin(first === heaviest ? wheelOfOthers : wheel, island.random);
      while (second === first && wheel.length > 1);
      first = undefined;
      return second;
    }),
    prepare() {
      const { size, violations } = island.population;
      // A fitness that is minimised is no weight, nor is an infeasible one's, so there the lead
      // over the worst stands in.
      const weights =
        direction === 'maximise' && !violations?.subarray(0, size).some(Boolean)
          ? rawScores(island.population)
          : selectionWeights(nursery.standing.keys, size, 'proportional', 1);
      const positive = weights.reduce((count, weight) => count + Math.sign(weight), 0);
      wheel = wheelOf(positive < 2 ? weights.fill(1) : weights);
      heaviest = weights.reduce(
        (most, weight, index) => (weight > weights[most] ? index : most),
        0,
      );
      wheelOfOthers = wheelOf(weights.fill(0, heaviest, heaviest + 1));
      first = undefined;
    },
  };
}

function rawScores({ costs, size }: Population): Float64Array {
  // Capped, so that the total stays finite.
  const most = Number.MAX_VALUE / (2 * size);
  return costs.subarray(0, size).map((cost) => {
    if (cost <= 0) return Math.min(-cost, most);
    if (cost >= PENALTY) return 0;
    throw new InputError(
      `The named roulette strategies weigh parents by their fitness, which cannot be ${-cost}. ` +
        'The selection "roulette" takes any fitness.',
    );
  });
}
