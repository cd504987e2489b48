// Writes an individual's least-squares line into its formula.
import type { Dataset } from '../../data/dataset.js';
import type { FaultFinder } from '../admit.js';
import { bounded, limited, roundest } from '../numbers.js';
import { scoreRows } from '../scorer.js';
import { treeScorer } from './evaluate.js';
import { bestLine, exactDistance, FACTOR, type Freedom, momentsOf, OFFSET } from './line.js';
import { type Grammar, rootsOf, type TreeOperator } from './symbols.js';
import { nodesOf, type Sum, sumOf, withMain } from './terms.js';

/** How formulas may be written in one run. */
export interface FormulaLimits {
  readonly grammar: Grammar;
  readonly operators: readonly TreeOperator[];
  readonly faultOf: FaultFinder;
}

/** The share of the squared errors that shorter numbers may cost. */
const NEGLIGIBLE = 1e-5;

/** The most squared errors that count as no worse than `squares`. */
export function allowance(squares: number, dataset: Dataset): number {
  return squares * (1 + NEGLIGIBLE) + (exactDistance(dataset) / 2) ** 2;
}

/** The individual with this sum as its main tree, if that is legal. */
export function withSum(
  { grammar, operators, faultOf }: FormulaLimits,
  genes: Float32Array,
  sum: Sum,
): Float32Array | undefined {
  const child = withMain(grammar, genes, nodesOf(sum, operators));
  return child && !faultOf(child, 0) ? child : undefined;
}

/** The formula that `genes` was judged by. It fits `dataset` no worse than `genes` as they are. */
export function withLine(
  language: FormulaLimits,
  genes: Float32Array,
  freedom: Freedom,
  dataset: Dataset,
): Float32Array {
  if (freedom === 0) return genes;
  const { grammar } = language;
  const scoresOf = (nodes: readonly number[]): Float64Array =>
    scoreRows(treeScorer(grammar, withMain(grammar, genes, nodes) ?? genes), dataset);
  const [root, end] = rootsOf(grammar, genes, 0).slice(-2);
  const main = Array.from(genes.subarray(root, end));
  const scores = scoresOf(main);

  function fitted({ offset, terms: [term] }: Sum): { genes?: Float32Array; squares: number } {
    const { weight, nodes } = term ?? { weight: 0, nodes: [0] };
    const core = nodes.length === main.length ? scores : scoresOf(nodes);
    const moments = momentsOf(
      core.map((score) => offset + weight * score),
      dataset,
    );
    const line = bestLine(moments, freedom);
    const exact = line.factor * weight;
    const coreMean = weight === 0 ? 0 : (moments.scoreMean - offset) / weight;
    const offsetFor = (factor: number): number =>
      freedom & OFFSET ? moments.targetMean - factor * coreMean : line.factor * offset;
    const squaresOf = (factor: number, added = offsetFor(factor)): number =>
      squaredErrors(core, factor, added, dataset);
    const most = allowance(squaresOf(exact), dataset);
    const factor =
      freedom & FACTOR ? roundest(exact, (short) => squaresOf(short) <= most) : bounded(exact);
    const added = roundest(offsetFor(factor), (short) => squaresOf(factor, short) <= most);
    const sum = { offset: added, terms: [{ weight: factor, nodes }] };
    return { genes: withSum(language, genes, sum), squares: squaresOf(factor, added) };
  }

  // Its own outer constants merge with the line's, unless it relies on how they round or saturate.
  const merged = fitted(sumOf(grammar, genes, false));
  const wrapped = fitted({ offset: 0, terms: [{ weight: 1, nodes: main }] });
  const best =
    merged.genes && merged.squares <= allowance(wrapped.squares, dataset) ? merged : wrapped;
  const plain = squaredErrors(scores, 1, 0, dataset);
  const most = Math.max(plain, exactDistance(dataset) ** 2);
  return best.genes && best.squares <= most ? best.genes : genes;
}

/** Those of `factor` · score + `offset`, as a formula computes it. */
function squaredErrors(
  scores: Float64Array,
  factor: number,
  offset: number,
  { expected, weights }: Dataset,
): number {
  const [times, plus] = [bounded(factor), bounded(offset)];
  let squares = 0;
  for (let row = 0; row < scores.length; row++) {
    const error = limited(bounded(times * scores[row]) + plus) - expected[row];
    squares += (weights ? weights[row] : 1) * error * error;
  }
  return squares;
}
