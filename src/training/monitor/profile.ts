// What a model from `auto` keeps of its training rows, to tell later whether new rows are like them.
import * as v from 'valibot';
import type { PreparedColumns } from '../../data/preparation/terms.js';
import { sum } from '../../support/arrays.js';
import { InputError } from '../../support/errors.js';
import { numberFrom, satisfying, wholeNumber } from '../../support/schema.js';
import { binnerOf, type Histogram } from './histogram.js';

/** A profile of fewer rows would tell of single ones, and could show no change. */
export const FEWEST_PROFILED = 20;

/** How a model did when it was trained. */
export interface TrainingFigures {
  /** Whether they are from cross-validation. If not, they are from the training rows, which flatter it. */
  readonly heldOut: boolean;
  /** How many rows it was trained on. */
  readonly rows: number;
  /** Each metric by its name. `rmse` stands in for `distance`, which grows with the rows. */
  readonly measures: Readonly<Record<string, number>>;
  /** If it was trained with a threshold: that, and the rates that came of it. */
  readonly threshold?: {
    readonly value: number;
    readonly recall?: number;
    readonly precision?: number;
    readonly falsePositiveRate?: number;
  };
}

/** The mean and the standard deviation of what an input adds to the score. */
export type Contribution = readonly [mean: number, deviation: number];

/** A summary of a model's training inputs and scores. It holds no row. */
export interface Profile {
  /** How many rows it counts: all training rows, or a sample of very many. */
  readonly rows: number;
  /** How the model did. */
  readonly figures?: TrainingFigures;
  /** @internal For each of the model's columns, as it is read and before any preparation. */
  readonly inputs: readonly Histogram[];
  /** @internal */
  readonly score: Histogram;
  /** @internal The rows at or above each of many scores, which tell what any threshold flagged. */
  readonly levels: {
    readonly scores: readonly number[];
    readonly reached: readonly number[];
    /** The same for the threshold that the model was trained with. */
    readonly own?: readonly [threshold: number, reached: number];
  };
  /** @internal For each column. */
  readonly contributions?: readonly Contribution[];
}

const finite = satisfying<number>('a finite number', Number.isFinite);
const counts = v.array(wholeNumber(0));
const rising = v.pipe(
  v.array(finite),
  v.check(
    (values) => values.every((value, at) => at === 0 || value > values[at - 1]),
    'must be a list of rising numbers',
  ),
);

const histogramSchema = v.strictObject({
  values: rising,
  range: v.optional(v.strictTuple([finite, finite])),
  cuts: rising,
  missing: wholeNumber(0),
  counts,
  ties: counts,
  designEffect: v.optional(numberFrom(1)),
} satisfies Record<keyof Histogram, unknown>);

export const profileSchema = v.strictObject({
  rows: wholeNumber(1),
  figures: v.optional(
    v.strictObject({
      heldOut: v.boolean(),
      rows: wholeNumber(1),
      measures: v.record(v.string(), finite),
      threshold: v.optional(
        v.strictObject({
          value: finite,
          recall: v.optional(finite),
          precision: v.optional(finite),
          falsePositiveRate: v.optional(finite),
        }),
      ),
    }),
  ),
  inputs: v.array(histogramSchema),
  score: histogramSchema,
  levels: v.strictObject({
    scores: rising,
    reached: counts,
    own: v.optional(v.strictTuple([finite, wholeNumber(0)])),
  }),
  contributions: v.optional(v.array(v.strictTuple([finite, finite]))),
} satisfies Record<keyof Profile, unknown>);

/** All values of a column that training saw, if it is a category. */
export function seenValues(
  { preparation }: PreparedColumns,
  input: number,
): readonly number[] | undefined {
  const steps = preparation?.inputs[input];
  return steps?.category && steps.codes?.from;
}

/** Throws for a profile from a file whose parts do not fit each other, or the model. */
export function checkProfile(profile: Profile, model: PreparedColumns): void {
  const { rows, inputs, score, levels, contributions = inputs } = profile;
  const fits = (histogram: Histogram, seen?: readonly number[]): boolean =>
    histogram.counts.length === binnerOf(histogram, seen).size &&
    histogram.ties.length === histogram.counts.length &&
    histogram.ties.every((most, bin) => most <= histogram.counts[bin]) &&
    histogram.missing + sum(histogram.counts) === rows &&
    (!histogram.range || (!seen && histogram.range[0] <= histogram.range[1]));
  const isWhole =
    inputs.length === model.columns.length &&
    contributions.length === inputs.length &&
    inputs.every((histogram, input) => fits(histogram, seenValues(model, input))) &&
    fits(score) &&
    levels.reached.length === levels.scores.length &&
    [...levels.reached, levels.own?.[1] ?? 0].every((count) => count <= rows);
  if (!isWhole) throw new InputError('The field "profile" does not fit the inputs.');
}
