import { bounded, LARGEST, SMALLEST } from '../../../models/numbers.js';
import { Linker } from '../../../models/tree/linker.js';
import { treeGrammar, type TreeSpec } from '../../../models/tree/spec.js';
import { type Grammar, SMALLEST_DIVISOR } from '../../../models/tree/symbols.js';
import type { Problem } from '../../backend.js';
import type { CpuPlan, PackedProblem, TotalGroup } from '../packed-problem.js';
import { withMetric } from '../reductions.js';
import type { WasmInstance } from '../wasm-instance.js';
import { type Columns, planColumns } from './columns.js';

type TreeInputs = Columns & { readonly grammar: Grammar };

export function planTree(problem: Problem, spec: TreeSpec): CpuPlan<TreeInputs> {
  const grammar = treeGrammar(spec, problem.dataset.inputs);
  return planColumns(problem, bounded, grammar.maxNodes, { grammar });
}

export function loadTree(
  wasm: WasmInstance,
  { rows, inputs }: PackedProblem<TreeInputs>,
): TotalGroup {
  const { kernels } = wasm;
  const { grammar, pitch: columnPitch } = inputs;
  const rowCount = rows.count;
  const linker = new Linker(grammar);
  const columns = wasm.upload(inputs.columns);
  const code = wasm.allocate(linker.code.byteLength);
  const workspace = wasm.allocate(kernels.treeBytes());
  return withMetric(wasm, rows, (genomes, count, scores, pitch) => {
    const genes = wasm.floats(genomes, count * grammar.maxNodes);
    const words = wasm.floats(code, linker.code.length);
    for (let member = 0; member < count; member++) {
      linker.link(genes, member * grammar.maxNodes);
      for (let word = 0; word < linker.length; word++) words[word] = linker.code[word];
      kernels.interpretTree(
        code,
        columns,
        columnPitch,
        rowCount,
        workspace,
        LARGEST,
        SMALLEST,
        SMALLEST_DIVISOR,
        scores + member * pitch,
      );
    }
  });
}
