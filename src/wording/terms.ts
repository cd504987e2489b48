// What the front ends say of a model's terms.
import type { ModelDescription, TermDescription } from '../training/model/description.js';
import type { Stability, WeightRange } from '../training/validation/stability.js';

/** Whether a term's line says more than that it rises or falls. */
export function hasCourse({ line = 'level' }: TermDescription): boolean {
  return !['rises', 'falls', 'level'].includes(line);
}

/** How the weight of each term moves between the folds, and for a pair, how many of them chose it. */
export function termRanges(
  { terms, weights }: ModelDescription,
  { p, pairs = [] }: Partial<Stability> = {},
): (WeightRange & { folds?: number })[] | undefined {
  if (!p || !weights) return undefined;
  const heaviestFirst = [...terms.keys()].sort((a, b) => weights.p[b] - weights.p[a]);
  return terms.map(({ columns }, at) => {
    if (columns.length === 1) return p[at];
    const isAlike = (other: { columns: string[] }): boolean =>
      columns.every((name) => other.columns.includes(name));
    const place = heaviestFirst.filter((other) => isAlike(terms[other])).indexOf(at);
    return pairs.filter(isAlike)[place] ?? { lowest: 0, mean: 0, highest: 0, folds: 0 };
  });
}
