import * as v from 'valibot';
import { JOINS, type Pair } from '../../data/preparation/pair.js';
import { type InputSteps, MISSING, type Preparation } from '../../data/preparation/preparation.js';
import { isLearned, SCALES } from '../../data/preparation/scaling.js';
import { shapeOf, termsOf } from '../../data/preparation/terms.js';
import { readingSchema, strayEntry } from '../../data/table/reading.js';
import { isModelKind, kindOf } from '../../models/kinds.js';
import { InputError, quote } from '../../support/errors.js';
import { fieldsOf } from '../../support/file-format.js';
import { LIMITS } from '../../support/limits.js';
import { check, numberBetween, oneOf, satisfying, wholeNumber } from '../../support/schema.js';
import { checkProfile, profileSchema } from '../monitor/profile.js';
import { fingerprintSchema } from './fingerprint.js';
import { createModel, type Model, MODEL_FORMAT } from './model.js';

const finite = satisfying<number>('a finite number', Number.isFinite);

const rising = v.pipe(
  v.array(finite),
  v.check(
    (values) =>
      values.length > 0 && values.every((value, at) => at === 0 || value > values[at - 1]),
    'must be a list of rising numbers',
  ),
);

const scalingSchema = v.pipe(
  v.strictObject({ from: rising, to: v.array(finite) }),
  v.check(({ from, to }) => from.length === to.length, 'must have as many of "to" as of "from"'),
);

const curveEntries = {
  fill: v.optional(finite),
  scaling: scalingSchema,
  codes: v.optional(scalingSchema),
  blank: v.optional(finite),
};

const stepsSchema = v.strictObject({
  category: v.optional(v.literal(true)),
  inQuery: v.optional(
    v.strictObject({
      rankShare: numberBetween(0, 1),
      depth: wholeNumber(1),
      falling: v.optional(v.literal(true)),
    }),
  ),
  fill: curveEntries.fill,
  scaling: v.optional(v.strictObject({ from: rising, to: v.array(finite) })),
  codes: curveEntries.codes,
  mirror: v.optional(finite),
  blank: curveEntries.blank,
} satisfies Record<keyof InputSteps, unknown>);

const pairSchema = v.strictObject({
  columns: v.strictTuple([wholeNumber(0), wholeNumber(0)]),
  sides: v.strictTuple([v.strictObject(curveEntries), v.strictObject(curveEntries)]),
  join: oneOf(JOINS),
  scaling: scalingSchema,
  typical: v.optional(v.strictTuple([finite, finite])),
} satisfies Record<keyof Pair, unknown>);

const preparationSchema = v.strictObject({
  missing: oneOf(MISSING),
  scale: oneOf(SCALES),
  inputs: v.array(stepsSchema),
  pairs: v.optional(v.array(pairSchema)),
} satisfies Record<keyof Preparation, unknown>);

/** The fields that every kind of model has. */
const commonSchema = v.object({
  columns: v.pipe(
    v.array(v.string()),
    v.check(
      (names) =>
        names.length > 0 && names.length <= LIMITS.inputs && new Set(names).size === names.length,
      `must hold from 1 to ${LIMITS.inputs} different names`,
    ),
  ),
  target: v.optional(v.string()),
  positive: v.optional(v.string()),
  queryColumn: v.optional(v.string()),
  preparation: v.optional(preparationSchema),
  na: v.optional(v.array(v.string())),
  reading: v.optional(readingSchema),
  typical: v.optional(v.array(finite)),
  calibration: v.optional(
    v.strictObject({ slope: v.pipe(finite, v.gtValue(0, 'must be above 0')), intercept: finite }),
  ),
  threshold: v.optional(finite),
  trainedOn: v.optional(fingerprintSchema),
  profile: v.optional(profileSchema),
});

/** Makes a model from the parsed JSON of its file. */
export function modelFromJson(file: unknown): Model {
  const fields = fieldsOf(file, MODEL_FORMAT, 'model');
  const { kind } = fields;
  if (typeof kind === 'string' && !isModelKind(kind)) {
    throw new InputError(`The model is of the kind ${quote(kind)}, which this release lacks.`);
  }
  try {
    const common = check(commonSchema, fields, 'field');
    if (common.preparation) checkPreparation(common.preparation, common.columns);
    const stray = strayEntry(common.reading, common);
    if (stray) {
      throw new InputError(`The field "reading" has a stray entry for ${quote(stray.column)}.`);
    }
    const worded = common.reading?.find(
      ({ column, words }) =>
        words && !common.preparation?.inputs[common.columns.indexOf(column)]?.category,
    );
    if (worded) {
      throw new InputError(
        `The field "reading" has words for ${quote(worded.column)}, which is no category.`,
      );
    }
    const terms = termsOf(common);
    for (const term of terms) shapeOf(term).check?.(term);
    const newer = terms.find(
      (term) => shapeOf(term).version(term) > Math.max(2, Object(file).version),
    );
    if (newer) {
      const field = `preparation.inputs.${newer.columns[0]}.scaling.to`;
      throw new InputError(
        `The field "${field}" must be a list of numbers that only rise or only fall, in a file of this version.`,
      );
    }
    if (common.typical && common.typical.length !== terms.length) {
      throw new InputError('The field "typical" needs one value for each input.');
    }
    if (common.profile) checkProfile(common.profile, common);
    if (!isModelKind(kind)) throw new InputError('The field "kind" is missing.');
    const own = Object.entries(fields).filter(([key]) => !Object.hasOwn(commonSchema.entries, key));
    const parameters = kindOf({ kind }).read(Object.fromEntries(own), terms.length);
    return createModel({ ...parameters, ...common });
  } catch (error) {
    if (error instanceof InputError) throw new InputError(`The model is damaged. ${error.message}`);
    throw error;
  }
}

function checkPreparation(preparation: Preparation, columns: string[]): void {
  const { missing, scale, inputs, pairs = [] } = preparation;
  const filled = missing === 'zero' || missing === 'mean';
  // A category has no mean and no zero, so there a gap has a worth of its own.
  const meetsGaps = ({ fill, blank }: InputSteps, { category }: InputSteps): boolean =>
    (blank !== undefined) === (missing === 'learn' || (filled && category === true)) &&
    (fill !== undefined) === (filled && !category);
  const fits = (steps: InputSteps): boolean => {
    const { scaling, codes, category, mirror, inQuery } = steps;
    return (
      meetsGaps(steps, steps) &&
      (isLearned(scale) || (missing !== 'learn' && !codes)) &&
      (scaling !== undefined) === (scale !== 'none' && !inQuery) &&
      (!inQuery || (isLearned(scale) && !codes && mirror === undefined)) &&
      scaling?.from.length === scaling?.to.length &&
      (!codes || mirror === undefined) &&
      (!category || (codes !== undefined && scaling?.to.length === 1))
    );
  };
  if (inputs.length !== columns.length || !inputs.every(fits)) {
    throw new InputError('The field "preparation" lacks the right steps for each input.');
  }
  const odd = pairs.findIndex(
    ({ columns: own, sides }) =>
      !isLearned(scale) ||
      own[0] === own[1] ||
      !own.every(
        (column, side) =>
          column < inputs.length &&
          meetsGaps(sides[side], inputs[column]) &&
          (!inputs[column].category || sides[side].scaling.to.length === 1),
      ),
  );
  if (odd >= 0)
    throw new InputError(`The field "preparation.pairs.${odd}" does not fit the inputs.`);
}
