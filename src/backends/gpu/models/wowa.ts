import type { WowaSpec } from '../../../models/wowa/family.js';
import { INTERPOLATIONS } from '../../../models/wowa/quantifier.js';
import type { ScoringProblem } from '../../backend.js';
import { mergeRows } from '../../packing/rows.js';
import { type PackedWowa, packWowa } from '../../packing/wowa.js';
import { withMetric } from '../metrics/reductions.js';
import type { BatchBuffers, GpuProgram } from '../model.js';
import type { Workspace } from '../device/workspace.js';
import { directModel } from './wowa-direct.js';
import { factorProgram, tableModel, tablePays } from './wowa-table.js';

export async function wowaProgram(
  workspace: Workspace,
  batchBuffers: BatchBuffers,
  problem: ScoringProblem & { readonly model: WowaSpec },
  form?: PackedWowa['form'],
): Promise<GpuProgram> {
  const { dataset, model: spec } = problem;
  const rows = mergeRows(problem);
  let packed = packWowa(dataset, rows, form);
  if (!form && packed.form === 'table' && !tablePays(workspace.shape, packed)) {
    packed = packWowa(dataset, rows, 'direct');
  }
  const quantifier = {
    INPUTS: dataset.inputs,
    GENES: 2 * dataset.inputs,
    INTERPOLATION: INTERPOLATIONS.indexOf(spec.interpolation),
    LANES: 1,
  };
  if (packed.form === 'factor') return factorProgram(workspace, batchBuffers, packed, quantifier);
  const model = await (packed.form === 'table'
    ? tableModel(workspace, batchBuffers, packed, quantifier)
    : directModel(workspace, batchBuffers, packed, quantifier));
  return withMetric(workspace, batchBuffers, model);
}
