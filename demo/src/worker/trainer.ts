import {
  type FrontModel,
  type HeldOut,
  train,
  trainAndValidate,
  type TrainOptions,
  type TrainProgress,
  type TrainResult,
  type ValidatedResult,
} from 'wowa-gpu';
import { History, type Sample } from './history.js';
import { describe, fileOf, type ModelView } from './models.js';
import type { Part } from './sheet.js';

const QUIET_MS = 200;

/** A search under way. */
export interface Snapshot {
  /** Counted from 0. None for the search on all rows. */
  fold?: number;
  samples: Sample[];
  islands: number;
  model: ModelView;
  paused: boolean;
}

export type RunEvent = { snapshot: Snapshot } | { notice: string };

export interface Outcome extends Pick<
  TrainResult,
  'fitness' | 'backend' | 'adapter' | 'seed' | 'stopped'
> {
  model: ModelView;
  front?: { file: string; fitness: FrontModel['fitness'] }[];
  validation?: { heldOut: HeldOut; folds: Part[] };
}

/** One run, which the page can watch, pause and stop. */
export class Trainer {
  readonly #stopper = new AbortController();
  #resume: (() => void) | undefined;
  #pause: Promise<void> | undefined;
  #history = new History();
  #latest: (TrainProgress & { fold?: number }) | undefined;
  #toldAt = -Infinity;
  #tell: (event: RunEvent) => unknown = () => {};

  /** Stopped before its first generation, it has no outcome. */
  async run(
    { folds, ...given }: TrainOptions & { folds?: number },
    tell: (event: RunEvent) => unknown,
  ): Promise<Outcome | undefined> {
    this.#tell = tell;
    const { signal } = this.#stopper;
    const options = {
      ...given,
      signal,
      onNotice: (notice: string) => void tell({ notice }),
      onGeneration: (progress: TrainProgress) => this.#onGeneration(progress),
    };
    try {
      return outcomeOf(
        await (folds === undefined ? train(options) : trainAndValidate({ ...options, folds })),
      );
    } catch (error) {
      if (signal.aborted && error === signal.reason) return undefined;
      throw error;
    } finally {
      await this.#sendSnapshot(false);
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

  async #onGeneration(progress: TrainProgress & { fold?: number }): Promise<void> {
    if (this.#latest && progress.fold !== this.#latest.fold) this.#history = this.#history.next();
    this.#latest = progress;
    this.#history.add(progress);
    const pause = this.#pause;
    if (pause || performance.now() - this.#toldAt >= QUIET_MS) void this.#sendSnapshot(!!pause);
    if (pause) await this.#history.discount(pause);
  }

  #sendSnapshot(paused: boolean): unknown {
    if (!this.#latest) return undefined;
    const { fold, islands, model } = this.#latest;
    const { samples } = this.#history;
    const snapshot = { fold, samples, islands: islands.length, model: describe(model()), paused };
    this.#toldAt = performance.now();
    return this.#tell({ snapshot });
  }
}

function outcomeOf(result: ValidatedResult): Outcome {
  const { validation, fitness, backend, adapter, seed, stopped } = result;
  return {
    fitness,
    backend,
    adapter,
    seed,
    stopped,
    model: describe(result.model),
    front: result.front?.map((member) => ({ file: fileOf(member.model), fitness: member.fitness })),
    validation: validation && {
      heldOut: validation.heldOut,
      folds: validation.folds.map(({ model, rows }) => ({
        file: fileOf(model),
        rows: Uint32Array.from(rows),
      })),
    },
  };
}
