import {
  type FrontModel,
  type Notice,
  type ScoringProgress,
  train,
  trainAndValidate,
  type TrainAndValidateOptions,
  type TrainProgress,
  type ValidatedResult,
} from 'wowa-gpu';
import { keep, recall } from '../storage.js';
import { inPageWords } from '../text/messages.js';
import { History, type TimedProgress } from './history.js';
import { describe, fileOf, type ModelView } from './models.js';
import { pack, type PackedResult } from './packing.js';

const QUIET_MS = 200;

/** The search on all rows. */
interface Snapshot {
  samples: TimedProgress[];
  islands: number;
  model: ModelView;
}

/** What the run is doing, and all that it has done: the polish and the folds count too. */
export interface WorkDone extends Partial<ScoringProgress> {
  /** The last one finished, in the search under way. */
  generation: number;
  evaluations: number;
  seconds: number;
}

export interface RunResult {
  result: PackedResult;
  model: ModelView;
  front?: { file: string; fitness: FrontModel['fitness'] }[];
}

export interface RunEvent {
  work?: WorkDone;
  snapshot?: Snapshot;
  /** The result for all rows comes before the folds, and again after them. */
  outcome?: RunResult;
  notice?: string;
  paused?: boolean;
}

export interface RunRequest {
  options: TrainAndValidateOptions;
  validates: boolean;
  /** Whether to go on from the stored checkpoint. */
  resumes: boolean;
}

/** One run, which the page can watch, pause and stop. */
export class WatchedRun {
  readonly #stopper = new AbortController();
  readonly #history = new History();
  #resume: (() => void) | undefined;
  #pause: Promise<void> | undefined;
  #work: Omit<WorkDone, 'seconds'> = { generation: 0, evaluations: 0 };
  /** The latest generation on all rows, until the page has been told of it. */
  #untold: TrainProgress | undefined;
  #started = 0;
  #toldAt = -Infinity;
  #tell: (event: RunEvent) => unknown = () => {};

  async run(
    { options, validates, resumes }: RunRequest,
    tell: (event: RunEvent) => unknown,
  ): Promise<void> {
    this.#tell = tell;
    this.#started = performance.now();
    const { signal } = this.#stopper;
    const { folds, ...watched } = {
      ...options,
      signal,
      resume: resumes ? await storedCheckpoint() : undefined,
      // A checkpoint holds a digest of the data, which takes a secure context.
      onCheckpoint: isSecureContext ? (bytes: Uint8Array) => this.#store(bytes) : undefined,
      onNotice: (_: string, notice: Notice) => void tell({ notice: inPageWords(notice) }),
      onGeneration: (progress: TrainProgress & { fold?: number }) => this.#onGeneration(progress),
      onScoring: (progress: ScoringProgress) => this.#onScoring(progress),
    };
    const onTrained = (result: ValidatedResult): unknown => tell({ outcome: outcomeOf(result) });
    try {
      await onTrained(
        await (validates ? trainAndValidate({ ...watched, folds, onTrained }) : train(watched)),
      );
    } catch (error) {
      if (!signal.aborted || error !== signal.reason) throw error;
    } finally {
      await this.#report();
    }
  }

  pause(): void {
    this.#pause ??= new Promise((resolve) => (this.#resume = resolve));
  }

  resume(): void {
    this.#resume?.();
    this.#pause = undefined;
  }

  stop(): void {
    this.#stopper.abort();
    this.resume();
  }

  get #seconds(): number {
    return (performance.now() - this.#started) / 1000;
  }

  #onGeneration(progress: TrainProgress & { fold?: number }): Promise<void> {
    const { evaluations } = this.#work;
    const { generation, fold } = progress;
    this.#work = { generation, evaluations, fold, stage: 'generations' };
    if (fold === undefined) {
      this.#untold = progress;
      this.#history.add({ ...progress, evaluations, seconds: this.#seconds });
    }
    return this.#breathe();
  }

  #onScoring(progress: ScoringProgress): Promise<void> | undefined {
    const { generation, evaluations, fold, scored = 0, stage } = this.#work;
    const added = progress.scored === 0 ? 0 : progress.scored - scored;
    this.#work = {
      ...progress,
      generation: progress.fold === fold ? generation : 0,
      evaluations: evaluations + added,
    };
    if (progress.stage !== stage && progress.fold === undefined) this.#toldAt = -Infinity;
    // The start of a batch is no news, and telling it would hold back the first slice.
    return progress.scored === 0 ? undefined : this.#breathe();
  }

  /** Tells the page now and then, and stops the clock for as long as the run is paused. */
  async #breathe(): Promise<void> {
    const pause = this.#pause;
    if (pause || performance.now() - this.#toldAt >= QUIET_MS) void this.#report(!!pause);
    if (!pause) return;
    const since = performance.now();
    await pause;
    this.#started += performance.now() - since;
  }

  #report(paused = false): unknown {
    const snapshot = this.#untold && {
      samples: this.#history.samples,
      islands: this.#untold.islands.length,
      model: describe(this.#untold.model()),
    };
    this.#untold = undefined;
    this.#toldAt = performance.now();
    const work = { ...this.#work, seconds: this.#seconds };
    return this.#tell({ work, paused, ...(snapshot && { snapshot }) });
  }

  /** A full disk must not end the run. */
  async #store(checkpoint: Uint8Array): Promise<void> {
    await keep('checkpoint', checkpoint).catch(() =>
      this.#tell({
        notice: 'The browser would not store a checkpoint, so a reload would lose this run.',
      }),
    );
  }
}

async function storedCheckpoint(): Promise<Uint8Array> {
  const checkpoint = await recall<Uint8Array>('checkpoint');
  if (checkpoint) return checkpoint;
  throw new Error('Its checkpoint is no longer stored in this browser.');
}

function outcomeOf(result: ValidatedResult): RunResult {
  return {
    result: pack(result),
    model: describe(result.model),
    front: result.front?.map(({ model, fitness }) => ({ file: fileOf(model), fitness })),
  };
}
