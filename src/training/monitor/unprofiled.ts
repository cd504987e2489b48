// What can be told of an input without a profile: from its own values, and from the model's preparation.
import { allowsGaps } from '../../data/preparation/preparation.js';
import { applyTerms, termsOf } from '../../data/preparation/terms.js';
import { sum } from '../../support/arrays.js';
import type { Model } from '../model/model.js';
import { scalesInQueries } from './contributions.js';
import type { Fault, Observed } from './faults.js';
import type { Bins } from './histogram.js';

/** Fewer rows could all be alike by chance. */
const FEWEST_ROWS = 30;

/** The ends of an input's scaling are about those of its training rows. */
export function binsFromScaling({ preparation }: Model, input: number): Bins {
  const { scaling, codes, category } = preparation?.inputs[input] ?? {};
  const knots = scaling?.from ?? [];
  if (category || knots.length < 2) return { values: [], cuts: [] };
  return { values: codes?.from ?? [], range: [knots[0], knots[knots.length - 1]], cuts: [] };
}

/** `isSure` is false where training may have been no different, for all that the model shows. */
export function faultWithoutProfile(
  model: Model,
  input: number,
  { values, range }: Bins,
  { rows, missing, counts, repeats: [top] }: Observed,
): { fault: Fault; isSure: boolean } | undefined {
  if (rows < FEWEST_ROWS) return undefined;
  if (missing === rows) {
    const isSure = !allowsGaps(model.preparation?.missing) || wasRare(model, input, NaN);
    return { fault: { kind: 'empty', rows }, isSure };
  }
  if (top.rows === rows) {
    const { value } = top;
    return { fault: { kind: 'constant', rows, value }, isSure: wasRare(model, input, value) };
  }
  const far = range ? counts[values.length] + counts[counts.length - 1] : 0;
  if (far < Math.max(FEWEST_ROWS, sum(counts)) / 2) return undefined;
  return { fault: { kind: 'out-of-range', rows: far }, isSure: true };
}

/** The typical row holds medians, so at most half of the training rows had any other value. */
function wasRare(model: Model, input: number, value: number): boolean {
  const { typical, columns } = model;
  if (!typical || scalesInQueries(model)) return false;
  const row = {
    rows: 1,
    inputs: columns.length,
    values: new Float64Array(columns.length).fill(value),
  };
  return applyTerms(row, termsOf(model)).values[input] !== typical[input];
}
