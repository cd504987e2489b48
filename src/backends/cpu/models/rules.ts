import { comparable } from '../../../models/rules/match.js';
import { type RulesLayout, rulesLayout, type RulesSpec } from '../../../models/rules/spec.js';
import type { ScoringProblem } from '../../backend.js';
import type { CpuPlan, PackedProblem, TotalGroup } from '../packed-problem.js';
import { withMetric } from '../reductions.js';
import type { WasmInstance } from '../wasm-instance.js';
import { type Columns, planColumns } from './columns.js';

type RulesInputs = Columns & { readonly layout: RulesLayout };

export function planRules(problem: ScoringProblem, spec: RulesSpec): CpuPlan<RulesInputs> {
  const layout = rulesLayout(spec);
  return planColumns(problem, comparable, layout.genes, { layout });
}

export function loadRules(
  wasm: WasmInstance,
  { rows, inputs }: PackedProblem<RulesInputs>,
): TotalGroup {
  const { kernels } = wasm;
  const { layout, pitch: columnPitch } = inputs;
  const { genes, ruleGenes } = layout;
  const rowCount = rows.count;
  const columns = wasm.upload(inputs.columns);
  return withMetric(wasm, rows, (genomes, count, scores, pitch) => {
    for (let member = 0; member < count; member++) {
      const genome = genomes + 4 * genes * member;
      kernels.matchRules(
        genome,
        genes,
        ruleGenes,
        columns,
        columnPitch,
        rowCount,
        scores + member * pitch,
      );
    }
  });
}
