import kernels from 'virtual:cpu-kernels';
import { platform } from '#platform';
import { clamp } from '../../support/arrays.js';
import type { Evaluator } from '../backend.js';
import { ThreadPool, type ThreadSettings } from './thread-pool.js';
import { loadProblem } from './load.js';
import { GROUP, type CpuPlan, type PackedProblem } from './packed-problem.js';

/** Each thread has its own copy of the data. Unless told otherwise, all copies stay within this. */
const THREADS_BYTES = 2 ** 31;

let compiled: Promise<WebAssembly.Module> | undefined;

export interface CpuEvaluator extends Evaluator {
  readonly pool: ThreadPool;
}

export async function createCpuEvaluator(
  plan: CpuPlan,
  { threads = affordableThreads(plan.packed), onNotice }: Partial<ThreadSettings> = {},
): Promise<CpuEvaluator> {
  compiled ??= WebAssembly.compile(Uint8Array.from(atob(kernels), (byte) => byte.charCodeAt(0)));
  const module = await compiled;
  const pool = new ThreadPool(module, plan, await loadProblem(module, plan.packed), {
    threads,
    onNotice,
  });
  const { fitnessOf } = plan;
  return {
    backend: 'cpu',
    adapter: null,
    pool,
    async evaluate(genomes) {
      const fitness = await pool.total(genomes);
      for (let index = 0; index < fitness.length; index++)
        fitness[index] = fitnessOf(fitness[index]);
      return fitness;
    },
    dispose: () => pool.stop(),
  };
}

function affordableThreads({ rows, inputs }: PackedProblem): number {
  const arrays = Object.values(inputs).filter((field) => ArrayBuffer.isView(field));
  const bytes = arrays.reduce(
    (total, { byteLength }) => total + byteLength,
    4 * GROUP * rows.count,
  );
  return clamp(Math.floor(THREADS_BYTES / bytes), 1, platform.cores());
}
