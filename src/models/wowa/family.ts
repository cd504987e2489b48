import { simplexGenome } from '../../evolution/genomes/simplex.js';
import { normalised } from '../../support/arrays.js';
import type { Family } from '../family.js';
import { admitWeights } from './admit.js';
import { wowaScorer } from './operator.js';
import type { Interpolation } from './quantifier.js';
import { inputsInUse, resizing } from './resizing.js';
import { wowaRegulariser } from './regulariser.js';

/** The WOWA operator, before it has weights. */
export interface WowaSpec {
  /** Tells the kinds of model apart, here and in a model file. */
  readonly kind: 'wowa';
  /** How the quantifier joins its points. */
  readonly interpolation: Interpolation;
}

/** The two weight vectors of a WOWA operator. Each sums to 1. */
export interface WowaParameters extends WowaSpec {
  /** The weight of each rank, largest value first. */
  readonly w: number[];
  /** The weight of each input. */
  readonly p: number[];
}

/** A genome is `w`, then `p`. */
export function wowaFamily(spec: WowaSpec, inputs: number): Family<WowaParameters> {
  const genome = simplexGenome([inputs, inputs]);
  return {
    kind: 'wowa',
    genome,
    admit: (genomes) => admitWeights(genomes, inputs),
    decode: (genes) => ({
      ...spec,
      w: normalised(genes.subarray(0, inputs)),
      p: normalised(genes.subarray(inputs)),
    }),
    encode({ w, p }, places) {
      const genes = Float32Array.of(...w, ...p);
      places.forEach((place, input) => (genes[inputs + place] = p[input]));
      return genes;
    },
    scorer: ({ w, p }) => wowaScorer(w, p, spec.interpolation),
    describe: ({ w, p }, columns) => [
      ...p.map((weight, input) => `p(${columns[input]}) = ${weight.toFixed(4)}`),
      ...w.map((weight, rank) => `w(${rank + 1}) = ${weight.toFixed(4)}`),
    ],
    size: (genes, at) => inputsInUse(genes, at + inputs, inputs),
    resizing,
    regulariser: wowaRegulariser(genome, inputs),
    // No weight is negative, so no input can lower the average.
    isMonotone: () => true,
  };
}
