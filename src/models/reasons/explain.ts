import type { Matrix } from '../../data/dataset.js';
import { hasGap } from '../../data/preparation/preparation.js';
import { sum } from '../../support/arrays.js';
import { InputError } from '../../support/errors.js';
import type { ModelKind, ModelParameters } from '../kinds.js';
import type { Scorer } from '../scorer.js';
import { formulaOf } from '../tree/expression.js';
import { attributeByScoring, type Attributor } from './by-scoring.js';
import { attributeWowa } from './wowa.js';

/** Why a row has its score: `base` and the `parts` add up to it. */
export interface Explanation {
  /** The score of the model's `typical` row. It is the same for all rows. */
  base: number;
  /** How far each input raised the score from there, in the order of `columns`: its Shapley value. */
  parts: number[];
}

type ParametersOf = { [Kind in ModelKind]: Extract<ModelParameters, { kind: Kind }> };

const ATTRIBUTORS: {
  [Kind in ModelKind]: (
    model: ParametersOf[Kind],
    base: Float64Array,
    scorer: Scorer,
  ) => Attributor;
} = {
  wowa: attributeWowa,
  tree(model, base, scorer) {
    const read = new Set(formulaOf(model, base.length).used);
    return attributeByScoring(scorer, base, (input) => read.has(input));
  },
  rules({ rules }, base, scorer) {
    const thresholds = Array.from(base, (): number[] => []);
    for (const { input, threshold } of rules.flatMap(({ when }) => when)) {
      thresholds[input].push(threshold);
    }
    return attributeByScoring(scorer, base, (input, value) =>
      thresholds[input].some((threshold) => value > threshold !== base[input] > threshold),
    );
  },
  custom() {
    throw new InputError(
      'A model written in WGSL cannot give reasons. WOWA models, formulas and rules can.',
    );
  },
};

/** Reasons with a part for each term, whose values `matrix` and `typical` hold. A row with a gap has NaN for each part. */
export function explainRows<Kind extends ModelKind>(
  model: ParametersOf[Kind] & { kind: Kind },
  scorer: Scorer,
  matrix: Matrix,
  typical: readonly number[],
): Explanation[] {
  const { rows, inputs, values } = matrix;
  const baseRow = Float64Array.from(typical);
  const attribute = ATTRIBUTORS[model.kind as Kind](model, baseRow, scorer);
  const base = scorer(baseRow, 0);
  return Array.from({ length: rows }, (_, at) => {
    if (hasGap(matrix, at)) return { base, parts: Array.from(baseRow, () => NaN) };
    const row = values.subarray(at * inputs, (at + 1) * inputs);
    return { base, parts: addingUpTo(scorer(row, 0) - base, attribute(row)) };
  });
}

/** Gives what rounding has lost to the largest part, where it matters least. */
function addingUpTo(total: number, parts: number[]): number[] {
  const sizes = parts.map(Math.abs);
  parts[sizes.indexOf(Math.max(...sizes))] += total - sum(parts);
  return parts;
}
