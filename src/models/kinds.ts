import * as v from 'valibot';
import type { Dataset } from '../data/dataset.js';
import { refusal } from '../evolution/support/refusal.js';
import { oneOf } from '../support/schema.js';
import { customFamily } from './custom/family.js';
import {
  type CustomParameters,
  customSchema,
  type CustomSpec,
  readCustomParameters,
} from './custom/spec.js';
import type { Family } from './family.js';
import { rulesFamily } from './rules/family.js';
import {
  readRulesParameters,
  type RulesParameters,
  rulesSchema,
  type RulesSpec,
} from './rules/spec.js';
import { treeFamily } from './tree/family.js';
import { readTreeParameters, type TreeParameters, treeSchema, type TreeSpec } from './tree/spec.js';
import { wowaFamily, type WowaParameters, type WowaSpec } from './wowa/family.js';
import { readWowaParameters } from './wowa/file.js';
import type { Interpolation } from './wowa/quantifier.js';

/** A kind of model with its settings, before training. Plain data. */
export type ModelSpec = WowaSpec | TreeSpec | RulesSpec | CustomSpec;

/** A spec with what training learned. Plain data. */
export type ModelParameters = WowaParameters | TreeParameters | RulesParameters | CustomParameters;

/** The name of a kind of model. */
export type ModelKind = ModelSpec['kind'];

/**
 * The kind of model to learn: its name, or `{ kind, …settings }`. The key is that of `model.kind`
 * and of a model file. The steps of a search have a `type`.
 */
export type ModelOption = 'wowa' | 'tree' | 'rules' | TreeSpec | RulesSpec | CustomSpec;

/** The kind that an option asks for. */
export type KindOf<Option extends ModelOption> = Option extends { kind: infer Kind }
  ? Kind & ModelKind
  : Option & ModelKind;

const SETTINGS = new Map([
  ['tree', treeSchema],
  ['rules', rulesSchema],
  ['custom', customSchema],
]);

export const modelSchema = v.lazy((input) => {
  if (Object(input) !== input) return oneOf(['wowa', 'tree', 'rules']);
  return SETTINGS.get(Object(input).kind)?.() ?? v.object({ kind: oneOf([...SETTINGS.keys()]) });
}) as v.GenericSchema<ModelOption>;

/** For each kind, checks the fields of a model file that are its own. */
export const PARAMETER_READERS = {
  wowa: readWowaParameters,
  tree: readTreeParameters,
  rules: readRulesParameters,
  custom: readCustomParameters,
};

export function specOf(option: ModelOption = 'wowa', interpolation?: Interpolation): ModelSpec {
  if (option === 'wowa') return { kind: option, interpolation: interpolation ?? 'torra' };
  if (interpolation) throw refusal('interpolation', 'is only for WOWA models');
  return typeof option === 'string' ? { kind: option } : option;
}

/** With `dataset`, random constants and thresholds are on the scale of its values. */
export function familyOf(
  spec: ModelSpec,
  inputs: number,
  dataset?: Dataset,
): Family<ModelParameters> {
  switch (spec.kind) {
    case 'wowa':
      return wowaFamily(spec, inputs);
    case 'tree':
      return treeFamily(spec, inputs, dataset);
    case 'rules':
      return rulesFamily(spec, inputs, dataset);
    case 'custom':
      return customFamily(spec);
  }
}
