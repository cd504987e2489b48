import { below } from '../../support/random.js';
import { belowExcept, type Cross, exchange } from '../breeding/crossings.js';
import type { Nursery, Pipeline, Producer } from '../breeding/pipeline.js';
import { pairing } from '../breeding/variation.js';
import { selector } from '../selection/selector.js';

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
): Pipeline {
  const source: Pipeline = {
    roulette: { type: 'score-roulette', distinct: true } as const,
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
