import * as v from 'valibot';
import { check, oneOf } from '../../support/schema.js';
import type { WowaParameters } from './family.js';
import { checkWeights } from './operator.js';
import { INTERPOLATIONS } from './quantifier.js';

const schema = v.strictObject({
  kind: v.literal('wowa'),
  interpolation: oneOf(INTERPOLATIONS),
  w: v.array(v.number()),
  p: v.array(v.number()),
});

export function wowaSchema(): v.GenericSchema {
  return v.strictObject({
    kind: v.literal('wowa'),
    interpolation: v.optional(oneOf(INTERPOLATIONS)),
  });
}

export function readWowaParameters(fields: unknown, inputs: number): WowaParameters {
  const parameters = check(schema, fields, 'field');
  checkWeights(parameters.w, parameters.p, inputs);
  return parameters;
}
