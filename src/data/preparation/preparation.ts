import * as v from 'valibot';
import { InputError, quote } from '../../support/errors.js';
import { choiceOf, oneOf, satisfying } from '../../support/schema.js';
import type { Allowed, Dataset, Matrix } from '../dataset.js';
import { findName } from '../table/names.js';
import {
  fitScale,
  interpolate,
  isLearned,
  type PlainScale,
  type Scale,
  SCALES,
  type Scaling,
} from './scaling.js';
import { blurs, directionFinder, mirrorOf, opposes } from './direction.js';
import type { InQuery } from './in-query.js';
import type { Pair } from './pair.js';
import { inputValues, meanOf } from './statistics.js';

export const MISSING = ['error', 'drop', 'zero', 'mean', 'learn'] as const;

/** What becomes of a missing input: an error, a row left out, 0, the training rows' mean, or a worth that is learned with the curves. */
export type Missing = (typeof MISSING)[number];

/** How inputs are prepared. Each is fitted on the training rows, and the model keeps it. */
export interface PreparationOptions {
  /** What to do with NaN in `data`. Default `error`. */
  missing?: Missing;
  /** Puts the inputs on one scale. Default `none`. */
  scale?: Scale;
  /** The inputs in which low means high, by name, or `auto` for those that clearly are. */
  invert?: 'auto' | readonly string[];
}

/** The steps for one input, in their order. */
export interface InputSteps {
  /** Stands in for a missing value. */
  fill?: number;
  /** Maps the input to the common scale. */
  scaling?: Scaling;
  /** An inverted input is subtracted from this. */
  mirror?: number;
  /** With `missing: 'learn'`: what a missing value becomes, in place of all other steps. */
  blank?: number;
  /** Exact values that become something else than `scaling` gives: special codes, or a category's values. */
  codes?: Scaling;
  /** Set for a category, whose values have no order. Its `scaling` is level, at the worth of an unknown value. */
  category?: true;
  /** With `queries`, in place of `scaling`: how it is scaled within each query. `blank` is then the worth of "not retrieved". */
  inQuery?: InQuery;
}

/** What a model does to each input before it merges them. Plain data. */
export interface Preparation {
  /** What becomes of a missing input. */
  readonly missing: Missing;
  /** How the inputs are scaled. */
  readonly scale: Scale;
  /** The steps for each input, in the order of `columns`. */
  readonly inputs: readonly InputSteps[];
  /** With `flexible`: the terms over two inputs, which are merged after those of single ones. */
  readonly pairs?: readonly Pair[];
}

export const preparationEntries = {
  missing: v.optional(oneOf(MISSING)),
  scale: v.optional(oneOf(SCALES)),
  invert: v.optional(
    satisfying<'auto' | readonly string[]>(
      'auto or a list of column names',
      (value) =>
        value === 'auto' ||
        (Array.isArray(value) && value.every((name) => typeof name === 'string')),
    ),
  ),
};

export const increasingSchema = v.optional(
  v.pipe(
    satisfying<string | readonly string[]>('all or a list of column names', (value) =>
      Array.isArray(value)
        ? value.every((name) => typeof name === 'string')
        : choiceOf(['all'], value) !== undefined,
    ),
    v.transform((value): 'all' | readonly string[] => (typeof value === 'string' ? 'all' : value)),
  ),
);

/** The preparation that `auto` stands for. What the user gave stays. */
export function autoPreparation({
  missing,
  scale = 'curve',
  invert,
}: PreparationOptions): PreparationOptions {
  if (isLearned(scale)) return { scale, missing: missing ?? 'learn', invert };
  return { scale, missing: missing ?? 'mean', invert: invert ?? 'auto' };
}

export function allowsGaps(missing: Missing | undefined): boolean {
  return missing !== undefined && missing !== 'error';
}

/** The cells beside finite numbers that this preparation can take. */
export function allowedBy({ missing, scale }: Omit<PreparationOptions, 'invert'> = {}): Allowed {
  return { gaps: allowsGaps(missing), infinities: scale === 'rank' || isLearned(scale) };
}

/**
 * Nothing when the inputs are used as they are. Under `drop`, those rows must be gone already.
 * `orderOnly` says that the scores' order is all that counts, and not their size.
 */
export function fitPreparation(
  dataset: Dataset,
  columns: readonly string[],
  { missing = 'error', scale = 'none', invert = [] }: PreparationOptions & { scale?: PlainScale },
  orderOnly = true,
): Preparation | undefined {
  if (missing === 'error' && scale === 'none' && invert.length === 0) return undefined;
  const named =
    invert === 'auto' ? [] : invert.map((name) => findName(columns, name, 'The data', 'input'));
  const directionOf = invert === 'auto' ? directionFinder(dataset) : undefined;
  let blurred = false;
  const inputs = columns.map((column, input) => {
    const values = inputValues(dataset, input);
    const steps: InputSteps = {};
    const single = { ...dataset, inputs: 1, values };
    if (missing === 'zero' || missing === 'mean') {
      steps.fill = missing === 'zero' ? 0 : meanOfPresent(values, column, dataset.weights);
      applySteps(steps, single, 0, single, 0);
    }
    if (scale !== 'none') steps.scaling = fitScale(scale, values, dataset.weights);
    if (!directionOf && !named.includes(input)) return steps;

    applySteps({ ...steps, scale }, single, 0, single, 0);
    if (directionOf && !opposes(directionOf(values))) return steps;
    steps.mirror = mirrorOf(values);
    blurred ||= orderOnly && scale !== 'rank' && blurs(values, steps.mirror);
    return steps;
  });
  // Negating rounds nothing. It goes for all, as one input near 1 would swamp the rest in a sum.
  for (const steps of blurred ? inputs : []) steps.mirror &&= 0;
  return { missing, scale, inputs };
}

/** Writes one column, taken through its steps, as input `place` of `into`. */
export function applySteps(
  { fill = NaN, scale, scaling, mirror, blank = NaN }: InputSteps & { scale?: PlainScale },
  { inputs, values }: Matrix,
  column: number,
  { inputs: stride, values: into }: Matrix,
  place: number,
): void {
  // Going straight on past the training rows' range keeps the order of what lies there.
  const extrapolate = scale === 'minmax';
  for (let at = column, to = place; at < values.length; at += inputs, to += stride) {
    let value = Number.isNaN(values[at]) ? fill : values[at];
    if (scaling) value = interpolate(scaling, value, extrapolate);
    into[to] = Number.isNaN(value) ? blank : mirror === undefined ? value : mirror - value;
  }
}

export function meanOfPresent(
  values: Float64Array,
  column: string,
  weights?: Float64Array,
): number {
  const mean = meanOf(values, weights);
  if (!Number.isNaN(mean)) return mean;
  throw new InputError(`The input ${quote(column)} has no values, so it has no mean.`);
}

export function hasGap({ inputs, values }: Matrix, row: number): boolean {
  for (let at = row * inputs; at < (row + 1) * inputs; at++) {
    if (Number.isNaN(values[at])) return true;
  }
  return false;
}
