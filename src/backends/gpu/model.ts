import type { MergedRows } from '../packing/rows.js';
import type { DeviceBatch } from './device/recorder.js';
import type { Constants } from './device/wgsl.js';
import type { Dispatch, BufferHandle, Workspace } from './device/workspace.js';

/** WGSL that takes a model's scores (see sink-distance.wgsl), with the buffers that it names. */
interface Sink {
  readonly source: string;
  readonly constants: Constants;
  readonly buffers: Readonly<Record<string, BufferHandle>>;
}

/** Rows from `firstRow` up to `endRow`. */
export interface RowRange {
  readonly firstRow: number;
  readonly endRow: number;
}

/** Scores all rows for each individual of a batch. */
export type ScoreRows = (batch: DeviceBatch) => void;

/** WGSL by which a workgroup scores rows for one individual: `loadIndividual`, then `scoreOf`. */
export interface WorkgroupScorer {
  readonly sources: readonly string[];
  readonly constants: Constants;
  /** They take the bindings 0 to 3, and three at most. */
  readonly buffers: Readonly<Record<string, BufferHandle>>;
  readonly workgroupBytes: number;
  /** For one row: roughly the memory accesses, and the most turns of loops. */
  readonly rowWork: number;
  readonly rowTurns: number;
  /** Whether it only reads what sink-scores.wgsl stored. */
  readonly stored?: boolean;
  /** Runs once for each batch, before the kernels that hold this code. */
  readonly prepare: (batch: DeviceBatch) => void;
}

/** A model on the device. It gives finite scores within ±3e38 to a sink, and so gets every metric. */
export interface GpuModel<Rows = MergedRows> {
  readonly rows: Rows;
  readonly individualsPerThread: number;
  /** The rows that one thread scores: a power of two, up to {@link ROW_ALIGNMENT}. */
  readonly chunkRows: number;
  /** Sends up a batch's genomes in a form of its own, in place of filling `BatchBuffers.genomes`. */
  readonly upload?: (genomes: Float32Array) => void;
  /** Runs once for each batch, before any of its rows are scored. */
  prepare?(batch: DeviceBatch): void;
  connect(sink: Sink): Promise<ScoreRows>;
  /** Where it gives a scorer, a metric takes that in place of `connect`, and no score is stored. */
  readonly inWorkgroup?: () => WorkgroupScorer | undefined;
}

/** A model and a metric together: one total for each individual of a batch, in `results`. */
export interface GpuProgram {
  /** Whether a total is an f32 or a whole number. */
  readonly totals: 'floats' | 'counts';
  readonly fitnessOf: (total: number) => number;
  readonly individualsPerThread: number;
  /** The model's own. Not optional, because a program that left it out would score stale genes. */
  readonly upload: GpuModel['upload'];
  run(batch: DeviceBatch & { stamp: number }): void;
}

/** The buffers that every program reads and writes. */
export interface BatchBuffers {
  readonly genomes: BufferHandle;
  readonly results: BufferHandle;
}

/** Blocks begin at multiples of this, so that no chunk straddles two. */
const ROW_ALIGNMENT = 256;

export interface BlockPlan {
  readonly rowBytes: number;
  /** Roughly the memory accesses that a thread makes for one row. */
  readonly rowWork: number;
  /** Uploads a block of rows, and binds the scoring kernel to it. */
  bind(block: RowRange): Dispatch;
}

/** Spreads a model's rows over as many buffers as they need. */
export function scoreInBlocks(
  { shape }: Workspace,
  { rows, chunkRows, individualsPerThread }: GpuModel<{ count: number }>,
  plan: BlockPlan,
): ScoreRows {
  const fitting = Math.floor(shape.bindingBytes / plan.rowBytes);
  const step = Math.max(ROW_ALIGNMENT, fitting - (fitting % ROW_ALIGNMENT));
  const blocks = Array.from({ length: Math.ceil(rows.count / step) }, (_, block) => {
    const range = { firstRow: block * step, endRow: Math.min((block + 1) * step, rows.count) };
    return { range, dispatch: plan.bind(range) };
  });

  return (batch) => {
    for (const { range, dispatch } of blocks) {
      const chunks = Math.ceil((range.endRow - range.firstRow) / chunkRows);
      const tasks = (chunks * batch.stride) / individualsPerThread;
      dispatch({ tasks, work: chunkRows * plan.rowWork }, { ...batch, ...range });
    }
  };
}
