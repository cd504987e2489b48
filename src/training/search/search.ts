import type { BackendUse } from '../../backends/backend.js';
import { Evolution, type EvolutionState } from '../../evolution/engine/engine.js';
import {
  type Milestone,
  milestoneOf,
  type GenerationProgress,
  runBy,
} from '../../evolution/engine/run.js';
import { savePopulation } from '../../evolution/files/saved.js';
import type { Genes } from '../../evolution/genomes/genome.js';
import { highest } from '../../evolution/selection/best.js';
import { messageOf } from '../../support/errors.js';
import { notify } from '../../support/notices.js';
import { localDriver } from './local.js';
import type { Model } from '../model/model.js';
import type { SearchSoFar } from '../options.js';
import { populationLabel } from './plan.js';
import { distinctUses, mixtureNotice, modelOf, type Outcome, resultOf } from './result.js';
import type { Finish, StartDriver } from './driver.js';
import { SAMPLE_TOLERANCE } from './sampling.js';
import type { Setup } from './setup.js';

/** Training could not go on, for the reason in `cause`. What it had found is not lost. */
export class TrainingError extends Error {
  /** Always `TrainingError`. */
  override name = 'TrainingError';
  /** The best model so far. In `crossValidate`, that of the fold under way. */
  readonly model: Model;

  /** @internal */
  constructor(cause: unknown, model: Model) {
    super(messageOf(cause), { cause });
    this.model = model;
  }
}

/** A search between two generations, as plain data. */
export interface SearchState<G extends Genes = Float32Array> {
  readonly evolution: EvolutionState<G>;
  readonly milestone: Milestone;
  readonly backends: readonly BackendUse[];
  readonly seconds: number;
}

/** Where a search starts, and who is told how far it has come. */
export interface SearchHooks<G extends Genes = Float32Array> {
  readonly resumeFrom?: SearchState<G>;
  /** Told of each point that it could resume from, and whether that is the `last`. `state` builds it. */
  readonly onResumePoint?: (state: () => SearchState<G>, last: boolean) => Promise<void> | void;
  /** Saves this state at once. */
  readonly save?: (state: () => SearchState<G>) => Promise<void>;
  /** Told of each generation, with the best genes so far. */
  readonly onBest?: (progress: GenerationProgress, genes: Float32Array) => void;
  readonly onOutcome?: (outcome: Outcome) => void;
}

/** Runs the generations of one search, and then the work that follows them. */
export async function search(
  setup: Setup,
  { resumeFrom, onResumePoint, save, onBest, onOutcome }: SearchHooks = {},
  startDriver: StartDriver = localDriver,
): Promise<Outcome> {
  const { settings, plan, family, learned } = setup;
  const { evolution, milestone, state, used, seconds } = trackSearch(setup, resumeFrom);
  const onSample = setup.searched !== setup.prepared;
  const model = (): Model => modelOf(setup, evolution.champion.held.genesOf(0));
  const asItStands = (): Outcome => ({
    best: evolution.champion.held.genesOf(0),
    generations: evolution.generation,
    evaluations: evolution.evaluations,
    seconds: seconds(),
    stopped: 'aborted',
    backends: used(),
    ...(plan.directions.length > 1 && { front: evolution.front.snapshot() }),
  });
  const soFar: SearchSoFar = {
    result: () => resultOf(setup, asItStands()),
    checkpoint: async () => (driver.atRest ? save?.(state) : undefined),
  };

  /** Errors of the user's `onGeneration` do not pass through here, and stay as they are. */
  async function keepingBest<T>(work: Promise<T> | T): Promise<T> {
    try {
      return await work;
    } catch (error) {
      throw evolution.champion.held.size === 0 ? error : new TrainingError(error, model());
    }
  }

  const driver = await keepingBest(startDriver({ setup, evolution, milestone, used }));
  try {
    const stopped = await runBy(
      evolution,
      {
        advance: () => keepingBest(driver.advance()),
        get atRest() {
          return driver.atRest;
        },
      },
      {
        ...setup.limits,
        signal: settings.signal,
        tolerance: Math.max(setup.tolerance, onSample ? SAMPLE_TOLERANCE : 0),
        async onGeneration(progress) {
          if (driver.atRest) await keepingBest(onResumePoint?.(state, false));
          onBest?.(progress, evolution.champion.held.genesOf(0));
          // Not enumerable, so that a program that copies the progress never meets it.
          Object.defineProperty(progress, 'soFar', { value: soFar });
          // A spread would read the mean, which takes a pass over the population.
          await settings.onGeneration?.(Object.assign(progress, { model }));
        },
      },
      milestone,
    );
    if (evolution.generation === 0) settings.signal?.throwIfAborted();
    await keepingBest(onResumePoint?.(state, true));
    const finish = stopped === 'aborted' ? undefined : await keepingBest(driver.finish());
    const refined = onSample && plan.directions.length === 1;
    if (finish && (refined || finish.cost < evolution.champion.cost)) enrol(finish, evolution);
    const outcome: Outcome = {
      ...asItStands(),
      ...(finish && {
        best: finish.best,
        evaluations: evolution.evaluations + finish.evaluations,
        stopped,
      }),
      ...(settings.keepPopulation && {
        population: savePopulation(evolution, populationLabel(family, learned.names)),
      }),
    };
    if (finish) onOutcome?.(outcome);
    return outcome;
  } finally {
    driver.dispose();
  }
}

/** Puts the polished best in place of a weakest member, so that a run from the population has it. */
function enrol(
  { best, cost }: Finish,
  { islands: [{ population }] }: Evolution<Float32Array>,
): void {
  const [weakest] = highest(population.costs, population.size, 1);
  population.genesOf(weakest).set(best);
  population.costs[weakest] = cost;
}

interface Tracked {
  readonly evolution: Evolution<Float32Array>;
  readonly milestone: Milestone;
  readonly state: () => SearchState;
  /** Adds a backend, if one is given, and returns all so far. */
  readonly used: (use?: BackendUse) => BackendUse[];
  readonly seconds: () => number;
}

function trackSearch({ plan, settings }: Setup, saved: SearchState | undefined): Tracked {
  const started = performance.now();
  const evolution = new Evolution(plan);
  if (saved) evolution.restore(saved.evolution);
  const milestone = { ...(saved?.milestone ?? milestoneOf(evolution)) };
  const seconds = (): number => (saved?.seconds ?? 0) + (performance.now() - started) / 1000;
  let backends = [...(saved?.backends ?? [])];
  return {
    evolution,
    milestone,
    seconds,
    state: () => ({
      evolution: evolution.snapshot(),
      milestone: { ...milestone },
      backends,
      seconds: seconds(),
    }),
    used(use) {
      if (!use) return backends;
      const before = backends.length;
      backends = distinctUses([...backends, use]);
      if (before > 0 && backends.length > before) {
        notify(settings.onNotice, 'backend', mixtureNotice(backends));
      }
      return backends;
    },
  };
}
