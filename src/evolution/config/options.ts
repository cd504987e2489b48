import * as v from 'valibot';
import { LIMITS } from '../../support/limits.js';
import { numberFrom, oneOf, wholeNumber } from '../../support/schema.js';
import type { Pipeline, Selection } from '../breeding/pipeline.js';
import type { Strategy } from '../engine/island.js';
import { MIGRATION_TOPOLOGIES, type MigrationOptions } from '../engine/migration.js';
import { type Ranking, RANKINGS } from '../ranking/weights.js';
import type { SelectionFunction } from '../selection/own.js';
import {
  type EntriesOf,
  isRecord,
  orFunction,
  type Tagged,
  taggedSchema,
} from '../support/tagged.js';
import { chance, flag, headcount, pipelineSchema, selectionKinds } from './pipeline.js';
import { strategies, type StrategyKinds } from './strategies.js';

/** How an island lives. At the top level these hold for every island that does not set its own. */
export interface IslandOptions {
  /** How one generation follows from the last: a name, `{ type, …settings }`, or your own code. */
  strategy?: Tagged<StrategyKinds> | Strategy;
  /** How parents are picked: a name, `{ type, …settings }`, or your own code. `local` is short for the strategy of that name. */
  selection?: Selection | 'local' | SelectionFunction;
  /** How a place in the population becomes a share of the offspring. Default `linear`. */
  ranking?: Ranking;
  /** The best member's expected offspring. Default 1.7. Above 2, ranking is non-linear. */
  pressure?: number;
  /** How offspring are made. Default: the selection, then crossover, then mutation. */
  pipeline?: Pipeline;
  /** The best members, who pass unchanged into the next generation. Default 1. */
  elites?: number | { count?: number; fraction?: number; reevaluate?: boolean };
  /** How the starting population is drawn. */
  start?: 'random' | 'quasi-random';
  /** Further tries for a random start, or a steady state's child, to differ from the members. */
  duplicateRetries?: number;
}

/** One island of several. Without a `size`, it has an even share of what the others leave. */
export type IslandEntry = IslandOptions & { size?: number };

export type Islands<Entry> = number | readonly Entry[] | { count: number; each: readonly Entry[] };

/** How a search runs. Apart from functions of your own, it is plain JSON. */
export interface SearchOptions extends IslandOptions {
  /** Individuals in each generation, on all islands together. */
  population?: number;
  /** How many islands there are, or each one's options, or a `count` that cycles through `each`. */
  islands?: Islands<IslandEntry>;
  /** How individuals move between islands. */
  migration?: MigrationOptions;
  /** Breeds one island in each generation, in turn. */
  sequential?: boolean;
  /** When `from` has too few individuals: shrink the island, repeat them, or draw the rest. */
  shortfall?: 'truncate' | 'wrap' | 'fill';
}

const strategyKinds = Object.fromEntries(
  Object.entries(strategies).map(([type, { entries }]) => [type, entries]),
);

const eliteCount = wholeNumber(0);
const elites = v.pipe(
  v.strictObject({ count: v.optional(eliteCount), fraction: chance, reevaluate: flag }),
  v.check(
    ({ count, fraction }) => count === undefined || fraction === undefined,
    'takes a count or a fraction, not both',
  ),
);

const islandEntries: EntriesOf<IslandOptions> = {
  strategy: v.optional(orFunction(taggedSchema({ auto: {}, ...strategyKinds }))),
  selection: v.optional(orFunction(taggedSchema({ ...selectionKinds, local: {} }))),
  ranking: v.optional(oneOf(RANKINGS)),
  pressure: v.optional(numberFrom(0)),
  pipeline: v.optional(pipelineSchema),
  elites: v.optional(v.lazy((input) => (isRecord(input) ? elites : eliteCount))),
  start: v.optional(oneOf(['random', 'quasi-random'])),
  duplicateRetries: v.optional(wholeNumber(0)),
};

const islandCount = wholeNumber(1, LIMITS.islands);

/** The option `islands`, where an island may have the `extra` options too. */
export function islandsSchema(extra: v.ObjectEntries = {}): v.GenericSchema {
  const list = v.pipe(
    v.array(v.strictObject({ ...islandEntries, ...extra, size: v.optional(headcount) })),
    v.check(
      ({ length }) => length >= 1 && length <= LIMITS.islands,
      `must hold 1 to ${LIMITS.islands} islands`,
    ),
  );
  const cycle = v.strictObject({ count: islandCount, each: list });
  return v.optional(
    v.lazy((input) => {
      if (Array.isArray(input)) return list;
      return isRecord(input) ? cycle : islandCount;
    }),
  );
}

const migrationEntries: EntriesOf<MigrationOptions> = {
  topology: v.optional(oneOf(MIGRATION_TOPOLOGIES)),
  rate: chance,
  interval: v.optional(wholeNumber(1)),
  emigrants: v.optional(oneOf(['best', 'random'])),
};

const entries: EntriesOf<SearchOptions> = {
  ...islandEntries,
  population: v.optional(headcount),
  islands: islandsSchema(),
  migration: v.optional(v.strictObject(migrationEntries)),
  sequential: flag,
  shortfall: v.optional(oneOf(['truncate', 'wrap', 'fill'])),
};

/** The one schema of a search. It fills in no defaults, so what it returns passes it again. */
export const searchEntries = entries as {
  [Key in keyof SearchOptions]-?: v.OptionalSchema<
    v.GenericSchema<NonNullable<SearchOptions[Key]>>,
    undefined
  >;
};
