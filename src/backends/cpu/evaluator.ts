import kernels from 'virtual:cpu-kernels';
import type { BackendSettings, Evaluator } from '../backend.js';
import { loadOwnCopy } from './memory.js';
import type { CpuPlan } from './packed-problem.js';
import { ThreadPool } from './thread-pool.js';

let compiled: Promise<WebAssembly.Module> | undefined;

export interface CpuEvaluator extends Evaluator {
  readonly pool: ThreadPool;
}

export async function createCpuEvaluator(
  plan: CpuPlan,
  settings: Partial<BackendSettings> = {},
): Promise<CpuEvaluator> {
  compiled ??= WebAssembly.compile(Uint8Array.from(atob(kernels), (byte) => byte.charCodeAt(0)));
  const pool = new ThreadPool(plan, await loadOwnCopy(await compiled, plan.packed), settings);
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
