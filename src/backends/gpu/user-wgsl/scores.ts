import sinkSource from '../../../../shaders/custom/sink-rows.wgsl?raw';
import type { Matrix } from '../../../data/dataset.js';
import type { CustomParameters, WgslFunction } from '../../../models/custom/spec.js';
import { indices } from '../../../support/arrays.js';
import { findAdapter } from '../adapter.js';
import { BufferUsage, MAP_READ } from '../device/flags.js';
import { customKernel } from '../models/custom.js';
import { plainModel } from '../models/plain.js';
import { openWorkspace } from '../device/open-workspace.js';
import type { Workspace } from '../device/workspace.js';
import { DroppedWorkError } from '../scorer.js';

/** Each row's score under a WGSL model, from the kernel that training uses. */
export async function scoreOnDevice(
  model: CustomParameters,
  matrix: Matrix,
): Promise<Float64Array> {
  if (matrix.rows === 0) return new Float64Array();
  const { guarded, built: scores } = await openWorkspace(await findAdapter(), async (workspace) =>
    (await rowScorer(workspace, model, matrix))(Float32Array.from(model.values)),
  );
  guarded.device.destroy();
  return scores;
}

/** Makes the function from one individual's genes to those scores. */
export async function rowScorer(
  workspace: Workspace,
  spec: WgslFunction,
  matrix: Matrix,
): Promise<(genes: Float32Array) => Promise<Float64Array>> {
  const { device, recorder } = workspace;
  const count = matrix.rows;
  const genomes = workspace.upload(new Float32Array(spec.genes));
  const kernel = await customKernel(workspace, genomes, spec, matrix.inputs);
  // The most rows that are accepted fit the smallest binding that WebGPU allows.
  const scores = workspace.upload(new Float32Array(count));
  const rows = { count, sources: indices(count) };
  const sink = { source: sinkSource, constants: {}, buffers: { scores } };
  const score = await plainModel(workspace, matrix, rows, kernel).connect(sink);
  const usage = BufferUsage.MAP_READ | BufferUsage.COPY_DST;
  const readback = device.createBuffer({ size: 4 * count, usage });

  return async (genes) => {
    workspace.write(genomes(), genes);
    workspace.write(scores(), new Float32Array(count).fill(NaN));
    score({ individuals: 1, stride: 1 });
    recorder.commands().copyBufferToBuffer(scores(), 0, readback, 0, 4 * count);
    recorder.submit();
    await readback.mapAsync(MAP_READ);
    const result = Float64Array.from(new Float32Array(readback.getMappedRange()));
    readback.unmap();
    // The kernel never writes NaN.
    if (result.includes(NaN)) throw new DroppedWorkError();
    return result;
  };
}
