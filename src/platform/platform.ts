import type { Endpoint } from 'comlink';

/** A worker thread. */
export interface Thread {
  readonly endpoint: Endpoint;
  /** Whether it should keep the process alive. An idle thread must not. */
  hold(held: boolean): void;
  stop(): void;
}

/** What Node and browsers do differently. `#platform` resolves to one or the other. */
export interface Platform {
  /** As WebGPU's own, with an error that says why, and what to do, if there is no WebGPU at all. */
  requestAdapter(options: GPURequestAdapterOptions): Promise<GPUAdapter | null>;
  /** False only where there is surely no hardware GPU. */
  mayHaveGpu(): boolean;
  /** Waits for a promise that the GPU settles. */
  waitForGpu<T>(pending: Promise<T>): Promise<T>;
  /** Firefox looks for finished work only every 100 ms, and whenever something is submitted. */
  readonly pollsGpuSlowly: boolean;
  /** How to get an adapter here. */
  readonly adapterHelp: string;
  /** The threads that can run at once, within a container's quota of CPU time. */
  cores(): number;
  /** The bytes that the process may still map, if it has a limit such as `ulimit -v`, or Infinity. */
  addressSpaceLeft(): number;
  /** Runs `script`, which defines `worker`, and calls `worker.serve` with the other endpoint. */
  startThread(script: string, onError: (error: Error) => void): Promise<Thread>;
}
