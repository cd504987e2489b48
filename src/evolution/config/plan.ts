import { sum } from '../../support/arrays.js';
import { formatCount, refusal } from '../../support/errors.js';
import { LIMITS } from '../../support/limits.js';
import { option, phrase } from '../../support/phrases.js';
import type { Seed } from '../../support/random.js';
import { type Direction, orient } from '../engine/batch.js';
import { ownStrategy } from '../breeding/custom.js';
import { tournament } from '../breeding/notation.js';
import type { Pipeline, Selection } from '../breeding/pipeline.js';
import type { EvolutionPlan } from '../engine/engine.js';
import type { Genes, Genome } from '../genomes/genome.js';
import type { IslandPlan, Start, Strategy } from '../engine/island.js';
import type { PartnerOptions } from '../engine/partners.js';
import { type Order, paretoOrder } from '../ranking/order.js';
import { floorOf } from '../support/rounding.js';
import { keepFittest } from '../selection/best.js';
import { ownSelection } from '../selection/own.js';
import { addIndividuals, quasiRandomStart, randomStart } from '../engine/starts.js';
import { type Tagged, untag } from '../support/tagged.js';
import { chooseStrategy } from './auto.js';
import { deal, type IslandLayout, layOutIslands } from './islands.js';
import type { IslandOptions, SearchOptions } from './options.js';
import { shareDirections, shareGenome, speciesOf } from './species.js';
import {
  BREEDING_OPTIONS,
  type BreedingOption,
  type ConcreteType,
  type IslandContext,
  strategies,
  type StrategyKind,
  type StrategyKinds,
} from './strategies.js';

/** What a kind of problem does where the options are silent. */
export interface SearchDefaults {
  readonly population: number;
  /** For one objective, when no option asks for a genetic algorithm. */
  readonly strategy: Tagged<Pick<StrategyKinds, ConcreteType>>;
  readonly selection: Selection;
  readonly pipeline: Pipeline;
  readonly start: 'random' | 'quasi-random';
  readonly migration?: EvolutionPlan<Genes>['migration'];
  /** Lets a strategy that is best with few members have those, in place of `population`. */
  readonly frugal?: boolean;
}

export const USUAL_MIGRATION = {
  topology: 'net',
  rate: 0.1,
  interval: 20,
  emigrants: 'best',
} as const;

/** What is searched for. */
export interface SearchProblem<G extends Genes> {
  readonly genome: Genome<G>;
  readonly directions: readonly Direction[];
  readonly seed: Seed;
  readonly defaults: SearchDefaults;
  /** One for each objective, in its own units. */
  readonly goals?: readonly Goal[];
  /** Checked individuals to start from, island by island. */
  readonly from?: readonly G[];
  readonly coevolution?: PartnerOptions;
  readonly constrained?: boolean;
}

/** A value that is good enough, or null for none. `ignore` leaves the objective out of the ranking. */
export type Goal = number | null | 'ignore';

/** One island's view of the options: its own, over those of the top level. */
interface Scope {
  readonly options: IslandOptions;
  readonly keyOf: (option: keyof IslandOptions) => string;
  readonly layout: IslandLayout;
}

/** Turns checked options into a configuration of the engine, and refuses those that make no sense. */
export function planSearch<G extends Genes>(
  options: SearchOptions,
  problem: SearchProblem<G>,
): EvolutionPlan<G> {
  const { seed, defaults, from, coevolution } = problem;
  const { sequential } = options;
  const layouts = layOutIslands(options, defaults.population);
  const several = layouts.length > 1;
  if (options.migration && !several) throw refusal('migration', 'needs two or more islands');
  if (sequential && !several) throw refusal('sequential', 'needs two or more islands');
  if (options.shortfall && !from) throw refusal('shortfall', phrase`needs ${option('from')}`);
  const species = speciesOf(layouts, problem);
  const [{ genome, directions }] = species;
  if (problem.goals && !shareDirections(species)) {
    throw refusal('goals', 'needs islands that have one direction');
  }
  const mixable = shareGenome(species) && shareDirections(species);
  if (options.migration && options.migration.rate !== 0 && !mixable) {
    throw refusal(
      'migration',
      'cannot move members between islands of unlike genomes or directions',
    );
  }

  const goals = goalCosts({ ...problem, directions });
  const order = paretoOrder(goals);
  const loaded = from && deal(from, layouts.length, genome);
  const scopes = layouts.map((layout) => scopeOf(layout, options, problem));
  refuseUnread(options, scopes);
  const islands = scopes.map((scope, index): IslandPlan => {
    const own = { ...problem, ...species[index] };
    const sized = { ...scope, layout: { ...scope.layout, size: sizeOf(scope, own, options) } };
    const { size, start } = planStart(sized, own, loaded?.[index], options.shortfall);
    return { ...species[index], size, start, ...planStrategy(scope, own, size, order) };
  });
  checkTotal(islands);
  const usual = defaults.migration ?? USUAL_MIGRATION;
  // Islands that coevolve have different parts to play, so they only mix when asked to.
  const apart = !options.migration && (coevolution || !mixable);
  const {
    topology = usual.topology,
    rate = apart ? 0 : usual.rate,
    interval = usual.interval,
    emigrants = usual.emigrants,
  } = options.migration ?? {};
  const migration = { topology, rate, interval, emigrants };
  const plan = {
    genome,
    directions,
    seed,
    islands,
    order,
    goals,
    migration,
    sequential,
    coevolution,
  };
  // A strategy only yields populations that its island made, so it serves any kind of gene.
  return plan as unknown as EvolutionPlan<G>;
}

function goalCosts({ goals, directions }: SearchProblem<Genes>): number[] | undefined {
  if (!goals) return undefined;
  if (directions.length === 1) throw refusal('goals', 'needs two or more objectives');
  if (goals.length !== directions.length) {
    throw refusal('goals', `has ${goals.length} entries for ${directions.length} objectives`);
  }
  const costs = goals.map((goal, objective) => {
    if (goal === null) return Infinity;
    return goal === 'ignore' ? NaN : orient(goal, directions[objective]);
  });
  if (costs.every(Number.isNaN)) throw refusal('goals', 'ignores every objective');
  return costs;
}

function scopeOf(
  layout: IslandLayout,
  shared: IslandOptions,
  problem: SearchProblem<Genes>,
): Scope {
  const own = Object.entries(layout.own).filter(([, value]) => value !== undefined);
  const options: IslandOptions = { ...shared, ...Object.fromEntries(own) };
  const keyOf = (option: keyof IslandOptions): string =>
    layout.own[option] === undefined ? option : layout.prefix + option;
  options.strategy ??= impliedStrategy(options, problem);
  if (isLocal(options.selection) && typeOf(options.strategy) !== 'local') {
    throw refusal(keyOf('selection'), 'can only be local under the strategy local');
  }
  return { options, keyOf, layout };
}

function impliedStrategy(
  options: IslandOptions,
  { directions, goals, defaults }: SearchProblem<Genes>,
): Tagged<StrategyKinds> {
  if (isLocal(options.selection)) return 'local';
  if (directions.length > 1 && options.elites === undefined) return goals ? 'plus' : 'nsga2';
  const genetic = BREEDING_OPTIONS.some((option) => options[option] !== undefined);
  return genetic ? 'generational' : defaults.strategy;
}

function isLocal(selection: IslandOptions['selection']): boolean {
  return (
    typeof selection !== 'function' && selection !== undefined && untag(selection).type === 'local'
  );
}

function typeOf(strategy: IslandOptions['strategy']): keyof StrategyKinds | undefined {
  return strategy === undefined || typeof strategy === 'function'
    ? undefined
    : untag(strategy).type;
}

function reads({ options }: Scope, option: BreedingOption): boolean {
  const type = typeOf(options.strategy);
  if (option === 'selection' && isLocal(options.selection)) return true;
  // A strategy of the user's own has the rest through `createBreeder`.
  if (type === undefined) return option !== 'elites';
  return type !== 'auto' && strategies[type].reads.includes(option);
}

/** An option that changes nothing is a mistake, and passing over it would hide that. */
function refuseUnread(shared: IslandOptions, scopes: readonly Scope[]): void {
  const unread = (key: string, { options }: Scope): Error =>
    refusal(
      key,
      `has no effect under the strategy ${typeOf(options.strategy) ?? 'that you wrote'}`,
    );
  for (const option of BREEDING_OPTIONS) {
    for (const scope of scopes) {
      if (scope.layout.own[option] === undefined || reads(scope, option)) continue;
      throw unread(scope.keyOf(option), scope);
    }
    if (shared[option] !== undefined && !scopes.some((scope) => reads(scope, option))) {
      throw unread(option, scopes[0]);
    }
  }
}

/** The strategy that `auto` stands for, and any other as it is. */
function concrete(
  strategy: Tagged<StrategyKinds>,
  problem: SearchProblem<Genes>,
): { type: ConcreteType } {
  const settings = untag(strategy);
  if (settings.type !== 'auto') return settings as { type: ConcreteType };
  return untag(chooseStrategy(problem));
}

function sizeOf(
  { options: { strategy }, layout }: Scope,
  problem: SearchProblem<Genes>,
  { population }: SearchOptions,
): number {
  const open = problem.defaults.frugal && population === undefined && !layout.own.size;
  if (!open || !strategy || typeof strategy === 'function') return layout.size;
  const { type } = concrete(strategy, problem);
  return strategies[type].size?.(problem.genome, problem.constrained) ?? layout.size;
}

function planStrategy(
  scope: Scope,
  problem: SearchProblem<Genes>,
  size: number,
  order: Order,
): Pick<IslandPlan, 'strategy' | 'outlook'> {
  const { options, keyOf } = scope;
  const { genome, directions, defaults } = problem;
  const { strategy = defaults.strategy, ranking = 'linear', pressure = 1.7 } = options;
  const pipeline = options.pipeline ?? defaults.pipeline;
  const chosen =
    typeof options.selection === 'function'
      ? ownSelection(options.selection, keyOf('selection'))
      : (options.selection as Selection | undefined);
  if (typeof strategy === 'function') {
    const ranked = options.ranking !== undefined || options.pressure !== undefined;
    const selection = chosen ?? (ranked ? 'sus' : tournament(2));
    return { strategy: ownStrategy(strategy, { order, ranking, pressure, selection, pipeline }) };
  }
  const settings = concrete(strategy, problem);
  const kind: StrategyKind<object> = strategies[settings.type];
  const refuse: IslandContext['refuse'] = (reason, key) => {
    throw refusal(key ? `${keyOf('strategy')}.${key}` : keyOf('strategy'), reason);
  };
  if (kind.oneObjective && directions.length > 1)
    refuse(`is ${settings.type}, which takes one objective`);
  if (settings.type === 'nsga2' && problem.goals) refuse('is nsga2, which takes no goals');

  const given = (option: BreedingOption): boolean =>
    options[option] !== undefined && kind.reads.includes(option);
  // A tournament of a set size would ignore the ranking that the user asked for.
  const usual =
    given('ranking') || given('pressure') ? 'sus' : (kind.selection ?? defaults.selection);
  // An island with a pipeline of its own need not use the selection that it inherits.
  const bypassable = keyOf('selection') === 'selection' && keyOf('pipeline') !== 'pipeline';
  const built = kind.build(settings, {
    genome,
    directions,
    size,
    refuse,
    elites: kind.reads.includes('elites') ? elitesOf(scope, size) : { count: 0, reevaluate: false },
    duplicateRetries: options.duplicateRetries ?? 0,
    breeding: {
      order,
      ranking,
      pressure,
      selection: chosen ?? usual,
      pipeline,
      keyOf: (option) =>
        given(option) && !(option === 'selection' && bypassable) ? keyOf(option) : undefined,
    },
  });
  return {
    strategy: kind.inPlace ? trimmed(built, order) : built,
    outlook: (island) => kind.outlook?.(settings, island) ?? {},
  };
}

function elitesOf({ options, keyOf }: Scope, size: number): IslandContext['elites'] {
  const { elites = {} } = options;
  const settings = typeof elites === 'number' ? { count: elites } : elites;
  const { fraction, reevaluate = false } = settings;
  let { count = Math.min(1, size - 1) } = settings;
  if (fraction !== undefined) count = fraction > 0 ? Math.max(1, floorOf(fraction * size)) : 0;
  if (count <= size) return { count, reevaluate };
  throw refusal(
    keyOf('elites'),
    `is ${formatCount(count)}, more than the ${formatCount(size)} members`,
  );
}

function planStart(
  { options, keyOf, layout }: Scope,
  { genome, defaults }: SearchProblem<Genes>,
  loaded: Genes | undefined,
  shortfall: SearchOptions['shortfall'] = 'truncate',
): { size: number; start: Start } {
  const { duplicateRetries = 0, start = duplicateRetries > 0 ? 'random' : defaults.start } =
    options;
  if (start === 'quasi-random' && !genome.spread) {
    throw refusal(keyOf('start'), 'cannot be quasi-random for this genome');
  }
  const draw: Start =
    start === 'random' ? (island) => randomStart(island, duplicateRetries) : quasiRandomStart;
  if (!loaded) return { size: layout.size, start: draw };
  const count = loaded.length / genome.length;
  const size = shortfall === 'truncate' ? count : Math.max(count, layout.size);
  return {
    size,
    start(island) {
      addIndividuals(island.population, loaded, shortfall === 'wrap' ? size : count);
      draw(island);
    },
  };
}

function trimmed(strategy: Strategy, order: Order): Strategy {
  return (island) => {
    const breed = strategy(island);
    return () => {
      keepFittest(island.population, island.size, order);
      return breed();
    };
  };
}

function checkTotal(islands: readonly IslandPlan[]): void {
  const total = sum(islands.map(({ size }) => size));
  const length = Math.ceil(sum(islands.map(({ size, genome }) => size * genome.length)) / total);
  const most = Math.min(LIMITS.population, Math.floor(LIMITS.genes / length));
  if (total <= most) return;
  throw refusal(
    'population',
    `comes to ${formatCount(total)}; with ${formatCount(length)} genes each, the limit is ${formatCount(most)}`,
  );
}
