import { sum } from '../../support/arrays.js';
import { describeModel } from '../model/description.js';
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
  /** For WOWA: the weight of each rank. */
  w?: WeightRange[];
  /** For each input, the number of folds in which it is turned round. */
  turned: number[];
}

export function rangeOf(all: readonly number[]): WeightRange {
  return { lowest: Math.min(...all), mean: sum(all) / all.length, highest: Math.max(...all) };
}

export function stabilityOf(models: readonly Model[]): Stability {
  const descriptions = models.map(describeModel);
  const weights = descriptions.flatMap((it) => it.weights ?? []);
  const rangesOf = (key: 'p' | 'w'): WeightRange[] =>
    weights[0][key].map((_, at) => rangeOf(weights.map((it) => it[key][at])));
  return {
    ...(weights.length > 0 && { p: rangesOf('p'), w: rangesOf('w') }),
    turned: models[0].columns.map(
      (column) => descriptions.filter(({ turned }) => turned.includes(column)).length,
    ),
  };
}
