// Hardware and software adapters get different shapes:
// - Hardware computes WOWA's scores within the ranking workgroup, and never stores them. Software
//   stores them first, by threads that share each read of a row among 16 individuals. Formulas,
//   rules and WGSL models always store theirs.
// - Hardware keeps the table of Q in workgroup memory up to 1,024 subsets, and past that takes the
//   direct form. Software keeps it in a buffer, up to 16 inputs.
// - A ranking workgroup has up to 256 threads on hardware, with their scores in registers. On
//   software it has few, since barriers are slow, and one alone for a rare class.

import { clamp } from '../../../support/arrays.js';

/** The size of a workgroup whose threads work alone. */
export const LONE_THREADS = 64;
/** The largest workgroup that every device runs. */
export const MOST_THREADS = 256;
/** Twice what every device has. With more, too few workgroups would run side by side. */
export const USEFUL_WORKGROUP_BYTES = 2 ** 15;
/** A dispatch needs so many workgroups to keep a GPU busy. */
export const FULL_DISPATCH = 64;

/** How work is cut up. It follows from the adapter, never from a timing: a seed must give one run. */
export interface WorkShape {
  /** Software adapters pay dearly for each memory access, so their threads do more with each. */
  readonly software: boolean;
  /** The most that one storage binding may hold. */
  readonly bindingBytes: number;
  /** The size to aim for in each scratch buffer. */
  readonly tileBytes: number;
  /** The memory that the threads of a workgroup share. */
  readonly workgroupBytes: number;
  /** The rows of one thread, where each is costly. With fewer, a submit has threads to fill a GPU. */
  readonly chunkRows: number;
  readonly workgroupsPerDispatch: number;
  /** Memory accesses in one submit: few enough that no watchdog resets the device. */
  readonly workPerSubmit: number;
  /** The most that a workgroup should do, so that even a job that is cut in two has full dispatches. */
  readonly workPerWorkgroup: number;
}

export function shapeFor(limits: GPUSupportedLimits, software: boolean): WorkShape {
  // A weak GPU is about as fast as one core under lavapipe, which takes up to 0.5 s for 2e8.
  const workPerSubmit = software ? 5e7 : 2e8;
  return {
    software,
    bindingBytes: Math.min(limits.maxStorageBufferBindingSize, limits.maxBufferSize),
    // On a CPU, a batch should stay in the last-level cache.
    tileBytes: (software ? 16 : 32) * 2 ** 20,
    workgroupBytes: Math.min(limits.maxComputeWorkgroupStorageSize, USEFUL_WORKGROUP_BYTES),
    chunkRows: software ? 32 : 8,
    workgroupsPerDispatch: limits.maxComputeWorkgroupsPerDimension,
    workPerSubmit,
    workPerWorkgroup: software ? Infinity : workPerSubmit / (2 * FULL_DISPATCH),
  };
}

/** The rows that each of a workgroup's `threads` can afford: a power of two, from `least` to `most`. */
export function affordableRows(
  { workPerWorkgroup }: WorkShape,
  { threads, rowWork }: { threads: number; rowWork: number },
  [least, most]: readonly [number, number],
): number {
  return clamp(2 ** Math.floor(Math.log2(workPerWorkgroup / (threads * rowWork))), least, most);
}
