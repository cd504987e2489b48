import { gpuOnly } from '../../../models/custom/spec.js';
import type { ModelKind, ModelSpec } from '../../../models/kinds.js';
import type { ScoringProblem } from '../../backend.js';
import type { PackedWowa } from '../../packing/wowa.js';
import type { CpuPlan, PackedProblem, TotalGroup } from '../packed-problem.js';
import type { WasmInstance } from '../wasm-instance.js';
import { loadRules, planRules } from './rules.js';
import { loadTree, planTree } from './tree.js';
import { loadWowa, planWowa } from './wowa.js';

interface CpuModel<Spec = ModelSpec> {
  /** Packs the problem, once, on the calling thread. Tests and benchmarks can ask for a form. */
  plan(problem: ScoringProblem, spec: Spec, form?: PackedWowa['form']): CpuPlan;
  /** Copies what `plan` packed into one thread's memory. */
  load(wasm: WasmInstance, packed: PackedProblem): TotalGroup;
}

const MODELS: { [Kind in ModelKind]: CpuModel<Extract<ModelSpec, { kind: Kind }>> } = {
  wowa: { plan: planWowa, load: loadWowa },
  tree: { plan: planTree, load: loadTree },
  rules: { plan: planRules, load: loadRules },
  custom: { plan: refuse, load: refuse },
};

export function planCpu(problem: ScoringProblem, form?: PackedWowa['form']): CpuPlan {
  const model: CpuModel = MODELS[problem.model.kind];
  return model.plan(problem, problem.model, form);
}

export function loadModel(wasm: WasmInstance, packed: PackedProblem): TotalGroup {
  return MODELS[packed.kind].load(wasm, packed);
}

function refuse(): never {
  throw gpuOnly('cpu');
}
