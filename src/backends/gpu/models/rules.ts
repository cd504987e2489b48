import source from '../../../../shaders/rules/match.wgsl?raw';
import { comparable } from '../../../models/rules/match.js';
import { rulesLayout, type RulesSpec } from '../../../models/rules/spec.js';
import type { BatchBuffers } from '../model.js';
import { affordableRows, LONE_THREADS } from '../device/shape.js';
import type { Workspace } from '../device/workspace.js';
import type { RowKernel } from './plain.js';

export function rulesKernel(
  { shape }: Workspace,
  { genomes }: BatchBuffers,
  spec: RulesSpec,
): RowKernel {
  const { genes, ruleGenes } = rulesLayout(spec);
  return {
    sources: [source],
    constants: { GENES: genes, RULE_GENES: ruleGenes },
    buffers: { genomes },
    convert: comparable,
    rowWork: () => genes,
    chunkRows: affordableRows(shape, { threads: LONE_THREADS, rowWork: genes }, [
      4,
      shape.chunkRows,
    ]),
  };
}
