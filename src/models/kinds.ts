import * as v from 'valibot';
import type { Dataset } from '../data/dataset.js';
import { refusal } from '../support/errors.js';
import { choiceOf, oneOf } from '../support/schema.js';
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
import { formulaOf } from './tree/expression.js';
import { treeFamily } from './tree/family.js';
import { readTreeParameters, type TreeParameters, treeSchema, type TreeSpec } from './tree/spec.js';
import { wowaFamily, type WowaParameters, type WowaSpec } from './wowa/family.js';
import { readWowaParameters, wowaSchema } from './wowa/file.js';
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
export type ModelOption =
  | 'wowa'
  | 'tree'
  | 'rules'
  | (Pick<WowaSpec, 'kind'> & Partial<WowaSpec>)
  | TreeSpec
  | RulesSpec
  | CustomSpec;

/** The kind that an option asks for. */
export type KindOf<Option extends ModelOption> = Option extends { kind: infer Kind }
  ? Kind & ModelKind
  : Option & ModelKind;

/** All that is known of a kind of model before its inputs are. Other code asks, and compares no names. */
export interface KindDefinition<Spec = ModelSpec, Parameters = ModelParameters> {
  /** What people call it. */
  readonly title: string;
  /** How its lines are to be read, where that is not plain. */
  readonly reading?: string;
  /** The schema of `{ kind, …settings }`. */
  schema(): v.GenericSchema;
  /** Checks the fields of a model file that are its own. */
  read(fields: unknown, inputs: number): Parameters;
  /** With `dataset`, random constants and thresholds are on the scale of its values. */
  family(spec: Spec, inputs: number, dataset?: Dataset): Family<Parameters>;
  /** The inputs that can change its score. Without this, any may. */
  heeded?(parameters: Parameters, inputs: number): readonly number[];
  /** If it is a weighted average of its inputs: its weights. */
  weights?(parameters: Parameters): WowaParameters;
  /** If it compares its inputs with limits: those rules. */
  rules?(parameters: Parameters): RulesParameters;
  /** If it is the user's own WGSL, which only a GPU can run and no worker accepts: that code. */
  code?(parameters: Parameters): CustomParameters;
}

type Definitions = {
  [Kind in ModelKind]: KindDefinition<
    Extract<ModelSpec, { kind: Kind }>,
    Extract<ModelParameters, { kind: Kind }>
  >;
};

const KINDS: Definitions = {
  wowa: {
    title: 'WOWA weights',
    schema: wowaSchema,
    read: readWowaParameters,
    family: wowaFamily,
    heeded: ({ p }) => p.flatMap((weight, input) => (weight === 0 ? [] : input)),
    weights: (parameters) => parameters,
  },
  tree: {
    title: 'Formula',
    schema: treeSchema,
    read: readTreeParameters,
    family: treeFamily,
    heeded: (parameters, inputs) => formulaOf(parameters, inputs).used,
  },
  rules: {
    title: 'Rules',
    reading: 'The first rule that a row meets gives its score.',
    schema: rulesSchema,
    read: readRulesParameters,
    family: rulesFamily,
    heeded: ({ rules }) => rules.flatMap(({ when }) => when.map(({ input }) => input)),
    rules: (parameters) => parameters,
  },
  custom: {
    title: 'Your own WGSL',
    schema: customSchema,
    read: readCustomParameters,
    family: customFamily,
    code: (parameters) => parameters,
  },
};

export const MODEL_KINDS = Object.keys(KINDS) as ModelKind[];

export function isModelKind(name: unknown): name is ModelKind {
  return MODEL_KINDS.includes(name as ModelKind);
}

export function kindOf({ kind }: { readonly kind: ModelKind }): KindDefinition {
  return KINDS[kind];
}

export function familyOf(
  spec: ModelSpec,
  inputs: number,
  dataset?: Dataset,
): Family<ModelParameters> {
  return kindOf(spec).family(spec, inputs, dataset);
}

export const modelSchema = v.lazy((input) => {
  if (Object(input) !== input) return oneOf(MODEL_KINDS.filter((kind) => !KINDS[kind].code));
  const kind = choiceOf(MODEL_KINDS, (input as { kind?: unknown }).kind);
  if (!kind) return v.object({ kind: oneOf(MODEL_KINDS) });
  const respelt = v.transform((spec: object) => ({ ...spec, kind }));
  return v.pipe(v.any(), respelt, KINDS[kind].schema());
}) as v.GenericSchema<ModelOption>;

/** The options `model` and `interpolation` as one spec. */
export function specOf(option: ModelOption = 'wowa', interpolation?: Interpolation): ModelSpec {
  const spec = typeof option === 'string' ? { kind: option } : option;
  if (spec.kind !== 'wowa') {
    if (interpolation) throw refusal('interpolation', 'is only for WOWA models');
    return spec as ModelSpec;
  }
  const own = (spec as Partial<WowaSpec>).interpolation;
  if (own && interpolation && own !== interpolation) {
    throw refusal('interpolation', `is ${interpolation}, but "model.interpolation" is ${own}`);
  }
  return { kind: 'wowa', interpolation: own ?? interpolation ?? 'torra' };
}

/** The reverse of {@link specOf}, in one spelling, so that a default and the same value given outright agree. */
export function optionsOf(spec: ModelSpec): { model?: ModelSpec; interpolation?: Interpolation } {
  return 'interpolation' in spec
    ? { model: undefined, interpolation: spec.interpolation }
    : { model: spec, interpolation: undefined };
}
