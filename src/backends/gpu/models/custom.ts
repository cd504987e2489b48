import fitnessSource from '../../../../shaders/custom/fitness.wgsl?raw';
import scoreSource from '../../../../shaders/custom/score.wgsl?raw';
import type { WgslFunction } from '../../../models/custom/spec.js';
import { clamp } from '../../../support/arrays.js';
import type { Ports, Program } from '../model.js';
import { adoptCode } from '../user-code.js';
import type { Storage, Workspace } from '../workspace.js';
import type { RowKernel } from './plain.js';

const GENES = 'array<f32, GENES>';
/** A guess at a user's work for each gene and input, which only decides how submits are cut. */
const WORK_PER_VALUE = 8;

export async function customKernel(
  { device }: Workspace,
  genomes: Storage,
  spec: WgslFunction,
  inputs: number,
): Promise<RowKernel> {
  const constants = { GENES: spec.genes, INPUTS: inputs };
  const parameters = { genes: GENES, row: 'array<f32, INPUTS>' };
  return {
    sources: [scoreSource, await adoptCode(device, spec, { name: 'score', parameters, constants })],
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
  ports: Ports,
  spec: WgslFunction,
): Promise<Program> {
  const constants = { GENES: spec.genes };
  const contract = { name: 'fitness', parameters: { genes: GENES }, constants } as const;
  const code = await adoptCode(workspace.device, spec, contract);
  const dispatch = (await workspace.compile([fitnessSource, code], constants))({ ...ports });
  return {
    totals: 'floats',
    fitnessOf: (total) => total,
    individualsPerThread: 1,
    upload: undefined,
    run: (batch) =>
      dispatch({ tasks: batch.individuals, work: WORK_PER_VALUE * spec.genes }, batch),
  };
}
