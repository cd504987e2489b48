import { availableParallelism } from 'node:os';
import type { Endpoint } from 'comlink';
import { mayHaveGpu, requestAdapter, waitForGpu } from './dawn.js';
import { addressSpaceLeft, cpuQuota } from './linux-limits.js';
import type { Platform, Thread } from './platform.js';

/** A thread runs little JavaScript, and by default would reserve 512 MB of addresses for it. */
const resourceLimits = { codeRangeSizeMb: 32 };

async function startThread(script: string, onError: (error: Error) => void): Promise<Thread> {
  const { MessageChannel, Worker } = await import('node:worker_threads');
  const { port1, port2 } = new MessageChannel();
  const thread = new Worker(
    `${script}\nimport('node:worker_threads').then(({ workerData }) => worker.serve(workerData));`,
    { eval: true, execArgv: [], workerData: port2, transferList: [port2], resourceLimits },
  );
  thread.on('error', onError).unref();
  return {
    endpoint: port1 as unknown as Endpoint,
    hold: (held) => (held ? port1.ref() : port1.unref()),
    stop() {
      port1.close();
      void thread.terminate();
    },
  };
}

/** The WebGPU of a runtime that has its own, as Deno does. It needs neither Dawn nor a permission. */
function ownGpu(): GPU | undefined {
  return (globalThis.navigator as Navigator | undefined)?.gpu;
}

export const platform: Platform = {
  requestAdapter: (options) => ownGpu()?.requestAdapter(options) ?? requestAdapter(options),
  mayHaveGpu: () => ownGpu() !== undefined || mayHaveGpu(),
  waitForGpu,
  pollsGpuSlowly: false,
  startThread,
  cores: () => Math.min(availableParallelism(), Math.ceil(cpuQuota())),
  addressSpaceLeft,
  adapterHelp:
    'With a GPU, install its current driver (on Linux, its Vulkan driver and libvulkan1). ' +
    'Without one, the cpu backend is the fast choice. To run the shaders all the same, install a ' +
    'software adapter: lavapipe 25 or later (mesa-vulkan-drivers; on Debian 12, from ' +
    'bookworm-backports), or point VK_ICD_FILENAMES at the vk_swiftshader_icd.json of a Chromium.',
};
