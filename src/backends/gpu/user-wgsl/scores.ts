import sinkSource from '../../../../shaders/custom/sink-rows.wgsl?raw';
import type { Matrix } from '../../../data/dataset.js';
import type { CustomParameters } from '../../../models/custom/spec.js';
import { indices } from '../../../support/arrays.js';
import { DeviceLostError } from '../../backend.js';
import { findAdapter } from '../adapter.js';
import { BufferUsage, MAP_READ } from '../device/flags.js';
import { customKernel } from '../models/custom.js';
import { plainModel } from '../models/plain.js';
import { openWorkspace } from '../device/open-workspace.js';
import type { Workspace } from '../device/workspace.js';

/** Each row's score under a WGSL model, from the kernel that training uses. */
export async function scoreOnDevice(
  model: CustomParameters,
  matrix: Matrix,
): Promise<Float64Array> {
  if (matrix.rows === 0) return new Float64Array();
  const { guarded, built: scores } = await openWorkspace(await findAdapter(), (workspace) =>
    scoreIn(workspace, model, matrix),
  );
  guarded.device.destroy();
  return scores;
}

async function scoreIn(
  workspace: Workspace,
  model: CustomParameters,
  matrix: Matrix,
): Promise<Float64Array> {
  const { device, recorder } = workspace;
  const count = matrix.rows;
  const genomes = workspace.upload(Float32Array.from(model.values));
  const kernel = await customKernel(workspace, genomes, model, matrix.inputs);
  // The most rows that are accepted fit the smallest binding that WebGPU allows.
  const scores = workspace.upload(new Float32Array(count).fill(NaN));
  const rows = { count, sources: indices(count) };
  const sink = { source: sinkSource, constants: {}, buffers: { scores } };
  const score = await plainModel(workspace, matrix, rows, kernel).connect(sink);
  score({ individuals: 1, stride: 1 });

  const usage = BufferUsage.MAP_READ | BufferUsage.COPY_DST;
  const readback = device.createBuffer({ size: 4 * count, usage });
  recorder.commands().copyBufferToBuffer(scores(), 0, readback, 0, 4 * count);
  recorder.submit();
  await readback.mapAsync(MAP_READ);
  const result = Float64Array.from(new Float32Array(readback.getMappedRange()));
  // The kernel never writes NaN.
  if (result.includes(NaN)) throw new DeviceLostError('The GPU dropped work without an error.');
  return result;
}
