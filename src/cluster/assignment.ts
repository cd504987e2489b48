import type { BackendUse } from '../backends/backend.js';
import type { Dataset } from '../data/dataset.js';
import { Evolution } from '../evolution/engine/engine.js';
import { type Evaluate, run } from '../evolution/engine/run.js';
import { finishedEntry } from '../training/checkpoint/journal.js';
import { type FoldsRun, setUpFold, startFolds } from '../training/validation/cross-validate.js';
import { finishSearch, openScoring, runLocally } from '../training/search/local.js';
import { type TrainOptions, type TrainProgress, trainSchema } from '../training/options.js';
import { liveOptions } from '../training/checkpoint/portable.js';
import type { LastingEvaluator } from '../training/search/recovery.js';
import { distinctUses } from '../training/search/result.js';
import { type Page, search, type SearchState } from '../training/search/search.js';
import { setUp, type Setup } from '../training/search/setup.js';
import { startRun } from '../training/start.js';
import { refuseCode } from './options.js';
import type { FoldStep, Reply, Results, RunSpec, Task, Tasks } from './protocol.js';

/** One job's ties to the worker. */
export interface Shift {
  readonly signal: AbortSignal;
  readonly onProgress: (progress: FoldStep) => void;
}

/** A worker's part in one run. It keeps the set-up and the backend from one job to the next. */
export class Assignment {
  readonly #spec: RunSpec;
  readonly #options: TrainOptions;
  #setup: Setup | undefined;
  #folds: FoldsRun | undefined;
  #evaluator: LastingEvaluator | undefined;
  #backends: BackendUse[] = [];
  #notices: string[] = [];

  constructor(spec: RunSpec, { values, expected }: Dataset, threads: number | undefined) {
    this.#spec = spec;
    this.#options = { ...liveOptions(spec.options), data: values, expected, threads };
  }

  /** One at a time. After an abort, the reply is of no use. */
  async perform(task: Task, shift: Shift): Promise<Reply> {
    this.#backends = [];
    this.#notices = [];
    const result = await (task.kind === 'fold'
      ? this.#searchFold(task, shift)
      : task.kind === 'island'
        ? this.#runIsland(task, shift)
        : this.#finish(task, shift));
    return { result, backends: this.#backends, notices: this.#notices };
  }

  dispose(): void {
    this.#evaluator?.dispose();
  }

  async #runIsland(
    { index, state, until }: Tasks['island'],
    { signal }: Shift,
  ): Promise<Results['island']> {
    const evolution = new Evolution((await this.#setUp()).plan, index);
    evolution.restore(state);
    const reports: Results['island']['reports'] = [];
    const onGeneration = (): unknown => reports.push(...evolution.reports());
    const settings = { generations: until, patience: 0, tolerance: 0, signal, onGeneration };
    await run(evolution, this.#evaluate, settings);
    return { state: evolution.snapshot().islands[0], reports };
  }

  async #finish({ state }: Tasks['finish'], { signal }: Shift): Promise<Results['finish']> {
    const setup = await this.#setUp();
    const evolution = new Evolution(setup.plan);
    evolution.restore(state);
    const settings = { ...setup.settings, signal };
    return finishSearch({ ...setup, settings }, evolution, this.#evaluate);
  }

  async #searchFold(
    { index, state: saved }: Tasks['fold'],
    shift: Shift,
  ): Promise<Results['fold']> {
    this.#folds ??= await startFolds(this.#options);
    refuseCode(this.#spec.options, this.#folds.problem);
    const setup = setUpFold(this.#folds, index);
    const history: FoldStep[] = [];
    let evolution: Evolution<Float32Array>;
    let last: SearchState | undefined;
    const onGeneration = ({ model: _model, ...progress }: TrainProgress): void => {
      const step = { ...progress, genes: evolution.champion.held.genesOf(0) };
      history.push(step);
      shift.onProgress(step);
    };
    const settings = {
      ...setup.settings,
      signal: shift.signal,
      onNotice: this.#onNotice,
      onGeneration,
    };
    const page: Page = {
      saved,
      reach: async (state, isLast) => void (last = isLast ? state() : undefined),
      finish: async () => {},
    };
    const outcome = await search({ ...setup, settings }, page, (live) => {
      ({ evolution } = live);
      return runLocally(live);
    });
    this.#backends = outcome.backends;
    return { outcome, state: finishedEntry(outcome, last).state, history };
  }

  async #setUp(): Promise<Setup> {
    if (this.#setup) return this.#setup;
    const { problem, settings } = await startRun(trainSchema, this.#options);
    refuseCode(this.#spec.options, problem);
    // Given only now, since the coordinator has told the warnings about the data.
    return (this.#setup = setUp(problem, { ...settings, onNotice: this.#onNotice }));
  }

  readonly #onNotice = (message: string): void => void this.#notices.push(message);

  readonly #evaluate: Evaluate<Float32Array> = async (genomes) => {
    this.#evaluator ??= await openScoring(await this.#setUp());
    const fitness = await this.#evaluator.evaluate(genomes);
    this.#backends = distinctUses([...this.#backends, this.#evaluator.use]);
    return fitness;
  };
}
