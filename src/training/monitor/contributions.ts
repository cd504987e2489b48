// How much of the score each input accounts for, which orders the inputs by the harm of their shift.
import type { Matrix } from '../../data/dataset.js';
import { deviationOf, meanOf } from '../../data/preparation/statistics.js';
import { applyTerms, sumByColumn, termsOf } from '../../data/preparation/terms.js';
import { kindOf } from '../../models/kinds.js';
import { normalised } from '../../support/arrays.js';
import type { Model } from '../model/model.js';
import type { Contribution } from './profile.js';

/** A sample of this many rows is enough to order the inputs. */
export const SAMPLE_ROWS = 1024;
/** Reasons take many scores a row. */
const EXPLAINED_ROWS = 128;

/** For each column, over these raw rows. Nothing for a model in WGSL, or one that needs whole queries. */
export function contributionsOf(model: Model, rows: Matrix): Contribution[] | undefined {
  if (kindOf(model).code || scalesInQueries(model)) return undefined;
  const parts = partsOf(model, rows);
  return model.columns.map((_, input) => {
    const own = Float64Array.from(parts, (row) => row[input]);
    const [mean, deviation] = [meanOf(own), deviationOf(own)];
    return Number.isFinite(mean + deviation) ? [mean, deviation] : [0, 0];
  });
}

export function scalesInQueries(model: Model): boolean {
  return termsOf(model).some(({ shape }) => shape === 'query');
}

/** A weighted term is close to its Shapley value, and far cheaper. */
function partsOf(model: Model, rows: Matrix): number[][] {
  const weights = kindOf(model).weights?.(model);
  if (!weights) {
    const some = rows.values.subarray(0, EXPLAINED_ROWS * rows.inputs);
    return model.explain(some).map(({ parts }) => parts);
  }
  const terms = termsOf(model);
  const { values } = applyTerms(rows, terms);
  const shares = normalised(weights.p);
  return Array.from({ length: rows.rows }, (_, row) => {
    const weighted = shares.map((share, term) => share * values[row * terms.length + term]);
    const cells = rows.values.subarray(row * rows.inputs, (row + 1) * rows.inputs);
    return sumByColumn(weighted, terms, cells);
  });
}

/** The least root-mean-square change of the score that takes one contribution to the other. */
export function distanceBetween(before: Contribution, now: Contribution): number {
  return Math.hypot(now[0] - before[0], now[1] - before[1]);
}
