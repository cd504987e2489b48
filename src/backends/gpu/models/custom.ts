import scoreSource from '../../../../shaders/custom/score.wgsl?raw';
import type { WgslFunction } from '../../../models/custom/spec.js';
import { clamp } from '../../../support/arrays.js';
import { adoptCode } from '../user-wgsl/adopt.js';
import { genesSourceOf, MOST_IN_REGISTERS, readInPlace } from '../user-wgsl/long-arrays.js';
import { tokensOf } from '../user-wgsl/tokens.js';
import type { BufferHandle, Workspace } from '../device/workspace.js';
import type { RowKernel } from './plain.js';

const PARAMETERS = 'genes: array<f32, GENES>, row: array<f32, INPUTS>';
/** A guess at a user's work for each gene and input, which only decides how submits are cut. */
const WORK_PER_VALUE = 8;

export async function customKernel(
  { device }: Workspace,
  genomes: BufferHandle,
  spec: WgslFunction,
  inputs: number,
): Promise<RowKernel> {
  const constants = { GENES: spec.genes, INPUTS: inputs };
  const { code, accepts, lacks } = await adoptCode(device, spec, { constants });
  if (!(await accepts(`fn probe(${PARAMETERS}) -> f32 { return user_score(genes, row); }`))) {
    throw lacks(`fn score(${PARAMETERS}) -> f32`);
  }
  const readers = ['user_0gene', 'user_0input'];
  const reading = [spec.genes, inputs].reduce(
    (source, length, position) =>
      length > MOST_IN_REGISTERS
        ? readInPlace(tokensOf(source), { name: 'user_score', position }, readers[position]).join(
            '',
          )
        : source,
    code,
  );
  return {
    sources: [genesSourceOf('f32'), scoreSource, reading],
    constants,
    buffers: { genomes },
    convert: (value) => clamp(value, -3e38, 3e38),
    rowWork: () => WORK_PER_VALUE * (spec.genes + inputs),
    // As few as can be: lavapipe limits the loop turns of a thread, and the user may need them.
    chunkRows: 4,
  };
}
