// The ways in which a GPU fails, and the guards that this backend has against them:
// - Data or a population larger than a buffer: rows are spread over buffers, and individuals over
//   batches, by the device's limits.
// - More workgroups than one dispatch takes: the dispatch is split.
// - A validation or memory error, which gives zeros: error scopes turn it into an exception.
// - A watchdog resets the device: the work in one submit is bounded.
// - Work is dropped without an error: results carry a stamp of their call, and submits are counted.
//   A miss is a lost device.
// - A driver ends a long loop early, as lavapipe can: each band of a large class checks that it
//   ranked all its weight.
// - The device is lost: the call fails at once; training takes a new device.
// - Pair counts pass 2³²: they are kept in two words.
// - Safari leaves a signed overflow undefined: products that wrap around are unsigned.
// - Fast math rewrites sums: sums are blocked, masses are integers, and nothing relies on NaN or
//   infinity.
// - A readback waits for Firefox's poll of 100 ms: there is one for each call, and empty submits
//   make Firefox look sooner.

import { platform } from '#platform';
import { messageOf } from '../../../support/errors.js';
import { DeviceLostError } from '../../backend.js';

const ERROR_KINDS: readonly GPUErrorFilter[] = ['internal', 'out-of-memory', 'validation'];
const NUDGE_MS = 1;

/** A device whose failures are exceptions. By itself WebGPU goes on, and returns zeros. */
export class GuardedDevice {
  #lostBecause: string | undefined;
  /** Waiting calls. Racing each against `device.lost` would leak a handler a call. */
  readonly #onLoss = new Set<() => void>();

  constructor(readonly device: GPUDevice) {
    void device.lost.then(({ message }) => {
      this.#lostBecause = message || 'no reason was given';
      for (const wake of this.#onLoss) wake();
    });
  }

  /** Runs `work`, and throws if the device rejected any of it or was lost. One call at a time. */
  guard<T>(work: () => Promise<T>): Promise<T> {
    return this.#guard(work, false);
  }

  /** The same for work that submits all before it returns. Its errors come back with its result. */
  roundTrip<T>(work: () => Promise<T>): Promise<T> {
    return this.#guard(work, true);
  }

  async #guard<T>(work: () => Promise<T>, submitsAtOnce: boolean): Promise<T> {
    this.#throwIfLost();
    const nudging = platform.pollsGpuSlowly
      ? setInterval(() => this.device.queue.submit([]), NUDGE_MS)
      : undefined;
    let wake!: () => void;
    const loss = new Promise<never>((_, reject) => (wake = () => reject(new Error('lost'))));
    this.#onLoss.add(wake);
    try {
      const scoped = this.#scoped(work, submitsAtOnce);
      const result = await platform.waitForGpu(Promise.race([scoped, loss]));
      this.#throwIfLost();
      return result;
    } catch (error) {
      // A call can fail just before the loss is announced.
      await Promise.race([loss.catch(() => {}), new Promise((resolve) => setTimeout(resolve, 50))]);
      this.#throwIfLost();
      throw error;
    } finally {
      clearInterval(nudging);
      this.#onLoss.delete(wake);
    }
  }

  async #scoped<T>(work: () => Promise<T>, submitsAtOnce: boolean): Promise<T> {
    for (const kind of ERROR_KINDS) this.device.pushErrorScope(kind);
    const settling = Promise.allSettled([work()]);
    if (!submitsAtOnce) await settling;
    const errors = await Promise.all(ERROR_KINDS.map(() => this.device.popErrorScope()));
    const [outcome] = await settling;
    // Running out of memory also causes validation errors, so the outer scopes speak first.
    const error = errors.findLast((found) => found !== null);
    if (error) throw new Error(`The GPU refused the work: ${error.message}`);
    if (outcome.status === 'fulfilled') return outcome.value;
    if (outcome.reason instanceof Error) throw outcome.reason;
    throw new Error(`The GPU failed: ${messageOf(outcome.reason)}`);
  }

  #throwIfLost(): void {
    if (this.#lostBecause === undefined) return;
    throw new DeviceLostError(`The GPU device was lost: ${this.#lostBecause}`);
  }
}
