import fitnessSource from '../../../../shaders/custom/fitness.wgsl?raw';
import genesSource from '../../../../shaders/custom/genes.wgsl?raw';
import scoreSource from '../../../../shaders/custom/score.wgsl?raw';
import type { WgslFunction } from '../../../models/custom/spec.js';
import { clamp } from '../../../support/arrays.js';
import type { BatchBuffers, GpuProgram } from '../model.js';
import { adoptCode } from '../user-wgsl/adopt.js';
import type { BufferHandle, Workspace } from '../device/workspace.js';
import type { RowKernel } from './plain.js';

const GENES = 'array<f32, GENES>';
/** A guess at a user's work for each gene and input, which only decides how submits are cut. */
const WORK_PER_VALUE = 8;
/** An array of up to so many values stays in registers, where it is fastest. */
const MOST_IN_REGISTERS = 32;

export async function customKernel(
  { device }: Workspace,
  genomes: BufferHandle,
  spec: WgslFunction,
  inputs: number,
): Promise<RowKernel> {
  const constants = { GENES: spec.genes, INPUTS: inputs };
  const parameters = { genes: GENES, row: 'array<f32, INPUTS>' };
  const readers = [readerOf('user_0gene', spec.genes), readerOf('user_0input', inputs)];
  const code = await adoptCode(device, spec, { name: 'score', parameters, constants, readers });
  return {
    sources: [genesSource, scoreSource, code],
    constants,
    buffers: { genomes },
    convert: (value) => clamp(value, -3e38, 3e38),
    rowWork: () => WORK_PER_VALUE * (spec.genes + inputs),
    // As few as can be: lavapipe limits the loop turns of a thread, and the user may need them.
    chunkRows: 4,
  };
}

export async function fitnessProgram(
  workspace: Workspace,
  batchBuffers: BatchBuffers,
  spec: WgslFunction,
): Promise<GpuProgram> {
  const constants = { GENES: spec.genes };
  const readers = [readerOf('user_0gene', spec.genes)];
  const contract = { name: 'fitness', parameters: { genes: GENES }, constants, readers } as const;
  const code = await adoptCode(workspace.device, spec, contract);
  const dispatch = (await workspace.compile([genesSource, fitnessSource, code], constants))({
    ...batchBuffers,
  });
  return {
    totals: 'floats',
    fitnessOf: (total) => total,
    individualsPerThread: 1,
    upload: undefined,
    run: (batch) =>
      dispatch({ tasks: batch.individuals, work: WORK_PER_VALUE * spec.genes }, batch),
  };
}

function readerOf(name: string, length: number): string | undefined {
  return length > MOST_IN_REGISTERS ? name : undefined;
}
