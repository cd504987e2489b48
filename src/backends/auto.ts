// Whether `auto` should try the GPU. It goes by the job's size and the machine's cores, and never by
// a timing or by the option `threads`, so that a seed gives the same run each time on one machine.
import type { BackendSettings } from './backend.js';

/** Loading WebGPU and compiling the shaders. */
const START_NANOSECONDS = 0.5e9;
/** What any call costs a GPU, for its upload and readback. */
const ROUND_TRIP_NANOSECONDS = 0.7e6;
/** A GPU is taken to be as fast as so many cores. WebGPU does not say whether it is a large one. */
const GPU_IN_CORES = 32;

/** Whoever builds a bare evaluator is taken to have large populations in mind. */
const UNKNOWN_WORKLOAD = { population: 10_000, generations: 100 };

/** `nanoseconds` is what one individual costs one core. */
export function repaysGpu(
  nanoseconds: number,
  workload: Partial<BackendSettings>,
  cores: number,
): boolean {
  const { population = UNKNOWN_WORKLOAD.population, evaluations } = workload;
  const { generations = evaluations ? Infinity : UNKNOWN_WORKLOAD.generations } = workload;
  const calls = Math.min(generations, (evaluations ?? Infinity) / population);
  const work = nanoseconds * population;
  const savedPerCall = work / cores - (work / GPU_IN_CORES + ROUND_TRIP_NANOSECONDS);
  return savedPerCall * calls >= START_NANOSECONDS;
}
