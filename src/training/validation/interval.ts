// 95% intervals for a figure that was measured on held-out rows.
import { normalised, sum } from '../../support/arrays.js';

/** A figure with its 95% interval. */
export interface Estimate {
  /** The figure as it was measured. */
  value: number;
  /** The interval's lower end. */
  low: number;
  /** The interval's upper end. */
  high: number;
}

/** Student's t at 97.5%, for 1 to 4 degrees of freedom. From 5 on, its series is within 0.0003. */
const FIRST_QUANTILES = [12.7062, 4.30265, 3.18245, 2.77645];
const SERIES = [1.959964, 2.372271, 2.822499, 2.55585, 1.589534];

export function studentQuantile(freedom: number): number {
  return FIRST_QUANTILES[freedom - 1] ?? SERIES.reduceRight((rest, term) => term + rest / freedom);
}

/** The weight of the rows on each side of a fold. */
export interface FoldSize {
  readonly heldOut: number;
  readonly training: number;
}

/**
 * The mean over the folds, by Nadeau and Bengio's corrected t. Folds share training rows, so they
 * agree more than fresh samples would, and the usual t interval is too narrow. With `grows`, the
 * figure grows with the root of a fold's size, as a distance does, which is no noise.
 */
export function overFolds(
  values: readonly number[],
  sizes: readonly FoldSize[],
  grows = false,
): Estimate {
  const folds = values.length;
  const value = sum(values) / folds;
  const shares = normalised(sizes.map(({ heldOut }) => (grows ? Math.sqrt(heldOut) : 1)));
  const gaps = values.map((own, fold) => own - value * folds * shares[fold]);
  const deviation = Math.hypot(...gaps) / Math.sqrt(folds - 1);
  const overlap = sum(sizes.map((it) => it.heldOut)) / sum(sizes.map((it) => it.training));
  const margin = studentQuantile(folds - 1) * deviation * Math.sqrt(1 / folds + overlap);
  return { value, low: value - margin, high: value + margin };
}

/**
 * The interval of a figure on one set of rows, from its values without each block of them in turn. That
 * takes the scores as fixed. Where they are `crossFitted`, each row has also helped to score the others,
 * so a pair of rows counts twice, which at most doubles the variance.
 */
export function byJackknife(
  value: number,
  partial: readonly number[],
  crossFitted = false,
): Estimate {
  const blocks = partial.length;
  const mean = sum(partial) / blocks;
  const spread = partial.reduce((length, it) => Math.hypot(length, it - mean), 0);
  const error = spread * Math.sqrt((blocks - 1) / blocks);
  const margin = studentQuantile(blocks - 1) * error * (crossFitted ? Math.SQRT2 : 1);
  return { value, low: value - margin, high: value + margin };
}

/**
 * The mean of a figure over queries. Those of one of the `groups` count as one piece of evidence. For
 * `crossFitted`, see {@link byJackknife}.
 */
export function overQueries(
  values: Float64Array,
  groups: Uint32Array,
  crossFitted: boolean,
): Estimate {
  const total = sum(values);
  const parts: { total: number; count: number }[] = [];
  values.forEach((value, query) => {
    const part = (parts[groups[query]] ??= { total: 0, count: 0 });
    part.total += value;
    part.count++;
  });
  const partial = parts.map((part) => (total - part.total) / (values.length - part.count));
  return byJackknife(total / values.length, partial, crossFitted);
}
