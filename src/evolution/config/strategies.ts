import * as v from 'valibot';
import { formatCount } from '../../support/errors.js';
import { numberBetween, oneOf, wholeNumber } from '../../support/schema.js';
import type { Direction } from '../engine/batch.js';
import type { Breeding } from '../breeding/breeder.js';
import type { Selection } from '../breeding/pipeline.js';
import { continuousBounds, type Genome } from '../genomes/genome.js';
import type { Island, Outlook, Strategy } from '../engine/island.js';
import { crowdedOrder } from '../ranking/order.js';
import { usualCount } from '../cma/portfolio.js';
import { adaptive } from '../strategies/adaptive.js';
import { cmaEs, type CmaOptions, cmaOutlook } from '../strategies/cma-es.js';
import { differential, type DifferentialOptions } from '../strategies/differential.js';
import { generational } from '../strategies/generational.js';
import { local, LOCAL_ACCEPTANCES, LOCAL_TARGETS, type LocalOptions } from '../strategies/local.js';
import {
  NAMED_CROSSINGS,
  NAMED_SELECTIONS,
  type NamedOptions,
  namedPipeline,
  type StrategyName,
} from '../strategies/named.js';
import {
  Demes,
  gridSides,
  LOCAL_TOPOLOGIES,
  misfitOf,
  MOST_NEIGHBOURS,
  neighbourOffsets,
} from '../strategies/neighbourhood.js';
import { plus } from '../strategies/plus.js';
import { offspringCount, reinsertion, type ReinsertionOptions } from '../strategies/reinsertion.js';
import { steadyState, type SteadyStateOptions } from '../strategies/steady-state.js';
import type { EntriesOf, NoSettings } from '../support/tagged.js';
import { chance, flag, headcount } from './pipeline.js';

/** The strategies, with their settings. */
export interface StrategyKinds extends Record<StrategyName, NamedOptions> {
  /** Chosen by the genome, the objectives, the constraints and the population. */
  auto: NoSettings;
  /** Learns which changes pay, and starts again near its best results. For any genome. */
  adaptive: NoSettings;
  /** Samples real genes from a normal distribution that learns the problem's shape, with restarts. */
  'cma-es': CmaOptions;
  /** Differential evolution, for real genes. */
  differential: DifferentialOptions;
  /** Each generation is the elites, then new offspring. */
  generational: NoSettings;
  /** The best of the members and their offspring survive. `gap` defaults to 1. */
  plus: { gap?: number };
  /** NSGA-II, for several objectives. */
  nsga2: NoSettings;
  /** Offspring replace a share of the members. */
  reinsertion: ReinsertionOptions;
  /** Members mate with their neighbours on a grid, and replace them. */
  local: LocalOptions;
  /** Offspring replace members a few at a time. */
  'steady-state': SteadyStateOptions;
}

/** Every strategy but `auto`, which stands for one of these. */
export type ConcreteType = Exclude<keyof StrategyKinds, 'auto'>;

/** The options beside `strategy` that only some strategies read. */
export const BREEDING_OPTIONS = ['selection', 'ranking', 'pressure', 'pipeline', 'elites'] as const;

export type BreedingOption = (typeof BREEDING_OPTIONS)[number];

/** One island's settings, with the defaults filled in. */
export interface IslandContext {
  readonly genome: Genome;
  readonly directions: readonly Direction[];
  readonly size: number;
  readonly breeding: Breeding;
  readonly elites: { readonly count: number; readonly reevaluate: boolean };
  readonly duplicateRetries: number;
  /** Refuses the strategy, or its setting `key`. `reason` ends the sentence. */
  readonly refuse: (reason: string, key?: string) => never;
}

export interface StrategyKind<Settings> {
  readonly entries: EntriesOf<Settings>;
  /** An option that no island's strategy reads is refused. */
  readonly reads: readonly BreedingOption[];
  /** Its usual selection, where that is not the problem's. */
  readonly selection?: Selection;
  readonly oneObjective?: boolean;
  /** It replaces members one for one, so it would never shed injected ones by itself. */
  readonly inPlace?: boolean;
  /** The members that suit it, where a fitness is worked out one individual at a time. */
  size?(genome: Genome, constrained?: boolean): number;
  /** Default: a generation scores up to the island's size, and the search may end after any. */
  outlook?(settings: Settings, island: Island): Partial<Outlook>;
  build(settings: Settings, island: IslandContext): Strategy;
}

const ALL_BUT_ELITES = BREEDING_OPTIONS.filter((option) => option !== 'elites');
const MOST_DIMENSIONS = 24;
const gap = v.optional(numberBetween(0, 100));

export const strategies: { [Type in ConcreteType]: StrategyKind<StrategyKinds[Type]> } = {
  adaptive: { entries: {}, reads: [], oneObjective: true, build: () => adaptive },
  'cma-es': {
    entries: {
      step: v.optional(numberBetween(1e-12, 1)),
      covariance: v.optional(oneOf(['full', 'diagonal'])),
      growth: v.optional(numberBetween(1, 16)),
      portfolio: flag,
    },
    reads: [],
    oneObjective: true,
    // At the edge of what is feasible most samples are lost, and a few alone would stall there.
    size: ({ length }, constrained) => (constrained ? 4 : 1) * usualCount(length),
    outlook: cmaOutlook,
    build: (settings, { genome, refuse }) =>
      cmaEs(
        continuousBounds(genome) ?? refuse('is cma-es, which needs a fixed number of real genes'),
        settings,
      ),
  },
  differential: {
    inPlace: true,
    entries: { leaders: chance },
    reads: [],
    oneObjective: true,
    build: (settings, { genome, refuse }) =>
      differential(
        continuousBounds(genome) ??
          refuse('is differential, which needs a fixed number of real genes'),
        settings,
      ),
  },
  generational: {
    entries: {},
    reads: BREEDING_OPTIONS,
    build: (_, { breeding, elites }) => generational(breeding, elites.count, elites.reevaluate),
  },
  plus: {
    entries: { gap },
    reads: ALL_BUT_ELITES,
    outlook: (settings, { size }) => ({ demand: offspringCount(size, settings.gap ?? 1) }),
    build: (settings, { breeding, size }) =>
      plus(breeding, offspringCount(size, settings.gap ?? 1)),
  },
  nsga2: {
    entries: {},
    reads: ALL_BUT_ELITES,
    selection: { type: 'tournament', size: 2 },
    build(_, { breeding, size, directions, refuse }) {
      if (directions.length === 1) refuse('is nsga2, which needs two or more objectives');
      return plus({ ...breeding, order: crowdedOrder }, size);
    },
  },
  reinsertion: {
    inPlace: true,
    entries: { gap, rate: chance, replace: v.optional(oneOf(['worst', 'random'])) },
    reads: ALL_BUT_ELITES,
    selection: 'sus',
    outlook: byGap,
    build: (settings, { breeding }) => reinsertion(breeding, settings),
  },
  local: {
    inPlace: true,
    entries: {
      gap,
      dimensions: v.optional(wholeNumber(1, MOST_DIMENSIONS)),
      sides: v.optional(
        v.pipe(
          v.array(headcount),
          v.check(
            ({ length }) => length >= 1 && length <= MOST_DIMENSIONS,
            `must hold 1 to ${MOST_DIMENSIONS} lengths`,
          ),
        ),
      ),
      topology: v.optional(oneOf(LOCAL_TOPOLOGIES)),
      half: flag,
      distance: v.optional(wholeNumber(1, MOST_NEIGHBOURS)),
      accept: v.optional(oneOf(LOCAL_ACCEPTANCES)),
      replace: v.optional(oneOf(LOCAL_TARGETS)),
    },
    reads: ['ranking', 'pressure', 'pipeline'],
    outlook: byGap,
    build(settings, { breeding, size, refuse }) {
      const sides = gridSides(size, settings);
      if ((settings.dimensions ?? sides.length) !== sides.length) {
        refuse(`does not match the ${sides.length} sides`, 'dimensions');
      }
      const misfit = settings.sides && misfitOf(size, sides);
      if (misfit) refuse(misfit, 'sides');
      const offsets =
        neighbourOffsets(sides.length, settings) ??
        refuse(
          `gives over ${formatCount(MOST_NEIGHBOURS)} neighbours in ${sides.length} dimensions`,
          'distance',
        );
      const demes = new Demes(size, sides, offsets, settings.sides !== undefined);
      return local(breeding, demes, settings);
    },
  },
  'steady-state': {
    inPlace: true,
    entries: {
      deselection: v.optional(headcount),
      replacementProbability: chance,
      batch: v.optional(headcount),
    },
    reads: ['selection', 'pipeline'],
    oneObjective: true,
    build: (settings, island) => steadyState(island.breeding, settings, island.duplicateRetries),
  },
  ...namedStrategies(),
};

function byGap(settings: { gap?: number }, { size }: Island): Partial<Outlook> {
  return { demand: offspringCount(size, settings.gap) };
}

function namedStrategies(): Record<StrategyName, StrategyKind<NamedOptions>> {
  const table = {} as Record<StrategyName, StrategyKind<NamedOptions>>;
  for (const selection of NAMED_SELECTIONS) {
    for (const crossing of NAMED_CROSSINGS) {
      table[`${selection}${crossing}`] = {
        entries: { crossover: chance, mutation: chance },
        reads: [],
        oneObjective: true,
        build(settings, { breeding, genome, size, refuse }) {
          if (genome.space?.min.length !== genome.length) refuse('needs vectors of one length');
          const pipeline = namedPipeline(selection, crossing, settings);
          return plus({ ...breeding, pipeline }, size - (size % 2));
        },
      };
    }
  }
  return table;
}
