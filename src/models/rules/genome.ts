import type { RuleGenome } from '../../evolution/genomes/rule-set.js';
import { ruleSetGenome } from '../../evolution/genomes/rule-sets.js';
import { below, type Random } from '../../support/random.js';
import type { FaultFinder } from '../admit.js';
import { bounded, decimalOf, isBounded } from '../numbers.js';
import type { RuleDraws } from './draws.js';
import { type Condition, type Rule, rulesLayout, rulesSettings, type RulesSpec } from './spec.js';

const MOST_STARTING_RULES = 4;
const MOST_STARTING_CONDITIONS = 3;
/** The chance that an operator also moves the last rule, which is where new ones arrive. */
const MOVE = 0.2;
const DEFAULT_MUTATION = 0.1;

/** Two rule sets: the list, and the default as a set of exactly one rule without conditions. */
export function rulesGenome(
  spec: RulesSpec,
  inputs: number,
  draws: RuleDraws,
): ReturnType<typeof ruleSetGenome<Float32Array, Rule>> {
  const { minRules, add, remove, shuffle, exchange } = rulesSettings(spec);
  const { maxRules, maxConditions } = rulesLayout(spec);

  function drawCondition(rule: Float32Array, at: number, random: Random): void {
    const input = below(inputs, random);
    rule[at] = random() < 0.5 ? input + 1 : -input - 1;
    rule[at + 1] = draws.threshold(input, random);
  }

  function ruleOf(most: number): RuleGenome<Float32Array, Rule> {
    const length = 1 + 2 * most;
    return {
      length,
      allocate: (count) => new Float32Array(count * length),
      randomize(rule, _, random) {
        rule.fill(0)[0] = draws.score(random);
        const count = Math.min(most, 1 + below(MOST_STARTING_CONDITIONS, random));
        for (let index = 0; index < count; index++) drawCondition(rule, 1 + 2 * index, random);
        sortConditions(rule);
      },
      decode: readRule,
      encode: writeRule,
    };
  }

  function changeRule(rule: Float32Array, random: Random): void {
    const count = countConditions(rule, 0, maxConditions);
    const at = 1 + 2 * below(count, random);
    const choice = random();
    if (choice < 0.25) rule[0] = draws.scoreNear(rule[0], random);
    else if (choice < 0.3) rule[0] = draws.score(random);
    else if (choice < 0.35) rule[at] = -rule[at];
    else if (choice < 0.45) drawCondition(rule, at, random);
    else if (choice < 0.6 && count < maxConditions) drawCondition(rule, 1 + 2 * count, random);
    else if (choice < 0.7 && count > 1) rule.copyWithin(at, at + 2).fill(0, -2);
    else rule[at + 1] = draws.thresholdNear(Math.abs(rule[at]) - 1, rule[at + 1], random);
    sortConditions(rule);
  }

  return ruleSetGenome([
    {
      rule: ruleOf(maxConditions),
      minSize: minRules,
      maxSize: maxRules,
      startSize: {
        min: Math.max(1, minRules),
        max: Math.max(minRules, Math.min(MOST_STARTING_RULES, maxRules)),
      },
      add,
      remove,
      shuffle,
      exchange,
      mutateRule(rule, random, { rules }) {
        if (random() * rules.length < 1) changeRule(rule, random);
      },
      after({ rules }, random) {
        if (random() < MOVE) rules.splice(below(rules.length, random), 0, ...rules.splice(-1));
      },
    },
    {
      rule: ruleOf(0),
      minSize: 1,
      maxSize: 1,
      add: 0,
      remove: 0,
      shuffle: 0,
      exchange,
      mutateRule(rule, random) {
        if (random() < DEFAULT_MUTATION) rule[0] = draws.scoreNear(rule[0], random);
      },
    },
  ]);
}

export function countConditions(genes: ArrayLike<number>, rule: number, most: number): number {
  let count = 0;
  while (count < most && genes[rule + 1 + 2 * count] !== 0) count++;
  return count;
}

export function rulesFaults(spec: RulesSpec, inputs: number): FaultFinder {
  const { minRules } = rulesSettings(spec);
  const { maxRules, ruleGenes, genes: length } = rulesLayout(spec);
  return (genes, at) => {
    const count = genes[at];
    if (!Number.isInteger(count) || count < minRules || count > maxRules) {
      return `has ${count} rules, and not ${minRules} to ${maxRules}`;
    }
    if (genes[at + length - 2] !== 1 || !isBounded(genes[at + length - 1])) {
      return 'does not end in a 1 and a default score';
    }
    for (let index = 0; index < count; index++) {
      const rule = at + 1 + index * ruleGenes;
      let sound = isBounded(genes[rule]) && genes[rule + 1] !== 0;
      for (let gene = rule + 1; gene < rule + ruleGenes; gene += 2) {
        const test = genes[gene];
        sound &&= Number.isInteger(test) && Math.abs(test) <= inputs && isBounded(genes[gene + 1]);
        sound &&= test === 0 || gene === rule + 1 || genes[gene - 2] !== 0;
      }
      if (!sound) return `has a bad score, test or threshold in rule ${index + 1}`;
    }
    return undefined;
  };
}

function readRule(rule: Float32Array): Rule {
  const when: Condition[] = [];
  for (let at = 1; at < rule.length && rule[at] !== 0; at += 2) {
    const input = Math.abs(rule[at]) - 1;
    when.push({ input, is: rule[at] > 0 ? '>' : '<=', threshold: decimalOf(rule[at + 1]) });
  }
  return { when, score: decimalOf(rule[0]) };
}

function writeRule({ when, score }: Rule, rule: Float32Array): void {
  if (1 + 2 * when.length > rule.length) throw new Error(`a rule has ${when.length} conditions`);
  rule[0] = bounded(score);
  when.forEach(({ input, is, threshold }, index) => {
    rule[1 + 2 * index] = is === '>' ? input + 1 : -input - 1;
    rule[2 + 2 * index] = bounded(threshold);
  });
}

/** By input, with `>` first, so that a rule has one spelling and reads in the columns' order. */
function sortConditions(rule: Float32Array): void {
  const key = (at: number): number => Math.abs(rule[at] - 0.25);
  for (let next = 3; next < rule.length && rule[next] !== 0; next += 2) {
    for (let at = next; at > 1 && key(at) < key(at - 2); at -= 2) {
      [rule[at], rule[at - 2]] = [rule[at - 2], rule[at]];
      [rule[at + 1], rule[at - 1]] = [rule[at - 1], rule[at + 1]];
    }
  }
}
