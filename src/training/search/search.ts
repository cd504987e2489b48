import type { BackendUse } from '../../backends/backend.js';
import { orOnCpu, WrongResultError } from '../../backends/wrong-result.js';
import { Evolution, type EvolutionState } from '../../evolution/engine/engine.js';
import {
  type Driver,
  type Milestone,
  milestoneOf,
  type GenerationProgress,
  runBy,
} from '../../evolution/engine/run.js';
import { savePopulation } from '../../evolution/files/saved.js';
import type { Genes } from '../../evolution/genomes/genome.js';
import { highest } from '../../evolution/selection/best.js';
import { kindOf } from '../../models/kinds.js';
import { explained, messageOf } from '../../support/errors.js';
import { notify } from '../../support/notices.js';
import type { Model } from '../model/model.js';
import type { SearchSoFar } from '../options.js';
import { populationLabel } from './plan.js';
import { distinctUses, mixtureNotice, modelOf, type Outcome, profiledResultOf } from './result.js';
import { SAMPLE_TOLERANCE } from './sampling.js';
import { onCpu, type Setup } from './setup.js';

/** Training could not go on, for the reason in `cause`. What it had found is not lost. */
export class TrainingError extends Error {
  /** Always `TrainingError`. */
  override name = 'TrainingError';
  /** The best model so far. In `crossValidate`, that of the fold under way. */
  readonly model: Model;

  /** @internal */
  constructor(cause: unknown, model: Model) {
    super(messageOf(explained(cause)), { cause });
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

/** A search that is under way. */
export class LiveSearch {
  readonly evolution: Evolution<Float32Array>;
  readonly milestone: Milestone;
  readonly #started: number;
  #backends: BackendUse[];

  constructor(
    readonly setup: Setup,
    saved?: SearchState,
  ) {
    this.#started = performance.now() - 1000 * (saved?.seconds ?? 0);
    this.evolution = new Evolution(setup.plan);
    if (saved) this.evolution.restore(saved.evolution);
    this.milestone = { ...(saved?.milestone ?? milestoneOf(this.evolution)) };
    this.#backends = [...(saved?.backends ?? [])];
  }

  /** Reports a backend that has scored individuals. */
  readonly used = (use: BackendUse): void => {
    const before = this.#backends.length;
    this.#backends = distinctUses([...this.#backends, use]);
    if (before > 0 && this.#backends.length > before)
      notify(this.setup.settings.onNotice, 'backend', mixtureNotice(this.#backends));
  };

  readonly state = (): SearchState => ({
    evolution: this.evolution.snapshot(),
    milestone: { ...this.milestone },
    backends: this.#backends,
    seconds: this.#seconds,
  });

  /** What an abort would leave. */
  asItStands(): Outcome {
    const { evolution } = this;
    return {
      best: evolution.champion.held.genesOf(0),
      generations: evolution.generation,
      evaluations: evolution.evaluations,
      seconds: this.#seconds,
      stopped: 'aborted',
      backends: this.#backends,
      ...(this.setup.objectives.length > 1 && { front: evolution.front.snapshot() }),
    };
  }

  get #seconds(): number {
    return (performance.now() - this.#started) / 1000;
  }
}

/** The genes to return, and the individuals that were scored to find them after the last generation. */
export interface Finish {
  readonly best: Float32Array;
  readonly cost: number;
  readonly evaluations: number;
}

/** Does the work of a search, on this machine or on others. */
export interface SearchDriver extends Driver {
  /** The work that follows the last generation. After an abort it may give nothing. */
  finish(): Promise<Finish | undefined>;
  /** Checks a GPU of this machine: see `CheckedEvaluator`. Workers check their own. */
  readonly confirm?: (best?: Float32Array) => Promise<void>;
  dispose(): void;
}

export type StartDriver = (search: LiveSearch) => Promise<SearchDriver>;

/** Runs the generations of one search, and then the work that follows them. */
export function search(
  setup: Setup,
  startDriver: StartDriver,
  hooks: SearchHooks = {},
): Promise<Outcome> {
  // From the start, since a wrong GPU may also have filled the checkpoint.
  const again = (): Promise<Outcome> =>
    searchOnce(onCpu(setup), startDriver, { ...hooks, resumeFrom: undefined });
  return orOnCpu(
    setup.settings,
    () => searchOnce(setup, startDriver, hooks),
    kindOf(setup.problem.model).code ? undefined : again,
  );
}

async function searchOnce(
  setup: Setup,
  startDriver: StartDriver,
  { resumeFrom, onResumePoint, save, onBest, onOutcome }: SearchHooks,
): Promise<Outcome> {
  const { settings, plan, family, learned, sample } = setup;
  const live = new LiveSearch(setup, resumeFrom);
  const { evolution, milestone, state } = live;
  const model = (): Model => modelOf(setup, evolution.champion.held.genesOf(0));
  const soFar: SearchSoFar = {
    async result() {
      await driver.confirm?.();
      return profiledResultOf(setup, live.asItStands());
    },
    checkpoint: async () => (driver.atRest ? save?.(state) : undefined),
  };

  /** Errors of the user's `onGeneration` do not pass through here, and stay as they are. */
  async function keepingBest<T>(work: Promise<T> | T): Promise<T> {
    try {
      return await work;
    } catch (error) {
      const worthless = evolution.champion.held.size === 0 || error instanceof WrongResultError;
      throw worthless ? error : new TrainingError(error, model());
    }
  }

  const driver = await keepingBest(startDriver(live));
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
        tolerance: Math.max(setup.tolerance, sample ? SAMPLE_TOLERANCE : 0),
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
    await keepingBest(driver.confirm?.(evolution.champion.held.genesOf(0)));
    const refined = sample && plan.directions.length === 1;
    if (finish && (refined || finish.cost < evolution.champion.cost)) enrol(finish, evolution);
    const outcome: Outcome = {
      ...live.asItStands(),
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
