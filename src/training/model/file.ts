import * as v from 'valibot';
import { MISSING, type Preparation } from '../../data/preparation/preparation.js';
import { isLearned, SCALES } from '../../data/preparation/scaling.js';
import { shapeOf, termsOf } from '../../data/preparation/terms.js';
import { readingSchema, strayEntry } from '../../data/table/reading.js';
import { isModelKind, kindOf } from '../../models/kinds.js';
import { InputError, quote } from '../../support/errors.js';
import { fieldsOf } from '../../support/file-format.js';
import { LIMITS } from '../../support/limits.js';
import { check, oneOf, satisfying } from '../../support/schema.js';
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

const stepsSchema = v.strictObject({
  fill: v.optional(finite),
  scaling: v.optional(v.strictObject({ from: rising, to: v.array(finite) })),
  mirror: v.optional(finite),
  blank: v.optional(finite),
});

const preparationSchema = v.strictObject({
  missing: oneOf(MISSING),
  scale: oneOf(SCALES),
  inputs: v.array(stepsSchema),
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
  preparation: v.optional(preparationSchema),
  na: v.optional(v.array(v.string())),
  reading: v.optional(readingSchema),
  typical: v.optional(v.array(finite)),
  calibration: v.optional(
    v.strictObject({ slope: v.pipe(finite, v.gtValue(0, 'must be above 0')), intercept: finite }),
  ),
  threshold: v.optional(finite),
  trainedOn: v.optional(fingerprintSchema),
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
    const terms = termsOf(common);
    for (const term of terms) shapeOf(term).check(term);
    if (common.typical && common.typical.length !== terms.length) {
      throw new InputError('The field "typical" needs one value for each input.');
    }
    if (!isModelKind(kind)) throw new InputError('The field "kind" is missing.');
    const own = Object.entries(fields).filter(([key]) => !Object.hasOwn(commonSchema.entries, key));
    const parameters = kindOf({ kind }).read(Object.fromEntries(own), terms.length);
    return createModel({ ...parameters, ...common });
  } catch (error) {
    if (error instanceof InputError) throw new InputError(`The model is damaged. ${error.message}`);
    throw error;
  }
}

function checkPreparation({ missing, scale, inputs }: Preparation, columns: string[]): void {
  const fits =
    inputs.length === columns.length &&
    inputs.every(
      ({ fill, scaling, blank }) =>
        (blank !== undefined) === (missing === 'learn') &&
        (missing !== 'learn' || isLearned(scale)) &&
        (fill !== undefined) === (missing === 'zero' || missing === 'mean') &&
        (scaling !== undefined) === (scale !== 'none') &&
        scaling?.from.length === scaling?.to.length,
    );
  if (!fits) throw new InputError('The field "preparation" lacks the right steps for each input.');
}
