import levelSource from '../../../../shaders/metrics/tree-sum.wgsl?raw';
import countsSource from '../../../../shaders/metrics/sum-counts.wgsl?raw';
import floatsSource from '../../../../shaders/metrics/sum-floats.wgsl?raw';
import type { GpuProgram } from '../model.js';
import type { DeviceBatch } from '../device/recorder.js';
import type { Constants } from '../device/wgsl.js';
import type { BufferHandle, Workspace } from '../device/workspace.js';

const FAN_IN = 64;

/** WGSL that defines `Partial`, `add` and `toWords`, with all that it needs. */
interface PartialType {
  readonly bytes: number;
  readonly sources: readonly string[];
  readonly constants?: Constants;
  readonly buffers?: Readonly<Record<string, BufferHandle>>;
}

const NUMBERS: Record<GpuProgram['totals'], PartialType> = {
  floats: { bytes: 4, sources: [floatsSource] },
  counts: { bytes: 8, sources: [countsSource] },
};

interface Partials {
  readonly type: GpuProgram['totals'] | PartialType;
  /** How many each individual has. */
  readonly count: number;
  /** The lowest bits of a count that have to go, so that the rest fits a result. */
  readonly droppedBits?: number;
}

export interface TreeSum {
  /** Where kernels write their partials: row after row of one for each individual. */
  readonly partials: BufferHandle;
  run(batch: DeviceBatch): void;
}

/** Sums each individual's partials into `results`. */
export async function createTreeSum(
  workspace: Workspace,
  results: BufferHandle,
  { type, count, droppedBits = 0 }: Partials,
): Promise<TreeSum> {
  const { bytes, sources, constants, buffers } = typeof type === 'string' ? NUMBERS[type] : type;
  const partials = workspace.scratch(bytes * count);
  const sums = workspace.scratch(bytes * Math.ceil(count / FAN_IN));
  const kernel = await workspace.compile([...sources, levelSource], {
    ...constants,
    FAN_IN,
    DROPPED_BITS: droppedBits,
  });
  const levels = [
    kernel({ ...buffers, partials, sums, results }),
    kernel({ ...buffers, partials: sums, sums: partials, results }),
  ];
  return {
    partials,
    run(batch) {
      for (let span = count, level = 0; ; level++) {
        const groups = Math.ceil(span / FAN_IN);
        const launch = { tasks: groups * batch.individuals, work: Math.min(span, FAN_IN) };
        levels[level % 2](launch, { ...batch, span });
        if (groups === 1) return;
        span = groups;
      }
    },
  };
}
