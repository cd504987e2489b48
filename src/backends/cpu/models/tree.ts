import { bounded, LARGEST, SMALLEST } from '../../../models/numbers.js';
import { freedomFinder, fullFreedom } from '../../../models/tree/freedom.js';
import type { Freedom } from '../../../models/tree/line.js';
import { Linker } from '../../../models/tree/linker.js';
import { TREE_DEFAULTS, treeGrammar, type TreeSpec } from '../../../models/tree/spec.js';
import { type Grammar, SMALLEST_DIVISOR } from '../../../models/tree/symbols.js';
import type { ScoringProblem } from '../../backend.js';
import type { CpuPlan, PackedProblem, ScoreGroup, TotalGroup } from '../packed-problem.js';
import { withMetric } from '../reductions.js';
import { loadScaledSquares } from '../scaled-distance.js';
import type { WasmInstance } from '../wasm-instance.js';
import { type Columns, planColumns } from './columns.js';

type TreeInputs = Columns & { readonly grammar: Grammar; readonly freedom?: Freedom };

export function planTree(problem: ScoringProblem, spec: TreeSpec): CpuPlan<TreeInputs> {
  const grammar = treeGrammar(spec, problem.dataset.inputs);
  const { operators = TREE_DEFAULTS.operators } = spec;
  const freedom = problem.scaling && fullFreedom(operators, problem.scaling.rising);
  return planColumns(problem, bounded, grammar.maxNodes, { grammar, freedom });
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
  const freedomOf = inputs.freedom ? freedomFinder(grammar, inputs.freedom) : undefined;
  const freedoms: Freedom[] = [];
  const score: ScoreGroup = (genomes, count, scores, pitch) => {
    const genes = wasm.floats(genomes, count * grammar.maxNodes);
    const words = wasm.floats(code, linker.code.length);
    for (let member = 0; member < count; member++) {
      if (freedomOf) freedoms[member] = freedomOf(genes, member * grammar.maxNodes);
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
  };
  if (!freedomOf) return withMetric(wasm, rows, score);
  const squares = loadScaledSquares(wasm, rows);
  return withMetric(wasm, rows, score, (scores, member) => squares(scores, freedoms[member]));
}
