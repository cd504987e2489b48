import momentsSource from '../../../../shaders/metrics/moments.wgsl?raw';
import sinkSource from '../../../../shaders/metrics/sink-moments.wgsl?raw';
import sumSource from '../../../../shaders/metrics/sum-moments.wgsl?raw';
import { LARGEST } from '../../../models/numbers.js';
import type { FreedomFinder } from '../../../models/tree/freedom.js';
import { centreOf, FACTOR, NEGATIVE_FACTOR, OFFSET, ROUNDING } from '../../../models/tree/line.js';
import { float } from '../device/wgsl.js';
import type { Workspace } from '../device/workspace.js';
import type { BatchBuffers, GpuModel, GpuProgram } from '../model.js';
import { createTreeSum } from './tree-sum.js';

const MOMENTS_BYTES = 28;

/** The distance of each individual after its best line. The model takes one individual a thread. */
export async function scaledDistanceProgram(
  workspace: Workspace,
  { results }: BatchBuffers,
  model: GpuModel,
  { genes, freedomOf }: { genes: number; freedomOf: FreedomFinder },
): Promise<GpuProgram> {
  const { rows } = model;
  // Centred in f64, so that a large offset costs the targets no digits.
  const centre = Math.fround(centreOf(rows.targets, rows.weights).mean);
  const targets = new Float32Array(2 * rows.count);
  for (let row = 0; row < rows.count; row++) {
    targets[2 * row] = rows.targets[row] - centre;
    targets[2 * row + 1] = rows.weights[row];
  }
  const freedoms = workspace.scratch(4);
  const treeSum = await createTreeSum(workspace, results, {
    count: Math.ceil(rows.count / model.chunkRows),
    type: {
      bytes: MOMENTS_BYTES,
      sources: [momentsSource, sumSource],
      constants: {
        OFFSET,
        FACTOR,
        NEGATIVE_FACTOR,
        ROUNDING: float(ROUNDING),
        LARGEST: float(LARGEST),
        CENTRE: float(centre),
      },
      buffers: { freedoms },
    },
  });
  const gather = await model.connect({
    source: `${momentsSource}\n${sinkSource}`,
    constants: {},
    buffers: { targets: workspace.upload(targets), partials: treeSum.partials },
  });
  return {
    totals: 'floats',
    fitnessOf: rows.fitnessOf,
    individualsPerThread: 1,
    upload(genomes) {
      model.upload?.(genomes);
      const each = new Uint32Array(genomes.length / genes);
      for (let index = 0; index < each.length; index++)
        each[index] = freedomOf(genomes, index * genes);
      workspace.write(freedoms(), each);
    },
    run(batch) {
      gather(batch);
      treeSum.run(batch);
    },
  };
}
