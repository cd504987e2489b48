import sinkSource from '../../../../shaders/metrics/sink-distance.wgsl?raw';
import workgroupSource from '../../../../shaders/metrics/workgroup-distance.wgsl?raw';
import type { GpuModel, BatchBuffers, GpuProgram, WorkgroupScorer } from '../model.js';
import type { DeviceBatch } from '../device/recorder.js';
import { affordableRows } from '../device/shape.js';
import type { BufferHandle, Workspace } from '../device/workspace.js';
import { createTreeSum } from './tree-sum.js';

const THREADS = 64;
/** The rows of one thread: enough to repay loading its workgroup's individual. */
const THREAD_ROWS = [1, 16] as const;

type Buffers = Readonly<Record<'targets' | 'partials', BufferHandle>>;

export async function distanceProgram(
  workspace: Workspace,
  { results }: BatchBuffers,
  model: GpuModel,
): Promise<GpuProgram> {
  const { rows } = model;
  const targets = new Float32Array(2 * rows.count);
  for (let row = 0; row < rows.count; row++) {
    targets[2 * row] = rows.targets[row];
    targets[2 * row + 1] = rows.weights[row];
  }
  const scorer = model.inWorkgroup?.();
  const partRows = scorer
    ? THREADS *
      affordableRows(workspace.shape, { threads: THREADS, rowWork: scorer.rowWork }, THREAD_ROWS)
    : model.chunkRows;
  const count = Math.ceil(rows.count / partRows);
  const treeSum = await createTreeSum(workspace, results, { type: 'floats', count });
  const buffers = { targets: workspace.upload(targets), partials: treeSum.partials };
  const sumSquares = await (scorer
    ? sumInWorkgroups(workspace, scorer, buffers, { parts: count, partRows })
    : model.connect({ source: sinkSource, constants: {}, buffers }));
  return {
    totals: 'floats',
    fitnessOf: rows.fitnessOf,
    individualsPerThread: model.individualsPerThread,
    upload: model.upload,
    run(batch) {
      model.prepare?.(batch);
      sumSquares(batch);
      treeSum.run(batch);
    },
  };
}

async function sumInWorkgroups(
  workspace: Workspace,
  scorer: WorkgroupScorer,
  buffers: Buffers,
  { parts, partRows }: { parts: number; partRows: number },
): Promise<(batch: DeviceBatch) => void> {
  const kernel = await workspace.compileForWorkgroups(
    [...scorer.sources, workgroupSource],
    { ...scorer.constants, PART_ROWS: partRows },
    THREADS,
  );
  const dispatch = kernel({ ...scorer.buffers, ...buffers });
  return (batch) => {
    scorer.prepare(batch);
    dispatch({ tasks: parts * batch.individuals, work: partRows * scorer.rowWork }, batch);
  };
}
