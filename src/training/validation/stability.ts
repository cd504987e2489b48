import { sum } from '../../support/arrays.js';
import { describeModel, type ModelDescription } from '../model/description.js';
import type { Model } from '../model/model.js';

/** How far one weight moves between the folds' models. */
export interface WeightRange {
  /** Its smallest value in any fold. */
  lowest: number;
  /** Its mean over the folds. */
  mean: number;
  /** Its largest value in any fold. */
  highest: number;
}

/** How far the folds' models differ. What changes from fold to fold is noise. */
export interface Stability {
  /** For WOWA: the weight of each input. */
  p?: WeightRange[];
  /**
   * For WOWA: the weight of each pair, with its inputs and the number of folds that have it. It is 0 in
   * the others. Where a fold has several pairs of the same inputs, their entries go from the heaviest down.
   */
  pairs?: (WeightRange & { columns: string[]; folds: number })[];
  /** For WOWA: the weight of each rank, if all folds have as many terms. */
  w?: WeightRange[];
  /** For each input, the number of folds in which it is turned round. */
  turned: number[];
}

export function rangeOf(all: readonly number[]): WeightRange {
  return { lowest: Math.min(...all), mean: sum(all) / all.length, highest: Math.max(...all) };
}

/** Folds choose their own pairs, so these are matched by their inputs. */
function pairRanges(descriptions: readonly ModelDescription[]): NonNullable<Stability['pairs']> {
  const byInputs = new Map<string, { columns: string[]; byFold: number[][] }>();
  descriptions.forEach(({ terms, weights }, fold) =>
    terms.forEach(({ columns }, at) => {
      if (!weights || columns.length === 1) return;
      const key = JSON.stringify(columns.toSorted());
      const entry = byInputs.get(key) ?? { columns, byFold: descriptions.map((): number[] => []) };
      byInputs.set(key, entry);
      entry.byFold[fold].push(weights.p[at]);
      entry.byFold[fold].sort((a, b) => b - a);
    }),
  );
  return [...byInputs.values()].flatMap(({ columns, byFold }) =>
    Array.from({ length: Math.max(...byFold.map(({ length }) => length)) }, (_, place) => ({
      columns,
      folds: byFold.filter(({ length }) => length > place).length,
      ...rangeOf(byFold.map((own) => own[place] ?? 0)),
    })),
  );
}

export function stabilityOf(models: readonly Model[]): Stability {
  const descriptions = models.map(describeModel);
  const weights = descriptions.flatMap((it) => it.weights ?? []);
  const { columns } = models[0];
  const rangesOf = (key: 'p' | 'w', length: number): WeightRange[] =>
    Array.from({ length }, (_, at) => rangeOf(weights.map((it) => it[key][at])));
  const ranks = new Set(weights.map(({ w }) => w.length));
  const pairs = pairRanges(descriptions);
  return {
    ...(weights.length > 0 && { p: rangesOf('p', columns.length) }),
    ...(pairs.length > 0 && { pairs }),
    ...(ranks.size === 1 && { w: rangesOf('w', weights[0].w.length) }),
    turned: columns.map(
      (column) => descriptions.filter(({ turned }) => turned.includes(column)).length,
    ),
  };
}
