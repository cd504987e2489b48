// Each thread holds its own copy of the data. This keeps the copies within what the process may have.
import { platform } from '#platform';
import { clamp } from '../../support/arrays.js';
import { loadProblem, type TotalGenomes } from './load.js';
import type { PackedProblem } from './packed-problem.js';
import { ADDRESSABLE_BYTES, MemoryRefused, WasmInstance } from './wasm-instance.js';

/** Unless `threads` says otherwise, all copies stay within this. */
const ALL_COPIES_BYTES = 2 ** 31;
/** The addresses that a worker thread takes beside its copy: its heap, code, stack and arena. */
const THREAD_ADDRESSES = 2 ** 29;
/** V8 fences a memory in with this many addresses, unless it was told to check each access. */
const FENCE_BYTES = 10 * 2 ** 30;

/** The calling thread's copy of a problem, and what another would take. */
export interface OwnCopy {
  readonly module: WebAssembly.Module;
  readonly total: TotalGenomes;
  readonly bytes: number;
  readonly addresses: number;
}

export async function loadOwnCopy(
  module: WebAssembly.Module,
  packed: PackedProblem,
): Promise<OwnCopy> {
  const left = platform.addressSpaceLeft();
  let wasm: WasmInstance | undefined;
  try {
    // The rest is for JavaScript, which aborts the process when it cannot have memory.
    wasm = await WasmInstance.start(module, Math.min(ADDRESSABLE_BYTES, left / 3));
    const fenced = left - platform.addressSpaceLeft() > ADDRESSABLE_BYTES;
    const total = loadProblem(wasm, packed);
    const bytes = wasm.memory.buffer.byteLength;
    return { module, total, bytes, addresses: fenced ? FENCE_BYTES : bytes };
  } catch (cause) {
    if (!(cause instanceof MemoryRefused)) throw cause;
    throw new Error(explainRefusal(left, wasm !== undefined), { cause });
  }
}

/** How many threads may run now, the calling one included. */
export function affordableThreads({ bytes, addresses }: OwnCopy, asked?: number): number {
  const wanted = asked ?? Math.min(ALL_COPIES_BYTES / bytes, platform.cores());
  // The calling thread has its copy already, so this leaves room for one more evaluator.
  const fitting = platform.addressSpaceLeft() / (addresses + THREAD_ADDRESSES);
  return clamp(Math.floor(fitting), 1, Math.max(1, Math.floor(wanted)));
}

function explainRefusal(left: number, started: boolean): string {
  if (left === Infinity) {
    return 'The cpu backend could not get memory for the data. Free some memory, or use fewer rows.';
  }
  const limit = `the limit on this process's address space (ulimit -v) leaves ${(left / 2 ** 30).toFixed(1)} GB`;
  return started
    ? `The data does not fit the cpu backend, because ${limit}. Raise the limit, or use fewer rows.`
    : `The cpu backend cannot start: WebAssembly reserves 10 GB of addresses, and ${limit}. ` +
        'Set NODE_OPTIONS=--disable-wasm-trap-handler, with which it reserves only what fits, or raise the limit.';
}
