import { clamp, roundUp } from '../../support/arrays.js';
import { messageOf } from '../../support/errors.js';
import { nextTask, yieldNowAndThen } from '../../support/event-loop.js';
import { notify } from '../../support/notices.js';
import type { BackendSettings } from '../backend.js';
import type { WorkerThread } from './worker-thread.js';
import { affordableThreads, type OwnCopy } from './memory.js';
import { GROUP, type CpuPlan } from './packed-problem.js';

// Estimated nanoseconds of work.
/** Threads start once this much has been asked for, which is about what starting them costs. */
const STARTS_THREADS = 60e6;
/** A share has to outweigh its two messages, and be short enough to even out the threads. */
const SMALLEST_SHARE = 0.2e6;
const LARGEST_SHARE = 3e6;

/** A second share waits at each thread, so that it works on while this one is busy with its own. */
const SHARES_IN_FLIGHT = 2;

/** The calling thread and its workers. They share out individuals, so any number gives one result. */
export class ThreadPool {
  #workers: WorkerThread[] = [];
  #asked = 0;
  /** The threads that have been started, with the calling one and any that failed. */
  #started = 1;
  #affordable: number | undefined;
  #stopped = false;

  constructor(
    readonly plan: CpuPlan,
    readonly copy: OwnCopy,
    readonly settings: Partial<BackendSettings>,
  ) {}

  /** The threads that can take work now. */
  get size(): number {
    return 1 + this.#workers.filter(({ ready }) => ready).length;
  }

  async total(genomes: Float32Array): Promise<Float64Array> {
    const {
      nanoseconds,
      packed: { genes },
    } = this.plan;
    const totals = new Float64Array(genomes.length / genes);
    const work = totals.length * nanoseconds;
    this.#asked += work;
    // Half a group is scored no faster than a whole one, but it is ranked in half the time.
    const fewest = (GROUP / 2) * nanoseconds > LARGEST_SHARE ? GROUP / 2 : GROUP;
    if (this.#asked >= STARTS_THREADS) await this.#growTo(Math.ceil(totals.length / fewest));

    const shareWork = clamp(work / (4 * this.size), SMALLEST_SHARE, LARGEST_SHARE);
    const unit = totals.length < GROUP * this.size ? fewest : GROUP;
    const share = roundUp(shareWork / nanoseconds, unit);
    const shares = Array.from({ length: Math.ceil(totals.length / share) }, (_, index) => ({
      genomes: genomes.subarray(index * share * genes, (index + 1) * share * genes),
      totals: totals.subarray(index * share, (index + 1) * share),
    }));
    // What a failed worker gives back is left for another round.
    while (shares.length > 0) await this.#workThrough(shares);
    return totals;
  }

  stop(): void {
    this.#stopped = true;
    for (const worker of this.#workers) worker.stop(new Error('The evaluator was disposed.'));
  }

  async #workThrough(shares: Share[]): Promise<void> {
    const breathe = yieldNowAndThen();
    const engaged = new Set<WorkerThread>();
    const loops: Promise<void>[] = [];
    for (let own = shares.pop(); own; own = shares.pop()) {
      if (this.#stopped) throw new Error('The evaluator was disposed.');
      const joining = this.#workers.filter((worker) => worker.ready && !engaged.has(worker));
      for (let slot = 0; slot < SHARES_IN_FLIGHT; slot++) {
        for (const worker of joining) loops.push(this.#feed(worker, shares, slot));
      }
      for (const worker of joining) engaged.add(worker);
      this.copy.total(own.genomes, own.totals);
      await (engaged.size > 0 && shares.length > 0 ? nextTask() : breathe());
    }
    await Promise.all(loops);
  }

  async #feed(worker: WorkerThread, shares: Share[], slot: number): Promise<void> {
    // The last shares are not queued behind others, while this thread could be doing them.
    while (worker.ready && shares.length > slot) {
      const [share] = shares.splice(-1);
      try {
        share.totals.set(await worker.total(share.genomes));
      } catch (error) {
        shares.push(share);
        this.#lose(worker, error);
      }
    }
  }

  /** Each thread costs a copy of the data, so none is started that a call could not keep busy. */
  async #growTo(useful: number): Promise<void> {
    this.#affordable ??= affordableThreads(this.copy, this.settings.threads);
    const missing = Math.min(useful, this.#affordable) - this.#started;
    if (missing <= 0) return;
    this.#started += missing;
    const { WorkerThread } = await import('./worker-thread.js');
    if (this.#stopped) return;
    for (let count = 0; count < missing; count++) {
      const worker = new WorkerThread();
      const lose = (error: unknown): void => this.#lose(worker, error);
      this.#workers.push(worker);
      worker.start(this.copy.module, this.plan.packed, this.copy.bytes, lose).catch(lose);
    }
  }

  #lose(worker: WorkerThread, error: unknown): void {
    if (this.#stopped || !this.#workers.includes(worker)) return;
    this.#workers = this.#workers.filter((other) => other !== worker);
    worker.stop(new Error(messageOf(error)));
    notify(
      this.settings.onNotice,
      'backend',
      `A worker thread failed (${messageOf(error)}). The other threads do its work.`,
    );
  }
}

interface Share {
  readonly genomes: Float32Array;
  readonly totals: Float64Array;
}
