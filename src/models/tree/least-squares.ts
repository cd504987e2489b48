// Before it prunes, the polish tunes the constants of the six best formulas, on up to 8,000 rows.
// With scaling, it also tries each with a weight for every term of its sum, and tries linear
// regression where that fits the limits. Constants are rounded as far as costs under 1e-5 of the
// squared error. The best of these is kept if its fitness is no worse. Scaled formulas that fit as
// exactly as f32 can tell count as equally fit.

import type { Dataset } from '../../data/dataset.js';
import type { LeastSquares } from '../family.js';
import { scoreRows } from '../scorer.js';
import { tuneConstants } from './constants.js';
import { treeScorer } from './evaluate.js';
import { freedomFinder, fullFreedom } from './freedom.js';
import { bestLine, centreOf, FACTOR, momentsOf, OFFSET } from './line.js';
import { poleHandicap } from './poles.js';
import { type FormulaLimits, withLine, withSum } from './scaling.js';
import { CONSTANT, FIRST_INPUT, geneOf, nodesInUse, rootsOf, symbolOf } from './symbols.js';
import { type Sum, sumOf, type Summand, withMain } from './terms.js';

/** A weight to start from where 1 or 0 would be left out of the formula, and so could not be tuned. */
const NEARLY_ONE = 1 + 2 ** -20;

/** How formulas are fitted to a numeric target. Without `scales`, only their own constants are. */
export function treeLeastSquares(
  language: FormulaLimits,
  scales: boolean,
  rising: boolean,
): LeastSquares {
  const { grammar, operators } = language;
  const full = scales ? fullFreedom(operators, rising) : 0;
  const freedomOf = freedomFinder(grammar, full);
  const isCentred = (genes: Float32Array): boolean => Boolean(freedomOf(genes, 0) & OFFSET);

  /** The terms with a weight each, if that leaves room for the offset, which the line supplies. */
  function weighted(genes: Float32Array, { terms }: Sum, factor: number): Float32Array[] {
    const scaled = terms.map(({ weight, nodes }) => ({
      weight: (weight * factor || 1) * NEARLY_ONE,
      nodes,
    }));
    const child = withSum(language, genes, { offset: 0, terms: scaled });
    return child && (isCentred(child) || !(full & OFFSET)) ? [child] : [];
  }

  /** The individual with a weight for the whole of it, and with one for each of its terms. */
  function formsOf(genes: Float32Array, dataset: Dataset): Float32Array[] {
    if (!(full & FACTOR)) return [genes];
    const moments = momentsOf(scoreRows(treeScorer(grammar, genes), dataset), dataset);
    const { factor } = bestLine(moments, freedomOf(genes, 0));
    const [whole = genes] = weighted(genes, sumOf(grammar, genes, false), factor);
    // Where the weights do not all fit, the terms that vary least make room.
    const { terms } = sumOf(grammar, genes, true);
    const kept = terms
      .map((term) => ({ term, squares: squaresOf(genes, term, dataset) }))
      .sort((a, b) => b.squares - a.squares)
      .map(({ term }) => term);
    for (; kept.length > 1; kept.pop()) {
      const split = weighted(genes, { offset: 0, terms: kept }, factor);
      if (split.length > 0) return [whole, ...split];
    }
    return [whole];
  }

  function squaresOf(genes: Float32Array, { weight, nodes }: Summand, dataset: Dataset): number {
    const scorer = treeScorer(grammar, withMain(grammar, genes, nodes) ?? genes);
    return weight ** 2 * centreOf(scoreRows(scorer, dataset), dataset.weights).squares;
  }

  /** Linear regression, which a formula should never lose to. */
  function linearForms(): Float32Array[] {
    if (!(full & FACTOR && full & OFFSET)) return [];
    const terms = Array.from({ length: grammar.inputs }, (_, input) => ({
      weight: 1,
      nodes: [geneOf(FIRST_INPUT + input)],
    }));
    return weighted(new Float32Array(grammar.maxNodes), { offset: 0, terms }, 1);
  }

  return {
    scales: full !== 0,
    freedomOf,
    written: (genes, dataset) => withLine(language, genes, freedomOf(genes, 0), dataset),
    handicapOn: (dataset) => poleHandicap(grammar, dataset),
    size(genes, at) {
      const root = rootsOf(grammar, genes, at)[grammar.definitions.length];
      const freedom = symbolOf(genes[root]) === CONSTANT ? 0 : freedomOf(genes, at);
      const added = (freedom & OFFSET ? 2 : 0) + (freedom & FACTOR ? 2 : 0);
      return nodesInUse(grammar, genes, at) + added;
    },
    *tuned(finalists, dataset) {
      const forms = finalists.flatMap((genes) => formsOf(genes, dataset));
      for (const form of [...linearForms(), ...forms]) {
        const tuned = tuneConstants(grammar, form, dataset, isCentred(form));
        // Written anew, a weight that has changed its sign reads as a subtraction.
        const sum = sumOf(grammar, tuned, true);
        const tidy =
          full & FACTOR && isCentred(form) && withSum(language, tuned, { ...sum, offset: 0 });
        const neater = tidy && nodesInUse(grammar, tidy, 0) <= nodesInUse(grammar, tuned, 0);
        yield neater ? tidy : tuned;
      }
    },
  };
}
