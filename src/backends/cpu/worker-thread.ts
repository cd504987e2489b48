import { type Remote, transfer, wrap } from 'comlink';
import script from 'virtual:cpu-worker';
import { platform } from '#platform';
import type { Thread } from '../../platform/platform.js';
import type { PackedProblem } from './packed-problem.js';
import type { WorkerService } from './worker.js';

/**
 * A worker thread with its own copy of a problem. Pool libraries hand a job to any idle worker, and so
 * cannot keep the data on each.
 */
export class WorkerThread {
  /** False while it starts, and after it has failed or stopped. */
  ready = false;
  #thread: Thread | undefined;
  #service: Remote<WorkerService> | undefined;
  #ended: Error | undefined;
  readonly #waiting = new Set<(error: Error) => void>();

  /** Starts in the background: nothing waits for it, and it keeps no process alive. */
  async start(
    module: WebAssembly.Module,
    packed: PackedProblem,
    bytes: number,
    onError: (error: Error) => void,
  ): Promise<void> {
    const thread = await platform.startThread(script, onError);
    if (this.#ended) return thread.stop();
    this.#thread = thread;
    this.#service = wrap<WorkerService>(thread.endpoint);
    await this.#call((service) => service.load(module, packed, bytes), false);
    this.ready = !this.#ended;
  }

  total(genomes: Float32Array): Promise<Float64Array> {
    const copy = genomes.slice();
    return this.#call((service) => service.total(transfer(copy, [copy.buffer])), true);
  }

  stop(reason: Error): void {
    this.ready = false;
    this.#ended ??= reason;
    this.#thread?.stop();
    for (const reject of this.#waiting) reject(reason);
  }

  /** A call that also ends when the thread does. */
  async #call<T>(
    send: (service: Remote<WorkerService>) => Promise<T>,
    needed: boolean,
  ): Promise<T> {
    const service = this.#service;
    if (this.#ended || !service) throw this.#ended;
    let abandon!: (error: Error) => void;
    try {
      return await new Promise<T>((resolve, reject) => {
        this.#waiting.add((abandon = reject));
        send(service).then(resolve, reject);
        this.#thread?.hold(needed);
      });
    } finally {
      this.#waiting.delete(abandon);
      if (this.#waiting.size === 0) this.#thread?.hold(false);
    }
  }
}
