import { yieldNowAndThen } from '../../support/event-loop.js';
import type { Evolution } from './engine.js';
import type { Genes } from '../genomes/genome.js';
import type { Population } from './population.js';

/** Genomes in, their fitness out: every objective of one individual, then the next. */
export type Evaluate<G extends Genes> = (
  genomes: G,
) => ArrayLike<number> | Promise<ArrayLike<number>>;

/** Why a run ended. */
export type StopReason = 'generations' | 'patience' | 'aborted';

/** What `onGeneration` is told. */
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

export interface RunSettings {
  readonly generations: number;
  /** Generations without a gain before the run stops. 0 never stops early. */
  readonly patience: number;
  /** The share of the best cost that a gain has to exceed. */
  readonly tolerance: number;
  readonly signal?: { readonly aborted: boolean };
  readonly onGeneration?: (progress: Progress) => unknown;
}

/** The last gain that counted. With the engine's state, it is all that a run needs to go on. */
export interface Milestone {
  generation: number;
  /** The costs of the front at that time: with one objective, the best cost alone. */
  costs: number[];
}

/** A milestone at the engine's present state. */
export function milestoneOf<G extends Genes>({ generation, front }: Evolution<G>): Milestone {
  return { generation, costs: Array.from(front.snapshot().costs) };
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
}

/** The one run loop. */
export async function runBy<G extends Genes>(
  evolution: Evolution<G>,
  driver: Driver,
  settings: RunSettings,
  milestone: Milestone,
): Promise<StopReason> {
  const breathe = yieldNowAndThen();
  for (;;) {
    const { generation } = evolution;
    // An abort waits for the first generation, so that there is always a best individual to keep.
    if (generation > 0 && driver.atRest && settings.signal?.aborted) return 'aborted';
    const reason = stopReason(generation, milestone, settings);
    if (reason) return reason;
    await driver.advance();
    if (evolution.generation === generation) return 'aborted';
    if (settings.patience > 0) {
      noteGain(milestone, evolution.generation, evolution.front, settings.tolerance);
    }
    await settings.onGeneration?.(progressOf(evolution));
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

function stopReason(
  generation: number,
  milestone: Milestone,
  { generations, patience }: RunSettings,
): StopReason | undefined {
  if (generation >= generations) return 'generations';
  if (patience > 0 && generation - milestone.generation >= patience) return 'patience';
  return undefined;
}

/** A gain is a member of the front that nothing at the milestone matches in every objective. */
function noteGain(
  milestone: Milestone,
  generation: number,
  { costs, size, objectives }: Population,
  tolerance: number,
): void {
  const matches = (old: number, at: number): boolean => {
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
    return;
  }
}

function progressOf<G extends Genes>(evolution: Evolution<G>): Progress {
  return {
    generation: evolution.generation,
    best: evolution.fitnessOf(evolution.champion),
    islands: evolution.champions.map((champion) => evolution.fitnessOf(champion)),
    evaluations: evolution.evaluations,
  };
}
