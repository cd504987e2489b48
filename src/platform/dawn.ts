// WebGPU on Node, through Dawn.
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { clamp } from '../support/arrays.js';
import { dawnDidNotLoad, dawnIsAbsent } from './dawn-faults.js';
import { mayHaveVulkanDriver } from './vulkan.js';

/** A nap is this share of the wait so far, so that it adds little to a short wait or a long one. */
const NAP_SHARE = 1 / 16;
const SHORTEST_NAP_MS = 0.05;
const LONGEST_NAP_MS = 2;
/** Where Linux shows a GPU: Mesa, NVIDIA, WSL, Jetson, Mali and Adreno. */
const GPU_FILES = ['dri', 'nvidiactl', 'dxg', 'nvgpu', 'nvhost-gpu', 'mali0', 'kgsl-3d0'];
/** Room for what the drivers print, so that the screen does not scroll before it is erased. */
const NOISE_LINES = 8;
/** Software drivers clear workgroup memory with an instruction a word, which takes seconds to compile. */
const DAWN_FLAGS = ['disable-dawn-features=use_vulkan_zero_initialize_workgroup_memory_extension'];

/** Held for good: Dawn crashes if it is collected while any of its devices is at work. */
let dawn: GPU | undefined;
/** Whether Dawn's last adapter computes on the CPU. */
let onSoftware = false;

export async function requestAdapter(
  options: GPURequestAdapterOptions,
): Promise<GPUAdapter | null> {
  if (!dawn && !isInstalled()) throw dawnIsAbsent();
  // With neither a GPU nor a driver, Dawn would only print the loader's warnings.
  if (!dawn && !mayHaveGpu() && !mayHaveVulkanDriver(process.env)) return null;
  const { create } = await import('webgpu').catch((cause: unknown) => {
    throw dawnDidNotLoad(cause);
  });
  // Dawn looks for adapters within the call, and before it returns the promise.
  const adapter = await (dawn
    ? dawn.requestAdapter(options)
    : quietly(() => (dawn = create(DAWN_FLAGS)).requestAdapter(options)));
  onSoftware = adapter?.info.isFallbackAdapter ?? onSoftware;
  return adapter;
}

/** False only if it surely is not. */
function isInstalled(): boolean {
  try {
    createRequire(import.meta.url).resolve('webgpu');
    return true;
  } catch (error) {
    return (error as NodeJS.ErrnoException).code !== 'MODULE_NOT_FOUND';
  }
}

/** Spares machines without a GPU the time and the warnings of loading Dawn. */
export function mayHaveGpu(): boolean {
  try {
    return process.platform !== 'linux' || GPU_FILES.some((name) => existsSync(`/dev/${name}`));
  } catch {
    // A runtime with permissions may forbid the look.
    return true;
  }
}

/**
 * Dawn polls on every turn of the event loop while a promise is pending, which keeps a core busy
 * that a software adapter needs. A short sleep on each turn gives the core back. A real GPU has no
 * use for that core, and on Windows the shortest sleep lasts a whole tick of 15.6 ms.
 */
export async function waitForGpu<T>(pending: Promise<T>): Promise<T> {
  if (!onSoftware || process.platform === 'win32') return pending;
  const neverSignalled = new Int32Array(new SharedArrayBuffer(4));
  const started = performance.now();
  const nap = (): void => {
    const share = NAP_SHARE * (performance.now() - started);
    Atomics.wait(neverSignalled, 0, 0, clamp(share, SHORTEST_NAP_MS, LONGEST_NAP_MS));
    next = setImmediate(nap);
  };
  let next = setImmediate(nap);
  try {
    return await pending;
  } finally {
    clearImmediate(next);
  }
}

/**
 * The Vulkan drivers and Dawn print harmless warnings from native code, with no switch to stop them.
 * On a terminal they are erased again. In a log they stay, for whoever hunts a driver fault.
 */
function quietly<T>(start: () => T): T {
  if (process.platform !== 'linux') return start();
  const { env, stderr } = process;
  const erases = stderr.isTTY && env.TERM !== 'dumb';
  const unset = env.XDG_RUNTIME_DIR === undefined;
  // Mesa complains without it.
  if (unset) env.XDG_RUNTIME_DIR = tmpdir();
  // Make room, save the cursor and conceal; afterwards restore the cursor and erase below it.
  if (erases) stderr.write(`${'\x1bD'.repeat(NOISE_LINES)}\x1b[${NOISE_LINES}A\x1b7\x1b[8m`);
  try {
    return start();
  } finally {
    if (erases) stderr.write('\x1b[28m\x1b8\x1b[J');
    if (unset) delete env.XDG_RUNTIME_DIR;
  }
}
