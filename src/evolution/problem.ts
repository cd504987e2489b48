import * as v from 'valibot';
import type { Seed } from '../support/random.js';
import { check, oneOf, satisfying, seedSchema, wholeNumber } from '../support/schema.js';
import { crossover, mutate, tournament } from './breeding/notation.js';
import { adoptPopulation, encodeAll } from './config/from.js';
import { listIslands, type OwnSpecies } from './config/islands.js';
import {
  type IslandEntry,
  type Islands,
  islandsSchema,
  searchEntries,
  type SearchOptions,
} from './config/options.js';
import type { Goal, SearchDefaults, SearchProblem } from './config/plan.js';
import { shareGenome } from './config/species.js';
import { isSavedPopulation, type SavedPopulation } from './files/saved.js';
import { type Coevolution, type Directions, type Scoring, scoringEntries } from './fitness.js';
import type { Genes, Genome } from './genomes/genome.js';
import { refusal } from '../support/errors.js';
import { isRecord } from './support/tagged.js';

/** What is searched for, and how. */
export interface ProblemOptions<
  G extends Genes,
  Value,
  D extends Directions,
  C extends Coevolution = false,
>
  extends SearchOptions, Scoring<G, Value, D, C> {
  /** The shape of an individual, such as `bitGenome(10)`. */
  genome: Genome<G, Value>;
  /** As in any search, and an island may have a `genome` and a `direction` of its own. */
  islands?: Islands<IslandEntry & OwnSpecies>;
  /** Default `maximise`. A list gives one for each of several objectives. */
  direction?: D;
  /** With several objectives: for each, a value that is good enough, null for none, or `ignore`. */
  goals?: readonly Goal[];
  /** Lets a fitness depend on partners from each island: all its members, or only these. */
  coevolution?: C;
  /** @internal Set where `violations` will come with the fitness, which `auto` has to know beforehand. */
  constrained?: boolean;
  /** A saved population, or individuals as a fitness function sees them, to start from. */
  from?: SavedPopulation | readonly NoInfer<Value>[];
  /** The same seed gives the same run. Default: a fresh one. */
  seed?: Seed;
}

/** A plain genetic algorithm on the genome's own operators. */
const DEFAULTS: SearchDefaults = {
  population: 100,
  strategy: 'generational',
  selection: tournament(3),
  pipeline: mutate(crossover('selection', { likelihood: 0.9 })),
  start: 'random',
  frugal: true,
};

const direction = oneOf(['maximise', 'minimise']);
const isGenome = (value: unknown): boolean =>
  Object(value).length >= 1 &&
  ['allocate', 'randomize', 'cross', 'mutate'].every(
    (key) => typeof Object(value)[key] === 'function',
  );

const partners = v.pipe(
  v.strictObject({ best: v.optional(wholeNumber(0)), random: v.optional(wholeNumber(0)) }),
  v.check(({ best, random }) => Boolean(best || random), 'needs a "best" or a "random" partner'),
);

const speciesEntries = {
  genome: v.optional(satisfying('a genome, such as bitGenome(10)', isGenome)),
  direction: v.optional(
    v.lazy((input) =>
      Array.isArray(input) ? v.pipe(v.array(direction), v.nonEmpty('is empty')) : direction,
    ),
  ),
};

const problemSchema = v.strictObject({
  ...searchEntries,
  ...scoringEntries,
  ...speciesEntries,
  islands: islandsSchema(speciesEntries),
  goals: v.optional(
    v.array(
      satisfying(
        'a number, null or "ignore"',
        (goal) => typeof goal === 'number' || goal === null || goal === 'ignore',
      ),
    ),
  ),
  from: v.optional(
    satisfying(
      'a saved population, or a list of one or more individuals',
      (value) => isSavedPopulation(value) || (Array.isArray(value) && value.length > 0),
    ),
  ),
  constrained: v.optional(v.boolean()),
  coevolution: v.optional(v.lazy((input) => (isRecord(input) ? partners : v.boolean()))),
  seed: seedSchema,
});

export type Problem<G extends Genes, Value> = Omit<SearchProblem<G>, 'genome'> & {
  genome: Genome<G, Value>;
  /** Whether some island has a genome or a direction of its own. */
  ownSpecies: boolean;
};

/** The options with their names in one spelling, and with a seed. */
export function checkProblem<Options extends object>(given: Options): Options & { seed: Seed } {
  return check(problemSchema, given) as unknown as Options & { seed: Seed };
}

/** What the checked options of a search say of its problem. */
export function problemOf<G extends Genes, Value, D extends Directions>(
  options: ProblemOptions<G, Value, D, Coevolution> & { seed: Seed },
): Problem<G, Value> {
  const { goals, seed, from, coevolution, fitness, batchFitness } = options;
  const islands = listIslands(options.islands).map(({ own }) => own);
  const genomes = islands.map((own) => (own.genome ?? options.genome) as Genome<G, Value>);
  if (!genomes.every(Boolean)) throw refusal('genome', 'is missing');
  const [genome] = genomes;
  const mixed = !shareGenome(genomes.map((each) => ({ genome: each })));
  for (const option of ['batchFitness', 'from'] as const) {
    if (mixed && options[option]) throw refusal(option, 'needs islands that have one genome');
  }
  if (fitness && batchFitness) throw refusal('batchFitness', 'cannot stand beside "fitness"');
  const asked: Directions = options.direction ?? 'maximise';
  return {
    genome: options.genome ?? genome,
    ownSpecies: islands.some((own) => own.genome ?? own.direction),
    constrained: options.constrained || options.constraints !== undefined,
    directions: [asked].flat(),
    goals,
    seed,
    defaults: DEFAULTS,
    coevolution: coevolution === true ? { best: Infinity } : coevolution || undefined,
    from:
      from &&
      (isSavedPopulation(from) ? adoptPopulation(from, genome) : [encodeAll(from, genome, 'from')]),
  };
}
