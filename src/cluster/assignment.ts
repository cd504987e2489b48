import type { BackendUse, CheckedEvaluator } from '../backends/backend.js';
import { orOnCpu } from '../backends/wrong-result.js';
import { type Dataset, rowFieldsOf } from '../data/dataset.js';
import { Evolution } from '../evolution/engine/engine.js';
import { type Evaluate, run } from '../evolution/engine/run.js';
import { finishedEntry } from '../training/checkpoint/journal.js';
import {
  type CrossValidateOptions,
  type FoldsRun,
  setUpFold,
  startFolds,
} from '../training/validation/cross-validate.js';
import { finishSearch, localDriver } from '../training/search/local.js';
import { liveOptions } from '../training/checkpoint/portable.js';
import { distinctUses } from '../training/search/result.js';
import { openScoring } from '../training/search/scoring.js';
import { search, type SearchState } from '../training/search/search.js';
import { onCpu, setUp, type Setup } from '../training/search/setup.js';
import { startRun } from '../training/start.js';
import type { Notice, OnNotice } from '../support/notices.js';
import { refuseCode } from './options.js';
import type { FoldStep, Reply, Results, RunSpec, Task, Tasks } from './protocol.js';

/** One job's ties to the worker. */
export interface JobContext {
  readonly signal: AbortSignal;
  readonly onProgress: (progress: FoldStep) => void;
}

/** A worker's part in one run. It keeps the set-up and the backend from one job to the next. */
export class Assignment {
  readonly #spec: RunSpec;
  readonly #options: CrossValidateOptions;
  #setup: Setup | undefined;
  #folds: FoldsRun | undefined;
  #scoring: Required<CheckedEvaluator> | undefined;
  #backends: BackendUse[] = [];
  #notices: Notice[] = [];

  constructor(spec: RunSpec, dataset: Dataset, threads: number | undefined) {
    this.#spec = spec;
    const fields = { ...Object.fromEntries(rowFieldsOf(dataset)), expected: dataset.expected };
    this.#options = { ...liveOptions(spec.options), data: dataset.values, ...fields, threads };
  }

  /** One at a time. After an abort, the reply is of no use. */
  async perform(task: Task, job: JobContext): Promise<Reply> {
    this.#backends = [];
    this.#notices = [];
    const result = await (task.kind === 'fold'
      ? this.#searchFold(task, job)
      : this.#orOnCpu<Results['island' | 'finish']>(() =>
          task.kind === 'island' ? this.#runIsland(task, job) : this.#finish(task, job),
        ));
    return { result, backends: this.#backends, notices: this.#notices };
  }

  dispose(): void {
    this.#scoring?.dispose();
  }

  /** Once its GPU has proved wrong, the worker stays on the cpu backend for the rest of the run. */
  async #orOnCpu<Result>(work: () => Promise<Result>): Promise<Result> {
    const setup = await this.#setUp();
    return orOnCpu(setup.settings, work, () => {
      this.dispose();
      this.#scoring = undefined;
      this.#setup = onCpu(setup);
      this.#backends = [];
      return work();
    });
  }

  async #runIsland(
    { index, state, until }: Tasks['island'],
    { signal }: JobContext,
  ): Promise<Results['island']> {
    const evolution = new Evolution((await this.#setUp()).plan, index);
    evolution.restore(state);
    const reports: Results['island']['reports'] = [];
    const onGeneration = (): unknown => reports.push(...evolution.reports());
    const settings = { generations: until, patience: 0, tolerance: 0, signal, onGeneration };
    await run(evolution, this.#evaluate, settings);
    await this.#scoring?.confirm();
    return { state: evolution.snapshot().islands[0], reports };
  }

  async #finish({ state }: Tasks['finish'], { signal }: JobContext): Promise<Results['finish']> {
    const setup = await this.#setUp();
    const evolution = new Evolution(setup.plan);
    evolution.restore(state);
    const settings = { ...setup.settings, signal };
    const scoring = await this.#openScoring();
    const finish = await finishSearch({ ...setup, settings }, evolution, scoring, this.#used);
    await scoring.confirm(finish.best);
    return finish;
  }

  async #searchFold(
    { index, state: saved }: Tasks['fold'],
    job: JobContext,
  ): Promise<Results['fold']> {
    this.#folds ??= await startFolds(this.#options);
    refuseCode(this.#spec.options, this.#folds.problem);
    const setup = setUpFold(
      { ...this.#folds, settings: this.#onWorker(this.#folds.settings) },
      index,
    );
    const history: FoldStep[] = [];
    let last: SearchState | undefined;
    const settings = { ...setup.settings, signal: job.signal };
    const outcome = await search({ ...setup, settings }, localDriver, {
      resumeFrom: saved,
      onResumePoint(state, isLast) {
        if (isLast) last = state();
      },
      onBest(progress, genes) {
        const step = { ...progress, genes };
        history.push(step);
        job.onProgress(step);
      },
    });
    this.#backends = outcome.backends;
    return { outcome, state: finishedEntry(outcome, last).state, history };
  }

  async #setUp(): Promise<Setup> {
    if (this.#setup) return this.#setup;
    const { folds: _folds, ...options } = this.#options;
    const { problem, settings, inputs } = await startRun(options);
    refuseCode(this.#spec.options, problem);
    return (this.#setup = setUp(problem, this.#onWorker(settings), inputs));
  }

  /** Notices start only here, since the coordinator has told the warnings about the data. */
  #onWorker<Settings>(settings: Settings): Settings {
    return { ...settings, defaults: this.#spec.defaults, onNotice: this.#onNotice };
  }

  readonly #onNotice: OnNotice = (_, notice) => void this.#notices.push(notice);

  readonly #used = (use: BackendUse): void => {
    this.#backends = distinctUses([...this.#backends, use]);
  };

  async #openScoring(): Promise<Required<CheckedEvaluator>> {
    const setup = await this.#setUp();
    return (this.#scoring ??= await openScoring(setup, this.#used));
  }

  readonly #evaluate: Evaluate<Float32Array> = async (genomes) =>
    (await this.#openScoring()).evaluate(genomes);
}
