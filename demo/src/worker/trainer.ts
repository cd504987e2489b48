import {
  type FrontModel,
  type Notice,
  type ScoringProgress,
  train,
  trainAndValidate,
  type TrainAndValidateOptions,
  TrainingError,
  type TrainProgress,
  type TrainResult,
  type ValidatedResult,
} from 'wowa-gpu';
import { keep, recall } from '../storage.js';
import { inPageWords, messageOf } from '../text/messages.js';
import { type AnyProgress, Course, type Standing } from './course.js';
import { describe, fileOf, type ModelView } from './models.js';
import { pack, type PackedResult } from './packing.js';

const QUIET_MS = 200;

export interface RunResult {
  result: PackedResult;
  model: ModelView;
  front?: { file: string; fitness: FrontModel['fitness'] }[];
}

export interface RunEvent extends Standing {
  /** The result for all rows comes before the folds, and again after them. A pause has one while it lasts. */
  outcome?: RunResult;
  notice?: string;
  paused?: boolean;
}

/** What the worker reads of the page's record of a run. It stores all of it with each checkpoint. */
interface StoredRun extends Standing {
  id: string;
  options: { folds?: number };
  validates: boolean;
  /** Whether to go on from the stored checkpoint. */
  resumed: boolean;
}

export interface RunRequest {
  options: TrainAndValidateOptions;
  run: StoredRun;
}

/** One run, which the page can watch, pause and stop. */
export class WatchedRun {
  readonly #stopper = new AbortController();
  #run!: StoredRun;
  #course!: Course;
  #resume: (() => void) | undefined;
  #pause: Promise<void> | undefined;
  #isGivenUp = false;
  /** The latest generation on all rows, until that search has its result. */
  #searching: TrainProgress | undefined;
  /** Whether a checkpoint has come since the last generation was reported. */
  #isJustSaved = false;
  /** Whether a finished generation is in no checkpoint yet. */
  #isUnsaved = false;
  #toldOf: Standing['snapshot'];
  #toldAt = -Infinity;
  #tell: (event: RunEvent) => unknown = () => {};

  async run({ options, run }: RunRequest, tell: (event: RunEvent) => unknown): Promise<void> {
    this.#run = run;
    this.#course = new Course(run);
    this.#tell = tell;
    const { signal } = this.#stopper;
    const { folds, ...watched } = {
      ...options,
      signal,
      resume: run.resumed ? await storedCheckpoint(run.id) : undefined,
      // A checkpoint holds a digest of the data, which takes a secure context.
      onCheckpoint: isSecureContext ? (bytes: Uint8Array) => this.#store(bytes) : undefined,
      onNotice: (_: string, notice: Notice) => void tell({ notice: inPageWords(notice) }),
      onGeneration: (progress: AnyProgress) => this.#onGeneration(progress),
      onScoring: (progress: ScoringProgress) => this.#onScoring(progress),
    };
    const onTrained = (result: ValidatedResult): unknown => {
      void this.#report();
      this.#searching = undefined;
      return tell({ outcome: outcomeOf(result) });
    };
    try {
      await onTrained(
        await (run.validates
          ? trainAndValidate({
              ...watched,
              folds,
              onTrained: (result) => onTrained(this.#beforeFolds(result)),
            })
          : train(watched)),
      );
    } catch (error) {
      await this.#report(await this.#bestSoFar());
      const cause = error instanceof TrainingError ? error.cause : error;
      if (!signal.aborted || cause !== signal.reason) throw error;
    }
  }

  pause(): void {
    this.#pause ??= new Promise((resolve) => (this.#resume = resolve));
  }

  resume(): void {
    this.#resume?.();
    this.#pause = undefined;
  }

  /** Lets the generation under way finish. */
  stop(): void {
    this.#stopper.abort();
    this.resume();
  }

  /** Drops the generation under way, and keeps all that came before it. */
  giveUp(): void {
    this.#isGivenUp = true;
    this.stop();
  }

  async #onGeneration(progress: AnyProgress): Promise<void> {
    this.#course.addGeneration(progress);
    if (progress.fold === undefined) {
      // The page must know at once that there is something to lose.
      if (!this.#searching) this.#toldAt = -Infinity;
      this.#searching = progress;
    }
    this.#isUnsaved = isSecureContext && !this.#isJustSaved;
    // A checkpoint comes just before the report of its generation, which is to be stored with it.
    if (this.#isJustSaved) await this.#store();
    else if (this.#pause) await progress.soFar?.checkpoint();
    this.#isJustSaved = false;
    await this.#breathe();
  }

  async #onScoring(progress: ScoringProgress): Promise<void> {
    if (progress.stage !== this.#course.stage && progress.fold === undefined)
      this.#toldAt = -Infinity;
    this.#course.addScoring(progress);
    this.#isJustSaved = false;
    // The start of a batch is no news, and telling it would hold back the first slice.
    if (progress.scored > 0) await this.#breathe();
    if (this.#isGivenUp) this.#stopper.signal.throwIfAborted();
  }

  /** Tells the page now and then. A pause waits until a checkpoint holds every finished generation. */
  async #breathe(): Promise<void> {
    if (this.#pause && !this.#isUnsaved) await this.#course.sitOut(this.#holdFor(this.#pause));
    else if (performance.now() - this.#toldAt >= QUIET_MS) {
      void this.#report();
      // Scoring on this thread never waits, so the page's orders would go unheard for a generation.
      await new Promise((resolve) => setTimeout(resolve));
    }
  }

  async #holdFor(pause: Promise<void>): Promise<void> {
    const best = await this.#bestSoFar();
    void this.#report({ paused: true, ...best });
    await pause;
    if (best) void this.#tell({ outcome: undefined });
  }

  /** The finished model of a search on all rows that is still under way. */
  async #bestSoFar(): Promise<Pick<RunEvent, 'outcome' | 'notice'> | undefined> {
    try {
      const result = await this.#searching?.soFar?.result();
      return result && { outcome: outcomeOf(this.#beforeFolds(result)) };
    } catch (error) {
      return { notice: `The best model so far could not be finished. ${messageOf(error)}` };
    }
  }

  #beforeFolds(result: TrainResult): ValidatedResult {
    const { validates, options } = this.#run;
    // A fold column names at least two.
    return validates ? { ...result, unfinishedFolds: options.folds ?? 2 } : result;
  }

  #report(more?: RunEvent): unknown {
    const { work, snapshot } = this.#course.standing;
    const isNew = snapshot !== this.#toldOf;
    this.#toldOf = snapshot;
    this.#toldAt = performance.now();
    return this.#tell({ work, ...(isNew && { snapshot }), ...more });
  }

  /** Keeps how far the run has come, with its checkpoint. A full disk must not end the run. */
  async #store(checkpoint?: Uint8Array): Promise<void> {
    const { id } = this.#run;
    const records: Parameters<typeof keep> = [
      [`run:${id}`, { ...this.#run, ...this.#course.standing }],
    ];
    if (checkpoint) records.push([`checkpoint:${id}`, checkpoint]);
    [this.#isJustSaved, this.#isUnsaved] = [true, false];
    await keep(...records).catch(() =>
      this.#tell({
        notice: 'The browser would not store a checkpoint, so a reload would lose this run.',
      }),
    );
  }
}

async function storedCheckpoint(id: string): Promise<Uint8Array> {
  const checkpoint = await recall<Uint8Array>(`checkpoint:${id}`);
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
