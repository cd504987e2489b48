import { formatCount, refusal } from '../../support/errors.js';
import { yieldNowAndThen } from '../../support/event-loop.js';
import { orient } from './batch.js';
import type { Evolution } from './engine.js';
import type { Genes } from '../genomes/genome.js';
import type { Limits } from './limits.js';
import type { Moments } from './moments.js';
import type { Population } from './population.js';

/** Genomes in, their fitness out: every objective of one individual, then the next. */
export type Evaluate<G extends Genes> = (
  genomes: G,
) => ArrayLike<number> | Promise<ArrayLike<number>>;

/** Why a run ended. */
export type StopReason = 'generations' | 'evaluations' | 'patience' | 'aborted';

/** How far a search has come. */
export interface Progress {
  /** Counted from 1, which is the starting population. */
  generation: number;
  /** The best fitness so far. */
  best: number;
  /** The best fitness so far on each island. */
  islands: number[];
  /** Individuals scored so far. */
  evaluations: number;
}

/** What `onGeneration` is told. */
export interface GenerationProgress extends Progress {
  /**
   * The mean of the members' finite fitness, in the first objective. It is worked out when read, so
   * read it during the call: for a generation that has passed, it is NaN.
   */
  readonly mean: number;
  /** Likewise, their standard deviation. */
  readonly spread: number;
}

/** Under a budget, a search that has scored nothing for so many generations is over. */
const IDLE_GENERATIONS = 200;

export interface RunSettings extends Limits {
  /** The share of the best cost that a gain has to exceed. */
  readonly tolerance: number;
  readonly signal?: { readonly aborted: boolean };
  readonly onGeneration?: (progress: GenerationProgress) => unknown;
}

/** The last gain that counted. With the engine's state, it is all that a run needs to go on. */
export interface Milestone {
  generation: number;
  /** The costs of the front at that time: with one objective, the best cost alone. */
  costs: number[];
  /** Its violation, while nothing has been feasible. */
  violation?: number;
}

/** A milestone at the engine's present state. */
export function milestoneOf<G extends Genes>({ generation, front }: Evolution<G>): Milestone {
  const { costs, violations } = front.snapshot();
  return { generation, costs: Array.from(costs), ...(violations && { violation: violations[0] }) };
}

export function run<G extends Genes>(
  evolution: Evolution<G>,
  evaluate: Evaluate<G>,
  settings: RunSettings,
  milestone: Milestone = milestoneOf(evolution),
): Promise<StopReason> {
  const advance = (): Promise<void> => runGeneration(evolution, evaluate);
  return runBy(evolution, { advance, atRest: true }, settings, milestone);
}

/** Does the work of the generations, on this machine or on others. */
export interface Driver {
  /** Completes one generation. After an abort it may do nothing. */
  advance(): Promise<void>;
  /** Whether the populations are up to date, so that the search could be saved or stopped here. */
  readonly atRest: boolean;
  /** Brings them up to date, when the run ends while they are not. */
  settle?(): Promise<void>;
}

/** The one run loop. */
export async function runBy<G extends Genes>(
  evolution: Evolution<G>,
  driver: Driver,
  settings: RunSettings,
  milestone: Milestone,
): Promise<StopReason> {
  const breathe = yieldNowAndThen();
  checkBudget(evolution, settings);
  for (let idle = 0; ;) {
    const { generation, evaluations } = evolution;
    // An abort waits for the first generation, so that there is always a best individual to keep.
    if (generation > 0 && driver.atRest && settings.signal?.aborted) return 'aborted';
    const reason = stopReason(evolution, milestone, settings, idle);
    if (reason) {
      if (!driver.atRest) await driver.settle?.();
      return driver.atRest ? reason : 'aborted';
    }
    await driver.advance();
    if (evolution.generation === generation) return 'aborted';
    idle = evolution.evaluations > evaluations ? 0 : idle + 1;
    if (settings.patience) {
      noteGain(milestone, evolution.generation, evolution.front, settings.tolerance);
    }
    if (settings.onGeneration) await report(evolution, settings.onGeneration);
    await breathe();
  }
}

export async function runGeneration<G extends Genes>(
  evolution: Evolution<G>,
  evaluate: Evaluate<G>,
): Promise<void> {
  let genomes: G;
  do genomes = evolution.ask();
  while (!evolution.tell(genomes.length === 0 ? [] : await evaluate(genomes)));
}

function checkBudget<G extends Genes>(evolution: Evolution<G>, { evaluations }: Limits): void {
  if (evaluations === undefined || evolution.generation > 0) return;
  const { demand } = evolution.outlook;
  if (demand <= evaluations) return;
  throw refusal(
    'evaluations',
    `leaves ${formatCount(evaluations)} for the search, but its first generation takes ${formatCount(demand)}. Raise it, or lower the population`,
  );
}

function stopReason<G extends Genes>(
  evolution: Evolution<G>,
  milestone: Milestone,
  { generations = Infinity, evaluations = Infinity, patience = 0 }: Limits,
  idle: number,
): StopReason | undefined {
  if (evolution.generation >= generations) return 'generations';
  const { demand, settledAt } = evolution.outlook;
  if (evolution.evaluations + demand > evaluations) return 'evaluations';
  // The best can stand still for long while a distribution does the work, so its run may finish.
  const waited = Math.min(evolution.generation, settledAt) - milestone.generation;
  if (patience > 0 && waited >= patience) return 'patience';
  return generations === Infinity && idle >= IDLE_GENERATIONS ? 'patience' : undefined;
}

/** A gain is a smaller violation, or a member of the front that nothing at the milestone matches in every objective. */
function noteGain(
  milestone: Milestone,
  generation: number,
  { costs, size, objectives, violations }: Population,
  tolerance: number,
): void {
  const violation = violations?.[0] ?? 0;
  const nearer = violation < (milestone.violation ?? 0);
  const matches = (old: number, at: number): boolean => {
    if (nearer) return false;
    for (let objective = 0; objective < objectives; objective++) {
      const cost = costs[at + objective];
      const margin = Number.isFinite(cost) ? tolerance * Math.abs(cost) : 0;
      if (cost + margin < milestone.costs[old + objective]) return false;
    }
    return true;
  };
  for (let at = 0; at < size * objectives; at += objectives) {
    let old = 0;
    while (old < milestone.costs.length && !matches(old, at)) old += objectives;
    if (old < milestone.costs.length) continue;
    milestone.generation = generation;
    milestone.costs = Array.from(costs.subarray(0, size * objectives));
    if (violation > 0 || nearer) milestone.violation = violation;
    return;
  }
}

async function report<G extends Genes>(
  evolution: Evolution<G>,
  onGeneration: (progress: GenerationProgress) => unknown,
): Promise<void> {
  const [direction] = evolution.plan.directions;
  let current: Evolution<G> | undefined = evolution;
  let known: Moments | undefined;
  const moments = (): Moments =>
    (known ??= current?.moments ?? { count: 0, mean: NaN, squares: 0 });
  await onGeneration({
    generation: evolution.generation,
    best: evolution.fitnessOf(evolution.champion),
    islands: evolution.champions.map((best, at) =>
      evolution.fitnessOf(best, evolution.islands[at]),
    ),
    evaluations: evolution.evaluations,
    get mean() {
      return orient(moments().mean, direction) + 0;
    },
    get spread() {
      return Math.sqrt(moments().squares / moments().count);
    },
  });
  current = undefined;
}
