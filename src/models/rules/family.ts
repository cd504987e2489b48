import type { Dataset } from '../../data/dataset.js';
import { positionalName } from '../../data/table/names.js';
import { crossover, mutate, tournament } from '../../evolution/breeding/notation.js';
import { admitAll, misfit } from '../admit.js';
import type { Family } from '../family.js';
import { preferSmaller } from '../parsimony.js';
import { RuleDraws } from './draws.js';
import { countConditions, rulesFaults, rulesGenome } from './genome.js';
import { firstMatch } from './match.js';
import { formatRules, parseRuleText } from './notation.js';
import { shorterLists, withMeanScores } from './simplify.js';
import { rulesLayout, rulesSettings, type RulesParameters, type RulesSpec } from './spec.js';
import { rulesRise } from './trend.js';

/** Under `auto`, the log-likelihood that a condition has to earn. */
const CONDITION_PENALTY = 0.75;
/** Mean scores keep the digits down to this share of the targets' range. */
const SCORE_STEP = 1e-3;

export function rulesFamily(
  spec: RulesSpec,
  inputs: number,
  dataset?: Dataset,
): Family<RulesParameters> {
  const settings = rulesSettings(spec);
  const { minRules, parsimony } = settings;
  const { maxRules, maxConditions, ruleGenes } = rulesLayout(spec);
  const draws = new RuleDraws(dataset);
  const genome = rulesGenome(spec, inputs, draws);
  const faultOf = rulesFaults(spec, inputs);
  const positions = Array.from({ length: inputs }, (_, input) => positionalName(input));

  function decode(genes: Float32Array, at = 0): RulesParameters {
    const [rules, [{ score }]] = genome.decode(genes, at);
    return { kind: 'rules', rules, otherwise: score };
  }

  function encode({ rules, otherwise }: RulesParameters): Float32Array {
    const genes = genome.allocate(1);
    genome.encode([rules, [{ when: [], score: otherwise }]], genes, 0);
    return genes;
  }

  function size(genes: ArrayLike<number>, at: number): number {
    let conditions = 0;
    for (let rule = 0; rule < genes[at]; rule++) {
      conditions += countConditions(genes, at + 1 + rule * ruleGenes, maxConditions);
    }
    return conditions;
  }

  return {
    kind: 'rules',
    genome: {
      ...genome,
      isLegal: (genes, at) => !faultOf(genes, at),
      format: (genes, at) => formatRules(decode(genes, at), positions).join('; '),
      parse: (text, genes, at) => genes.set(encode(parseRuleText(text, positions)), at),
    },
    admit: (genomes) => admitAll(genomes, genome.length, faultOf),
    decode,
    encode(list, places) {
      const { length } = list.rules;
      if (length < minRules || length > maxRules) {
        throw misfit(`has ${length} rules, and not ${minRules} to ${maxRules}`);
      }
      const rules = list.rules.map(({ when, score }) => {
        if (when.length > maxConditions)
          throw misfit(`has over ${maxConditions} conditions in a rule`);
        return { when: when.map((each) => ({ ...each, input: places[each.input] })), score };
      });
      return encode({ ...list, rules });
    },
    scorer({ rules, otherwise }) {
      const scores = [...rules.map(({ score }) => score), otherwise];
      return (values, at) => scores[firstMatch(rules, values, at)];
    },
    describe: formatRules,
    size,
    simplify(genes) {
      const list = decode(genes);
      const shorter = shorterLists(list).filter(({ rules }) => rules.length >= minRules);
      const fitted = dataset ? [withMeanScores(list, dataset, SCORE_STEP * draws.range)] : [];
      return [...shorter, ...fitted].map(encode);
    },
    regulariser: {
      genesNear: () => undefined,
      penalty: (genes, at) => CONDITION_PENALTY * size(genes, at),
    },
    isMonotone: (genes, at, rising) => rulesRise(decode(genes, at), rising),
    defaults: settings,
    search: {
      population: 1024,
      strategy: 'generational',
      selection: tournament(7),
      pipeline: mutate(crossover(preferSmaller(size, parsimony), { likelihood: 0.5 }), {
        likelihood: 0.9,
      }),
      start: 'random',
    },
  };
}
