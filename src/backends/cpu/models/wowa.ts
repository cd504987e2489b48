import type { WowaSpec } from '../../../models/wowa/family.js';
import { INTERPOLATIONS } from '../../../models/wowa/quantifier.js';
import type { ScoringProblem } from '../../backend.js';
import { toPanels } from '../../packing/factor.js';
import type { Chains } from '../../packing/levels.js';
import { mergeRows } from '../../packing/rows.js';
import { type DirectForm, type PackedWowa, packWowa, type TableForm } from '../../packing/wowa.js';
import type { Address } from '../kernels.js';
import { type CpuPlan, GROUP, type PackedProblem, type TotalGroup } from '../packed-problem.js';
import { planWithMetric, withMetric } from '../reductions.js';
import type { WasmInstance } from '../wasm-instance.js';

const QUADS = GROUP / 4;
const TABLE_ROW_BYTES = 4 * GROUP;
const PANEL_ROWS = 2;
/** The table kernel finds the sums over each half of the inputs by offsets of 16 bits. */
const MOST_TABULATED_INPUTS = 20;

// Rough costs in nanoseconds.
const PER_INPUT = 10;
const PER_QUANTIFIER_VALUE = 4;
const PER_TERM = 0.25;

/** The arrays of a packed form (see packing/wowa.ts). */
type Form =
  | Omit<DirectForm, 'rows'>
  | Omit<TableForm<Chains>, 'rows'>
  | { form: 'factor'; subsets: Uint32Array; factor: Float32Array; panels: number };

type WowaInputs = Form & { readonly interpolation: number };

export function planWowa(
  problem: ScoringProblem,
  spec: WowaSpec,
  form?: PackedWowa['form'],
): CpuPlan<WowaInputs> {
  const { dataset } = problem;
  const merged = mergeRows(problem);
  const { rows, ...arrays } = packWowa(dataset, merged, form, MOST_TABULATED_INPUTS);
  const interpolation = INTERPOLATIONS.indexOf(spec.interpolation);
  const planned = (read: typeof rows, inputs: Form, nanoseconds: number): CpuPlan<WowaInputs> =>
    planWithMetric(
      read,
      { kind: spec.kind, genes: 2 * dataset.inputs, inputs: { ...inputs, interpolation } },
      PER_INPUT * dataset.inputs + nanoseconds,
    );

  if (arrays.form === 'factor') {
    const { subsets } = arrays;
    const factor = toPanels(arrays, PANEL_ROWS);
    const panels = factor.length / (PANEL_ROWS * subsets.length);
    return planned(
      { ...rows, count: 0, realWeights: new Float64Array(), targets: new Float64Array() },
      { form: 'factor', subsets, factor, panels },
      PER_QUANTIFIER_VALUE * subsets.length + (PER_TERM * factor.length) / 4,
    );
  }
  const quantified = arrays.form === 'table' ? arrays.subsets : arrays.values;
  return planned(
    rows,
    arrays,
    PER_QUANTIFIER_VALUE * quantified.length + PER_TERM * arrays.values.length,
  );
}

export function loadWowa(wasm: WasmInstance, packed: PackedProblem<WowaInputs>): TotalGroup {
  const { kernels } = wasm;
  const { rows, inputs: arrays } = packed;
  const { interpolation } = arrays;
  const inputs = packed.genes / 2;
  const quantifiers = wasm.allocate(QUADS * kernels.quantifierBytes(inputs));

  if (arrays.form === 'direct') {
    const values = wasm.upload(arrays.values);
    const order = wasm.upload(arrays.order);
    const rests = wasm.allocate(16 * inputs);
    const rowCount = rows.count;
    return withMetric(wasm, rows, (genomes, count, scores, pitch) => {
      kernels.buildQuantifiers(genomes, count, inputs, interpolation, quantifiers);
      kernels.scoreDirectly(quantifiers, inputs, values, order, rowCount, rests, scores, pitch);
    });
  }

  const columns = arrays.subsets.length;
  const subsets = wasm.allocate(8 * columns);
  kernels.locateSubsets(wasm.upload(arrays.subsets), columns, inputs, subsets);
  const sums = wasm.allocate(QUADS * kernels.subsetSumBytes(inputs));
  // The row of zeros before the table is Q of the empty set.
  const table = wasm.allocate((columns + 1) * TABLE_ROW_BYTES) + TABLE_ROW_BYTES;
  function tabulate(genomes: Address, count: number): void {
    kernels.buildQuantifiers(genomes, count, inputs, interpolation, quantifiers);
    kernels.buildTable(quantifiers, inputs, subsets, columns, sums, table);
  }

  if (arrays.form === 'table') {
    const { depth } = arrays;
    const tile = wasm.allocate(4 * TABLE_ROW_BYTES);
    const indexBytes = arrays.chains.BYTES_PER_ELEMENT;
    const values = wasm.upload(arrays.values);
    const chains = wasm.upload(arrays.chains);
    const rowCount = rows.count;
    return withMetric(wasm, rows, (genomes, count, scores, pitch) => {
      tabulate(genomes, count);
      kernels.scoreChains(table, values, chains, indexBytes, depth, rowCount, tile, scores, pitch);
    });
  }

  const factor = wasm.upload(arrays.factor);
  const { panels } = arrays;
  const squaresAt = wasm.allocate(TABLE_ROW_BYTES);
  let squares: Float32Array | undefined;
  return (genomes, count, totals, at) => {
    tabulate(genomes, count);
    kernels.multiplyFactor(table, factor, panels, columns, squaresAt);
    squares ??= wasm.floats(squaresAt, GROUP);
    for (let member = 0; member < count; member++) totals[at + member] = squares[member];
  };
}
