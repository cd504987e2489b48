import * as v from 'valibot';
import { withDefaults } from '../../support/defaults.js';
import { check, numberBetween, oneOf, satisfying, wholeNumber } from '../../support/schema.js';

/** The settings of a list of rules. */
export interface RulesSpec {
  /** Tells the kinds of model apart, here and in a model file. */
  readonly kind: 'rules';
  /** Default 0. */
  readonly minRules?: number;
  /** Default 12, and at most 128. */
  readonly maxRules?: number;
  /** In one rule. Default 4, and at most 16. */
  readonly maxConditions?: number;
  /** In a mutation, the chance of gaining a rule, and then another, and so on. Default 0.2. */
  readonly add?: number;
  /** Likewise, of losing a rule. Default 0.15. */
  readonly remove?: number;
  /** The chance that a mutation shuffles the rules. Default 0.01. */
  readonly shuffle?: number;
  /** In a crossover, the chance that a rule changes sides. Default 0.1. */
  readonly exchange?: number;
  /** The chance that a parent is the smaller of two selected members. Default 0.2. */
  readonly parsimony?: number;
}

/** A comparison of one input, counted from 0, with a number. */
export interface Condition {
  /** The input's place in `columns`, from 0. */
  readonly input: number;
  /** How it is compared. */
  readonly is: '>' | '<=';
  /** What the input is compared with, once it is prepared. */
  readonly threshold: number;
}

/** The score of the rows that meet all the conditions. */
export interface Rule {
  /** The conditions, all of which must hold. */
  readonly when: Condition[];
  /** What a matching row scores. */
  readonly score: number;
}

/** Rules, of which the first that matches a row decides its score. */
export interface RulesParameters {
  /** Tells the kinds of model apart, here and in a model file. */
  readonly kind: 'rules';
  /** In order: the first that matches decides. */
  readonly rules: Rule[];
  /** The score of a row that no rule matches. */
  readonly otherwise: number;
}

/**
 * An individual is its number of rules, room for `maxRules` rules, a 1, and the default score. A rule
 * is its score, and then pairs of a test and a threshold. The test k means that input k − 1 is above
 * the threshold, −k that it is not, and 0 that the rule has no more conditions.
 */
export interface RulesLayout {
  readonly maxRules: number;
  readonly maxConditions: number;
  readonly ruleGenes: number;
  readonly genes: number;
}

const MOST_RULES = 128;
const MOST_CONDITIONS = 16;

export function rulesSettings(spec: RulesSpec): Required<RulesSpec> {
  return withDefaults(spec, {
    minRules: 0,
    maxRules: Math.max(12, spec.minRules ?? 0),
    maxConditions: 4,
    add: 0.2,
    remove: 0.15,
    shuffle: 0.01,
    exchange: 0.1,
    parsimony: 0.2,
  });
}

export function rulesLayout(spec: RulesSpec): RulesLayout {
  const { maxRules, maxConditions } = rulesSettings(spec);
  const ruleGenes = 1 + 2 * maxConditions;
  return { maxRules, maxConditions, ruleGenes, genes: 3 + maxRules * ruleGenes };
}

export function rulesSchema(): v.GenericSchema {
  const chance = v.optional(numberBetween(0, 1));
  return v.pipe(
    v.strictObject({
      kind: v.literal('rules'),
      minRules: v.optional(wholeNumber(0, MOST_RULES)),
      maxRules: v.optional(wholeNumber(1, MOST_RULES)),
      maxConditions: v.optional(wholeNumber(1, MOST_CONDITIONS)),
      add: chance,
      remove: chance,
      shuffle: chance,
      exchange: chance,
      parsimony: chance,
    }),
    v.check(
      ({ minRules = 0, maxRules = MOST_RULES }) => minRules <= maxRules,
      'has "minRules" above "maxRules"',
    ),
  );
}

export function readRulesParameters(fields: unknown, inputs: number): RulesParameters {
  const finite = satisfying<number>('a finite number', Number.isFinite);
  const condition = v.strictObject({
    input: wholeNumber(0, inputs - 1),
    is: oneOf(['>', '<=']),
    threshold: finite,
  });
  const when = v.pipe(v.array(condition), v.nonEmpty('is empty'));
  const schema = v.strictObject({
    kind: v.literal('rules'),
    rules: v.array(v.strictObject({ when, score: finite })),
    otherwise: finite,
  });
  return check(schema, fields, 'field');
}
