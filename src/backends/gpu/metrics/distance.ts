import sinkSource from '../../../../shaders/metrics/sink-distance.wgsl?raw';
import workgroupSource from '../../../../shaders/metrics/workgroup-distance.wgsl?raw';
import type { GpuModel, BatchBuffers, GpuProgram, WorkgroupScorer } from '../model.js';
import type { DeviceBatch } from '../device/recorder.js';
import type { BufferHandle, Workspace } from '../device/workspace.js';
import { createTreeSum } from './tree-sum.js';

const THREADS = 64;
/** The rows of one workgroup: enough to repay loading its individual. */
const PART_ROWS = 16 * THREADS;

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
  const count = Math.ceil(rows.count / (scorer ? PART_ROWS : model.chunkRows));
  const treeSum = await createTreeSum(workspace, results, { type: 'floats', count });
  const buffers = { targets: workspace.upload(targets), partials: treeSum.partials };
  const sumSquares = await (scorer
    ? sumInWorkgroups(workspace, scorer, buffers, count)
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
  parts: number,
): Promise<(batch: DeviceBatch) => void> {
  const kernel = await workspace.compileForWorkgroups(
    [...scorer.sources, workgroupSource],
    { ...scorer.constants, PART_ROWS },
    THREADS,
  );
  const dispatch = kernel({ ...scorer.buffers, ...buffers });
  return (batch) => {
    scorer.prepare(batch);
    dispatch({ tasks: parts * batch.individuals, work: PART_ROWS * scorer.rowWork }, batch);
  };
}
