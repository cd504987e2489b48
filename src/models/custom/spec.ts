import * as v from 'valibot';
import { InputError } from '../../support/errors.js';
import { check, numberBetween, satisfying, wholeNumber } from '../../support/schema.js';

/** A function of your own in WGSL, and the genes that it takes. */
export interface WgslFunction {
  /** The source text. It may declare helpers, and use the constant `GENES`. */
  readonly wgsl: string;
  /** What compile errors call the source, such as its file's name. */
  readonly name?: string;
  /** How many genes there are, up to 1,024. */
  readonly genes: number;
  /** Inclusive bounds: one for all genes, or one for each. */
  readonly min: number | readonly number[];
  /** The upper bound, for all genes or for each. */
  readonly max: number | readonly number[];
}

/** A model that declares `fn score(genes: array<f32, GENES>, row: array<f32, INPUTS>) -> f32`. */
export interface CustomSpec extends WgslFunction {
  /** Tells the kinds of model apart, here and in a model file. */
  readonly kind: 'custom';
}

/** A WGSL function with the genes that training found for it. */
export interface CustomParameters extends Omit<CustomSpec, 'name'> {
  /** The genes that training found. */
  readonly values: number[];
}

const MOST_GENES = 1024;
/** Short of the largest f32, so that a difference of two genes fits one too. */
export const FARTHEST = 1e38;

export function wgslEntries(): v.ObjectEntries {
  const bound = numberBetween(-FARTHEST, FARTHEST);
  const bounds = v.lazy((input) => (Array.isArray(input) ? v.array(bound) : bound));
  return {
    wgsl: satisfying('WGSL source text', (text) => typeof text === 'string'),
    name: v.optional(v.string()),
    genes: wholeNumber(1, MOST_GENES),
    min: bounds,
    max: bounds,
  };
}

export function customSchema(): v.GenericSchema {
  return v.strictObject({ kind: v.literal('custom'), ...wgslEntries() });
}

export function readCustomParameters(fields: unknown): CustomParameters {
  const values = v.array(numberBetween(-FARTHEST, FARTHEST));
  const schema = v.strictObject({ kind: v.literal('custom'), ...wgslEntries(), values });
  const parameters = check(schema, fields, 'field') as CustomParameters;
  if (parameters.values.length === parameters.genes) return parameters;
  throw new InputError(`The field "values" must hold ${parameters.genes} numbers.`);
}

export function gpuOnly(backend: string): InputError {
  return new InputError(`A model written in WGSL runs on the gpu backend, and not on ${backend}.`);
}
