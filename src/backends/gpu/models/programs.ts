import type { ModelKind, ModelSpec } from '../../../models/kinds.js';
import type { Problem } from '../../backend.js';
import { plainRows } from '../../packing/plain.js';
import type { PackedWowa } from '../../packing/wowa.js';
import { withMetric } from '../metrics/reductions.js';
import type { Ports, Program } from '../model.js';
import type { Workspace } from '../workspace.js';
import { customKernel } from './custom.js';
import { plainModel, type RowKernel } from './plain.js';
import { rulesKernel } from './rules.js';
import { treeKernel } from './tree.js';
import { wowaProgram } from './wowa.js';

type Build<Spec, Built> = (
  workspace: Workspace,
  ports: Ports,
  problem: Problem & { readonly model: Spec },
  form?: PackedWowa['form'],
) => Built | Promise<Built>;

const PROGRAMS: { [Kind in ModelKind]: Build<ModelSpec & { kind: Kind }, Program> } = {
  wowa: wowaProgram,
  tree: rowByRow((workspace, _, { model, dataset }) =>
    treeKernel(workspace, model, dataset.inputs),
  ),
  rules: rowByRow((workspace, ports, { model }) => rulesKernel(workspace, ports, model)),
  custom: rowByRow((workspace, { genomes }, { model, dataset }) =>
    customKernel(workspace, genomes, model, dataset.inputs),
  ),
};

/** The program for a problem's kind of model and its metric. */
export async function programFor(
  workspace: Workspace,
  ports: Ports,
  problem: Problem,
  form?: PackedWowa['form'],
): Promise<Program> {
  const build = PROGRAMS[problem.model.kind] as Build<ModelSpec, Program>;
  return build(workspace, ports, problem, form);
}

function rowByRow<Spec>(kernelFor: Build<Spec, RowKernel>): Build<Spec, Program> {
  return async (workspace, ports, problem) => {
    const kernel = await kernelFor(workspace, ports, problem);
    const model = plainModel(workspace, problem.dataset, plainRows(problem), kernel);
    return withMetric(workspace, ports, model);
  };
}
