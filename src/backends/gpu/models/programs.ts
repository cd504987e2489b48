import { familyOf, type ModelKind, type ModelSpec } from '../../../models/kinds.js';
import type { ScoringProblem } from '../../backend.js';
import { plainRows } from '../../packing/plain.js';
import type { PackedWowa } from '../../packing/wowa.js';
import { withMetric } from '../metrics/reductions.js';
import { scaledDistanceProgram } from '../metrics/scaled-distance.js';
import type { BatchBuffers, GpuProgram } from '../model.js';
import type { Workspace } from '../device/workspace.js';
import { customKernel } from './custom.js';
import { plainModel, type RowKernel } from './plain.js';
import { rulesKernel } from './rules.js';
import { treeKernel } from './tree.js';
import { wowaProgram } from './wowa.js';

type Build<Spec, Built> = (
  workspace: Workspace,
  batchBuffers: BatchBuffers,
  problem: ScoringProblem & { readonly model: Spec },
  form?: PackedWowa['form'],
) => Built | Promise<Built>;

const PROGRAMS: { [Kind in ModelKind]: Build<ModelSpec & { kind: Kind }, GpuProgram> } = {
  wowa: wowaProgram,
  tree: rowByRow((workspace, _, { model, dataset }) =>
    treeKernel(workspace, model, dataset.inputs),
  ),
  rules: rowByRow((workspace, batchBuffers, { model }) =>
    rulesKernel(workspace, batchBuffers, model),
  ),
  custom: rowByRow((workspace, { genomes }, { model, dataset }) =>
    customKernel(workspace, genomes, model, dataset.inputs),
  ),
};

/** The program for a problem's kind of model and its metric. */
export async function programFor(
  workspace: Workspace,
  batchBuffers: BatchBuffers,
  problem: ScoringProblem,
  form?: PackedWowa['form'],
): Promise<GpuProgram> {
  const build = PROGRAMS[problem.model.kind] as Build<ModelSpec, GpuProgram>;
  return build(workspace, batchBuffers, problem, form);
}

function rowByRow<Spec>(kernelFor: Build<Spec, RowKernel>): Build<Spec, GpuProgram> {
  return async (workspace, batchBuffers, problem) => {
    const kernel = await kernelFor(workspace, batchBuffers, problem);
    const model = plainModel(workspace, problem.dataset, plainRows(problem), kernel);
    if (!problem.scaling) return withMetric(workspace, batchBuffers, model);
    const { genome, leastSquares } = familyOf(problem.model, problem.dataset.inputs);
    const freedomOf = leastSquares?.(problem.scaling.rising)?.freedomOf ?? (() => 0);
    return scaledDistanceProgram(workspace, batchBuffers, model, {
      genes: genome.length,
      freedomOf,
    });
  };
}
