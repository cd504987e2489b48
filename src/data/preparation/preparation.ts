import * as v from 'valibot';
import { InputError, quote } from '../../support/errors.js';
import { oneOf, satisfying } from '../../support/schema.js';
import type { Allowed, Dataset, Matrix } from '../dataset.js';
import { findName } from '../table/names.js';
import { applyScale, fitScale, type Scale, SCALES, type Scaling } from './scaling.js';
import { blurs, directionFinder, mirrorOf, opposes } from './direction.js';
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
export interface Steps {
  /** Stands in for a missing value. */
  fill?: number;
  /** Maps the input to the common scale. */
  scaling?: Scaling;
  /** An inverted input is subtracted from this. */
  mirror?: number;
  /** With `missing: 'learn'`: what a missing value becomes, in place of all other steps. */
  blank?: number;
}

/** What a model does to each input before it merges them. Plain data. */
export interface Preparation {
  /** What becomes of a missing input. */
  readonly missing: Missing;
  /** How the inputs are scaled. */
  readonly scale: Scale;
  /** The steps for each input, in the order of `columns`. */
  readonly inputs: readonly Steps[];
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

export function allowsGaps(missing: Missing | undefined): boolean {
  return missing !== undefined && missing !== 'error';
}

/** The cells beside finite numbers that this preparation can take. */
export function allowedBy({ missing, scale }: Omit<PreparationOptions, 'invert'> = {}): Allowed {
  return { gaps: allowsGaps(missing), infinities: scale === 'rank' || scale === 'curve' };
}

/**
 * Nothing when the inputs are used as they are. Under `drop`, those rows must be gone already.
 * `orderOnly` says that the scores' order is all that counts, and not their size.
 */
export function fitPreparation(
  dataset: Dataset,
  columns: readonly string[],
  { missing = 'error', scale = 'none', invert = [] }: PreparationOptions,
  orderOnly = true,
): Preparation | undefined {
  if (missing === 'error' && scale === 'none' && invert.length === 0) return undefined;
  const named =
    invert === 'auto' ? [] : invert.map((name) => findName(columns, name, 'The data', 'input'));
  const directionOf = invert === 'auto' ? directionFinder(dataset) : undefined;
  let blurred = false;
  const inputs = columns.map((column, input) => {
    const values = inputValues(dataset, input);
    const steps: Steps = {};
    const single = { ...dataset, inputs: 1, values };
    if (missing === 'zero' || missing === 'mean') {
      steps.fill = missing === 'zero' ? 0 : meanOfPresent(values, column, dataset.weights);
      applySteps(single, 0, scale, { fill: steps.fill }, values);
    }
    if (scale !== 'none' && scale !== 'curve')
      steps.scaling = fitScale(scale, values, dataset.weights);
    if (!directionOf && !named.includes(input)) return steps;

    applySteps(single, 0, scale, steps, values);
    if (directionOf && !opposes(directionOf(values))) return steps;
    steps.mirror = mirrorOf(values);
    blurred ||= orderOnly && scale !== 'rank' && blurs(values, steps.mirror);
    return steps;
  });
  // Negating rounds nothing. It goes for all, as one input near 1 would swamp the rest in a sum.
  for (const steps of blurred ? inputs : []) steps.mirror &&= 0;
  return { missing, scale, inputs };
}

/** Rows that stay in the cache from one input to the next. */
const BLOCK_ROWS = 1024;

/** The rows as the model merges them. A missing value that has no fill stays NaN. */
export function prepare<M extends Matrix>(matrix: M, preparation: Preparation | undefined): M {
  if (!preparation?.inputs.some((steps) => Object.keys(steps).length > 0)) return matrix;
  const values = new Float64Array(matrix.values.length);
  const length = BLOCK_ROWS * matrix.inputs;
  for (let at = 0; at < values.length; at += length) {
    const block = { ...matrix, values: matrix.values.subarray(at, at + length) };
    const into = values.subarray(at, at + length);
    preparation.inputs.forEach((steps, input) => {
      applySteps(block, input, preparation.scale, steps, into);
    });
  }
  return { ...matrix, values };
}

function applySteps(
  { inputs, values }: Matrix,
  input: number,
  scale: Scale,
  { fill = NaN, scaling, mirror, blank = NaN }: Steps,
  into: Float64Array,
): void {
  for (let at = input; at < values.length; at += inputs) {
    let value = Number.isNaN(values[at]) ? fill : values[at];
    if (scaling) value = applyScale(scale, scaling, value);
    into[at] = Number.isNaN(value) ? blank : mirror === undefined ? value : mirror - value;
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
